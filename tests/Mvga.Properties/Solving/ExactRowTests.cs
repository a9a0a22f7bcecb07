using Mvga.Properties.Oracle;
using static Mvga.Properties.Solving.Fits;

namespace Mvga.Properties.Solving;

public class ExactRowTests
{
    [Theory]
    [InlineData(1e4, 1)]
    [InlineData(1e6, 1e-9)]
    [InlineData(1e5, 1e9)]
    public void Exact_rows_hold_on_their_own_scale_or_are_refused(double length, double weight)
    {
        Condition Cubic(Nodes nodes) =>
            Condition.Sample(Operator.Value, nodes, p => p[0] * p[0] * p[^1]).WithWeight(weight);
        var line = Problem.Of(Cubic(Even(101, 0, length)));
        Refused(() => Pipeline.Fit(line.And(Condition.Values(Line(0, 0), [0, 1]).AsExact()), 3), "contradict");
        Condition hump = Condition.Values(Line(0, 0.01, 0.02), [0, 1, 0]).AsExact();
        Near(hump.Data, Pipeline.Fit(line.And(hump), 3).Evaluate(hump.Nodes), 1e-10);

        var square = Problem.Of(Cubic(NodeSets.Halton(Domain.Box([0, 0], [length, length]), 100)));
        Condition pin = Condition.Values(Point(0, 0), [1]).AsExact();
        Near(1, Pipeline.Fit(square.And(pin), 3).EvaluateAt(0, 0), 1e-10);
        Refused(() => Pipeline.Fit(square.And(pin, pin.WithData([1.001])), 3), "contradict");
    }

    [Theory]
    [InlineData(1e-10)]
    [InlineData(1e-30)]
    [InlineData(1e12)]
    public void Exact_rows_that_contradict_each_other_do_so_in_any_unit(double unit)
    {
        Problem cubic = ValuesOf(p => unit * Math.Pow(p[0], 3), Even(101, 0, 1e4));
        foreach (
            double[] twice in (double[][])
                [
                    [0, unit],
                    [unit, 1.5 * unit],
                ]
        )
        {
            Refused(() => Pipeline.Fit(cubic.And(Condition.Values(Line(0, 0), twice).AsExact()), 3), "contradict");
        }
    }

    [Fact]
    public void An_exact_row_that_double_precision_loses_is_an_error()
    {
        Problem problem = ValuesOf(p => 1e18 * Smooth(p), NodeSets.Halton(Disk, 50))
            .And(Condition.Values(Point(0.3, 0.1), [1]).AsExact());
        Refused(
            () => Pipeline.Fit(problem, 3, FitOptions.Default.WithPrecision(Precision.Standard)),
            "Precision.Extended"
        );
    }

    [Fact]
    public void Data_that_is_zero_but_for_rounding_contradicts_nothing()
    {
        static double Bump(double[] p) => Math.Sin(Math.PI * p[0]) * Math.Sin(Math.PI * p[1]);

        Nodes rim = NodeSets.Boundary(Square, 200).Nodes;
        Problem problem = ValuesOf(Bump, NodeSets.Halton(Square, 600))
            .And(Condition.Sample(Operator.Value, rim, Bump).AsExact());
        Approximant fit = Pipeline.Fit(problem, 14);
        AtMost(1e-13, fit.Report.Residuals[1].Largest);
        Assert.False(fit.Report.IsExtendedPrecision);
        Trusted(fit);
    }

    [Theory]
    [InlineData(80)]
    [InlineData(800)]
    [InlineData(8000)]
    public void Exact_rows_at_crowded_nodes_are_all_enforced_or_draw_a_warning(double crowding)
    {
        Condition data = Condition.Sample(Operator.Value, Even(33), p => p[0] * Math.Sin(3 * p[0]));
        Condition zeros = Zero(Operator.Value, Even(7, 0, 6 / crowding)).AsExact();
        Row[] rows = [.. RowsOf(data), .. RowsOf(zeros)];
        double exact = new ExactFit([.. Enumerable.Range(0, 9).Select(power => new[] { power })], rows).At(
            ValueAt(0.5)
        );
        Near(exact, Pipeline.Fit(Problem.Of(data, zeros), 8).EvaluateAt(0.5), 1e-9);

        Approximant paper = Pipeline.Fit(Problem.Of(data, zeros), 8, Reference);
        Assert.True(Math.Abs(paper.EvaluateAt(0.5) - exact) < 1e-6 || Has(paper, WarningKind.NearlyDeficient));
    }

    [Fact]
    public void Thousands_of_exact_rows_on_a_curve_fix_just_what_they_should()
    {
        // On a circle, the polynomials of degree 20 are the 41 trigonometric ones.
        Problem problem = ValuesOf(Noisy(Smooth, 0.01), NodeSets.Interior(Disk, 700))
            .And(Condition.Sample(Operator.Value, Circle(2000), p => p[0] * p[1]).AsExact());
        Approximant fit = Pipeline.Fit(problem, 20);
        Assert.Equal(700 - 231 + 41, fit.Report.DegreesOfFreedom);
        AtMost(1e-13, fit.Report.Residuals[1].Largest);
        Assert.False(Has(fit, WarningKind.NearlyDeficient));
    }

    private static Row ValueAt(double x) => new([x], [([0], 1)]);

    private static IEnumerable<Row> RowsOf(Condition values) =>
        values.Nodes.Column(0).Zip(values.Data, (x, y) => ValueAt(x) with { Data = y, IsExact = values.IsExact });
}
