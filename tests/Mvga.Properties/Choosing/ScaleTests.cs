using static Mvga.Properties.Choosing.Surrogates;

namespace Mvga.Properties.Choosing;

/// <summary>Logarithmic scales, which are part of the model and never seen in its answers.</summary>
public class ScaleTests
{
    private static readonly Nodes Decades = Halton(40, 2).Map(p => Array.ConvertAll(p, u => double.Exp10(4 * u)));

    [Fact]
    public void A_power_law_is_found_and_differentiated_in_the_users_units()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(PowerLaw, Decades));
        double expected = PowerLaw([30, 700]);
        Near(expected, fit.EvaluateAt(30, 700), 1e-10 * expected);
        Near(0.8 * expected / 30, fit.Evaluate(Operator.Partial(0), Point(30, 700))[0], 1e-10 * expected);
    }

    [Fact]
    public void Scales_can_be_asked_for_at_a_given_degree()
    {
        FitOptions options = FitOptions
            .Default.WithInputScale(0, AxisScale.Logarithmic)
            .WithInputScale(1, AxisScale.Logarithmic)
            .WithValueScale(AxisScale.Logarithmic);
        Near(1, Pipeline.Fit(ValuesOf(PowerLaw, Decades), 1, options).EvaluateAt(2, 9) / PowerLaw([2, 9]), 1e-12);
    }

    [Fact]
    public void Scales_can_be_forbidden()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(PowerLaw, Decades), FitOptions.Default.WithLinearScales());
        Assert.All([fit.ValueScale, .. fit.InputScales], scale => Assert.Equal(AxisScale.Linear, scale));
    }

    [Fact]
    public void The_logarithm_of_an_input_that_changes_sign_is_refused() =>
        Refused(
            () =>
                Pipeline.Fit(
                    ValuesOf(Length, Line(-1, 1, 2)),
                    1,
                    FitOptions.Default.WithInputScale(0, AxisScale.Logarithmic)
                ),
            "logarithm"
        );

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_fit_follows_neither_the_order_of_the_columns_nor_the_sign_and_unit_of_the_value(int seed)
    {
        static double[] Turned(double[] p) => [p[2], p[0], p[1]];
        Condition values = Measure(p => Smooth(p) + (p[2] * p[0]), Scattered(30, 3, seed), noise: 0.05, seed);
        var other = Condition.Values(values.Nodes.Map(Turned), values.Data.Select(y => -1e5 * y));
        Nodes fresh = Scattered(20, 3, seed: 7);
        Near(
            Pipeline.Fit(Problem.Of(values)).Evaluate(fresh),
            Pipeline.Fit(Problem.Of(other)).Evaluate(fresh.Map(Turned)).Select(y => y / -1e5),
            1e-3
        );
    }

    private static double PowerLaw(double[] p) => 0.023 * Math.Pow(p[0], 0.8) * Math.Pow(p[1], 0.4);
}
