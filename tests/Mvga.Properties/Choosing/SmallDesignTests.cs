namespace Mvga.Properties.Choosing;

/// <summary>Designs in which leaving a node out tests little, so that too low a degree has no rival.</summary>
public class SmallDesignTests
{
    private static readonly Nodes Doses = Line(0.001, 0.01, 0.1, 1, 10, 100, 1000);
    private static readonly Nodes Blends = Nodes.FromColumns([1, 0, 0, 0.5, 0.5, 0], [0, 1, 0, 0.5, 0, 0.5]);

    private static readonly Nodes Screening = Corners(3)
        .Map(p => [p[0], p[1], p[2], p[0] * p[1], p[0] * p[2], p[1] * p[2], p[0] * p[1] * p[2]]);

    private static readonly Dictionary<string, (Nodes Nodes, Func<double[], double> Truth, int Degree)> Designs = new()
    {
        ["two standards"] = (Line(0, 10), p => 1 + (2 * p[0]), 1),
        ["three standards on a line"] = (Line(0, 5, 10), p => 1 + (2 * p[0]), 1),
        ["three standards that curve"] = (Line(0, 5, 10), p => p[0] - (0.04 * p[0] * p[0]), 2),
        ["three standards on an arch"] = (Line(0, 5, 10), p => p[0] - (0.09 * p[0] * p[0]), 2),
        ["two factors that interact"] = (Corners(2), p => 27 + (4 * p[0]) - (2 * p[1]) + (3 * p[0] * p[1]), 2),
        ["three factors that interact"] = (Corners(3), p => (5 * p[0]) + (15 * p[2]) - (8 * p[0] * p[2]), 2),
        ["seven factors in eight runs"] = (Screening, p => 60 + (10 * p[1]) + (6 * p[3]), 1),
        ["a simplex lattice"] = (Blends, p => 16 + (7 * p[0]) - (17 * p[1]) + (17 * p[1] * (p[0] + p[1])), 2),
        ["no effect"] = (Line(1, 2), _ => 5, 0),
    };

    public static TheoryData<string> DesignNames => [.. Designs.Keys];

    [Theory]
    [MemberData(nameof(DesignNames))]
    public void Replicates_show_the_degree_that_no_left_out_node_can_test(string name)
    {
        (Nodes nodes, Func<double[], double> truth, int degree) = Designs[name];
        Problem problem = ValuesOf(Noisy(truth, 0.05), Repeated(nodes, 3));
        Nodes inside = nodes.Map(p => [.. p.Zip(nodes.Row(0), (x, first) => (0.7 * x) + (0.3 * first))]);

        DegreeChoice choice = Pipeline.ChooseDegree(problem);
        Assert.Equal(degree, choice.Degree);
        foreach (Approximant fit in new[] { choice.Fit, Pipeline.Fit(problem) })
        {
            AtMost(0.15, ErrorOf(fit, truth, inside));
            Trusted(fit);
        }
    }

    [Theory]
    [InlineData(0.02, 10.0, 20.0)]
    [InlineData(0.02, 0.0, 10.0, 20.0)]
    [InlineData(0.0, 10.0, 20.0)]
    [InlineData(0.0, 10.0)]
    public void An_exact_zero_does_not_hide_what_the_replicates_show(double curvature, params double[] standards)
    {
        double Truth(double[] p) => p[0] - (curvature * p[0] * p[0]);
        Problem calibration = ValuesOf(Noisy(Truth, 0.01), Repeated(Line(standards), 3))
            .And(Zero(Operator.Value, Line(0)).AsExact());
        foreach (Approximant fit in new[] { Pipeline.ChooseDegree(calibration).Fit, Pipeline.Fit(calibration) })
        {
            AtMost(0.05, ErrorOf(fit, Truth, Line(0, 4, 10)));
            Trusted(fit);
        }
    }

    [Fact]
    public void One_standard_and_an_exact_zero_mean_the_line_through_them()
    {
        Problem calibration = ValuesAt(Line(10), [8]).And(Zero(Operator.Value, Line(0)).AsExact());
        foreach (Approximant fit in new[] { Pipeline.ChooseDegree(calibration).Fit, Pipeline.Fit(calibration) })
        {
            Near(4, fit.EvaluateAt(5), 1e-12);
        }
    }

    [Fact]
    public void The_greatest_degree_that_was_allowed_still_holds()
    {
        Problem arch = ValuesOf(Noisy(p => p[0] * (10 - p[0]), 0.05), Repeated(Line(0, 5, 10), 3));
        DegreeChoice choice = Pipeline.ChooseDegree(arch, maxDegree: 1);
        Assert.InRange(choice.Degree, 0, 1);
        HasWarning(choice.Fit, WarningKind.Oscillation);
    }

    [Fact]
    public void Mere_copies_of_rows_are_no_evidence_for_a_higher_degree()
    {
        Problem copied = ValuesAt(Repeated(Line(0, 5, 10), 2), [0, 6, 10, 0, 6, 10]);
        Assert.Equal(1, Pipeline.ChooseDegree(copied).Degree);
    }

    [Fact]
    public void A_screening_design_with_no_replicates_gets_its_plane()
    {
        Func<double[], double> truth = Designs["seven factors in eight runs"].Truth;
        DegreeChoice choice = Pipeline.ChooseDegree(ValuesOf(truth, Screening));
        AtMost(1e-12, ErrorOf(choice.Fit, truth, Corners(7)));
        Assert.EndsWith("too few nodes to leave one out", choice.ToString());
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 1)]
    [InlineData(1, 1e200)]
    [InlineData(3, 1e-200)]
    public void Doses_over_six_decades_get_their_curve(int readings, double unit)
    {
        Nodes doses = Repeated(Doses, readings);
        double[] responses = [.. doses.Sample(Noisy(p => 100 * p[0] / (p[0] + 1), 2)).Select(y => unit * y)];
        Approximant fit = Pipeline.Fit(ValuesAt(doses, responses));
        Near(50, fit.EvaluateAt([1.0]) / unit, 5);
        Trusted(fit);
    }

    [Fact]
    public void Noise_alone_is_seldom_taken_for_a_curve()
    {
        int DegreeOf(int seed) =>
            Pipeline
                .ChooseDegree(ValuesOf(Noisy(_ => 0, 1, seed), Repeated(NodeSets.Halton(Cube(1), 8), 1 + (seed % 2))))
                .Degree;

        AtMost(0.15 * 200, Enumerable.Range(0, 200).Count(seed => DegreeOf(seed) > 1));
    }

    [Fact]
    public void One_node_or_equal_values_get_a_constant()
    {
        Problem[] problems = [ValuesAt(Line(2, 2, 2), [1, 2, 3]), ValuesAt(Line(1, 2), [2, 2])];
        foreach (Problem problem in problems)
        {
            DegreeChoice choice = Pipeline.ChooseDegree(problem);
            Assert.Equal(0, choice.Degree);
            Near(2, choice.Fit.EvaluateAt([2.0]), 1e-14);
        }
    }

    private static Nodes Corners(int dimension) => NodeSets.Grid(Cube(dimension), 2);
}
