namespace Mvga.Properties.Choosing;

/// <summary>Small designs that come with slopes, bounds or a loss, for which a constant has no tested rival.</summary>
public class FewNodesTests
{
    private static readonly Operator Slope = Operator.Partial(0);

    [Fact]
    public void Two_ends_of_a_throw_with_their_velocities_give_its_parabola()
    {
        Problem flight = ValuesAt(Line(0, 4), [0, 0]).And(Condition.Of(Slope, Line(0, 4), [19.6, -19.6]));
        foreach (Approximant fit in Choices(flight))
        {
            Near(19.6, fit.EvaluateAt(2), 1e-12);
            Trusted(fit);
        }
    }

    [Theory]
    [InlineData(0.01)]
    [InlineData(10)]
    [InlineData(1000)]
    public void Hermite_data_that_no_lower_degree_explains_is_interpolated(double duration)
    {
        Problem move = ValuesAt(Line(0, duration), [0, 100]).And(Zero(Slope, Line(0, duration)));
        foreach (Approximant fit in Choices(move).Concat(Choices(move.Balanced())))
        {
            Near(15.625, fit.EvaluateAt(duration / 4), 1e-12);
        }
    }

    [Fact]
    public void An_exact_slope_does_not_hide_an_interaction()
    {
        static double Truth(double[] p) => 12 - (3 * p[0]) - (4 * p[1]) + (8 * p[0] * p[1]);
        Nodes corners = Nodes.FromColumns([0, 0, 1, 1], [0, 1, 0, 1]);
        Problem design = ValuesOf(Noisy(Truth, 0.01), Repeated(corners, 3))
            .And(
                Condition
                    .Of(
                        Slope,
                        Nodes.FromRows([
                            [0, 0],
                        ]),
                        [-3]
                    )
                    .AsExact()
            );
        AtMost(0.03, ErrorOf(Pipeline.ChooseDegree(design).Fit, Truth, corners));
    }

    [Fact]
    public void An_exact_slope_is_met_in_any_unit()
    {
        const double Unit = 1e-10;
        double[] readings = [.. Enumerable.Range(0, 8).Select(i => (11 - (2 * (i % 2))) * Unit)];
        var problem = Problem.Of(
            Condition.Values(Line(0, 1, 2, 3, 4, 5, 6, 7), readings).WithWeight(1 / Unit),
            Condition.Of(Slope, Line(0), [0.05 * Unit]).AsExact()
        );
        Near(0.05, Pipeline.ChooseDegree(problem).Fit.Evaluate(Slope, Line(0))[0] / Unit, 1e-12);
    }

    [Theory]
    [InlineData(Loss.Squares)]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Bisquare)]
    [InlineData(Loss.Absolute)]
    [InlineData(Loss.Largest)]
    public void A_bound_or_a_loss_does_not_turn_three_standards_into_a_constant(Loss loss)
    {
        static double Truth(double[] p) => p[0] * (p[0] + 1);
        Problem calibration = ValuesOf(Noisy(Truth, 0.05), Repeated(Line(0, 5, 10), 3))
            .And(Zero(Slope, Line(1, 5, 9)).AsLowerBound());
        Approximant fit = Pipeline.Fit(calibration, FitOptions.Default.WithLoss(loss));
        AtMost(0.2, ErrorOf(fit, Truth, Line(0, 2, 7, 10)));
        Trusted(fit);
    }

    [Fact]
    public void A_robust_fit_that_meets_every_row_is_quiet_however_few_they_are()
    {
        Problem parabola = ValuesOf(p => p[0] * p[0], Line(0, 1, 2, 3, 4));
        Approximant fit = Pipeline.Fit(parabola, 2, FitOptions.Default.WithLoss(Loss.Huber));
        Near(6.25, fit.EvaluateAt(2.5), 1e-12);
        Trusted(fit);
    }

    [Fact]
    public void A_bound_does_not_make_two_exact_values_contradict_each_other()
    {
        var ramp = Problem.Of(Condition.Values(Line(0, 1), [0, 1]).AsExact(), Zero(Slope, Line(0, 1)).AsLowerBound());
        Near(0.25, Pipeline.Fit(ramp).EvaluateAt(0.25), 1e-12);
    }

    [Fact]
    public void A_robust_line_is_not_given_up_for_a_degree_that_chases_a_stray()
    {
        Nodes nodes = NodeSets.Grid(Domain.Interval(0, 1), 12);
        double[] readings = nodes.Sample(Noisy(p => 2 * p[0], 0.01));
        readings[0] += 50;
        Approximant fit = Pipeline.Fit(ValuesAt(nodes, readings), FitOptions.Default.WithLoss(Loss.Bisquare));
        AtMost(0.05, ErrorOf(fit, p => 2 * p[0], nodes));
    }
}
