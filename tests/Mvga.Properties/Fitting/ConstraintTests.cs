namespace Mvga.Properties.Fitting;

public class ConstraintTests
{
    private static readonly Nodes Inside = NodeSets.Halton(Disk, 600);

    [Theory]
    [InlineData(1)]
    [InlineData(1e-9)]
    [InlineData(1e9)]
    public void A_value_and_a_slope_hold_to_rounding_at_any_weight_of_the_rest(double weight)
    {
        Approximant At(double rest) =>
            Pipeline.Fit(
                Problem.Of(
                    Condition.Sample(Operator.Value, Inside, Noisy(Smooth, 0.1)).WithWeight(rest),
                    Condition.Values(Point(0.2, 0.1), [3]).AsExact(),
                    Condition.Of(Operator.Partial(1), Point(1, 0), [-2]).AsExact()
                ),
                8
            );
        Approximant fit = At(weight);
        Near([3, -2], [fit.EvaluateAt(0.2, 0.1), fit.Evaluate(Operator.Partial(1), Point(1, 0))[0]], 1e-13);
        Assert.Equal(600 - 45 + 2, fit.Report.DegreesOfFreedom);
        Near(0, fit.Predict(Point(0.2, 0.1)).StandardErrors[0], 1e-12);
        Near(At(1).Evaluate(Inside), fit.Evaluate(Inside), 1e-11);
    }

    [Fact]
    public void One_exact_value_pins_the_constant_of_a_gradient_fit()
    {
        Approximant fit = Pipeline.Fit(GradientOfSmooth(Inside).And(Condition.Values(Point(0, 0), [5]).AsExact()), 18);
        AtMost(1e-12, ErrorOf(fit, p => Smooth(p) + 5, NodeSets.Random(Disk, 300)));
        Trusted(fit);
    }

    [Fact]
    public void A_constraint_may_repeat_but_one_that_contradicts_is_named()
    {
        Condition Pin(string name, double x, double value) =>
            Condition.Values(Line(x), [value]).AsExact().WithName(name);
        Problem data = ValuesOf(Length, Line(0, 1, 2, 3, 4));
        Near(1, Pipeline.Fit(data.And(Pin("start", 0, 1), Pin("again", 0, 1)), 2).EvaluateAt(0), 1e-15);
        string message = Assert
            .Throws<ArgumentException>(() =>
                Pipeline.Fit(data.And(Pin("start", 0, 1), Pin("innocent", 4, 2), Pin("again", 0, 1.001)), 2)
            )
            .Message;
        Assert.True(message.Contains("start") && message.Contains("again") && !message.Contains("innocent"), message);
    }

    [Fact]
    public void A_balanced_fit_does_not_depend_on_the_units_of_the_axes()
    {
        double[] Fitted(double x, double y)
        {
            Nodes nodes = Inside.Map(p => [x * p[0], y * p[1]]);
            var problem = Problem.Of(
                Condition.Values(nodes, Inside.Sample(Length)),
                Condition.Of(Operator.Partial(0), nodes, Inside.Sample(p => p[1] / x)),
                Condition.Of(Operator.Partial(0, 1), nodes, Inside.Sample(p => Smooth(p) / x / y))
            );
            return Pipeline.Fit(problem.Balanced(), 6).Evaluate(nodes);
        }

        Near(Fitted(1, 1), Fitted(1e-6, 3600), 1e-12);
    }
}
