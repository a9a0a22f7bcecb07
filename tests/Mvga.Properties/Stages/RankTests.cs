namespace Mvga.Properties.Stages;

/// <summary>Expected ranks are the dimensions of the polynomials on each curve or surface.</summary>
public class RankTests
{
    private static readonly Nodes Inside = NodeSets.Halton(Disk, 1200);
    private static readonly Nodes Parameters = NodeSets.Random(Square, 2000);

    private static readonly Dictionary<string, (Func<double[], double[]> Place, int Degree, int Rank)> Varieties = new()
    {
        ["circle"] = (p => [double.CosPi(p[0]), double.SinPi(p[0])], 20, 41),
        ["ellipse far away"] = (p => [1000 + (3 * double.CosPi(p[0])), double.SinPi(p[0]) - 500], 20, 41),
        ["slanted line"] = (p => [p[0], 0.3 - (0.7 * p[0])], 20, 21),
        ["parabola"] = (p => [p[0], p[0] * p[0]], 14, 29),
        ["constant coordinate"] = (p => [p[0], 7.3, p[1]], 16, 153),
        ["twisted cubic"] = (p => [p[0], p[0] * p[0], p[0] * p[0] * p[0]], 7, 22),
        ["sphere"] = (
            p =>
                [
                    Math.Sqrt(1 - (p[1] * p[1])) * double.CosPi(p[0]),
                    Math.Sqrt(1 - (p[1] * p[1])) * double.SinPi(p[0]),
                    p[1],
                ],
            13,
            196
        ),
        ["cylinder"] = (p => [double.CosPi(p[0]), double.SinPi(p[0]), p[1]], 13, 196),
        ["torus"] = (
            p =>
                [
                    (0.7 + (0.3 * double.CosPi(p[1]))) * double.CosPi(p[0]),
                    (0.7 + (0.3 * double.CosPi(p[1]))) * double.SinPi(p[0]),
                    0.3 * double.SinPi(p[1]),
                ],
            12,
            455 - 165
        ),
    };

    public static TheoryData<string> Names => [.. Varieties.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Values_on_a_curve_or_surface_have_its_rank_and_fit_on_it(string name)
    {
        (Func<double[], double[]> place, int degree, int rank) = Varieties[name];
        double[] origin = place([0, 0]);
        double Function(double[] p) => Math.Sin(p.Zip(origin, (x, o) => x - o).Sum() / 4);
        Approximant fit = Pipeline.Fit(ValuesOf(Function, Parameters.Map(place)), degree);
        Assert.Equal(rank, fit.Report.Rank);
        Warns(fit, WarningKind.RankDeficient);
        AtMost(1e-9, ErrorOf(fit, Function, NodeSets.Halton(Square, 300).Map(place)));
    }

    [Fact]
    public void Values_and_one_derivative_on_a_sphere_have_rank_340()
    {
        Nodes nodes = Parameters.Map(Varieties["sphere"].Place);
        Assert.Equal(
            340,
            Pipeline.Fit(Problem.Of(Zero(Operator.Value, nodes), Zero(Operator.Partial(1), nodes)), 13).Report.Rank
        );
    }

    [Fact]
    public void A_flat_direction_that_no_derivative_crosses_is_not_mistaken_for_a_polynomial()
    {
        Nodes line = Parameters.Map(Varieties["slanted line"].Place),
            plane = Parameters.Map(p => [p[0], p[1] + (0.3 * p[0]), (p[1] + (0.3 * p[0])) / 3]);

        // Of the cubics that vanish on a line, the Laplacian there sees two.
        Assert.Equal(
            4 + 2,
            Pipeline.Fit(Problem.Of(Zero(Operator.Value, line), Zero(Operator.Laplacian, line)), 3).Report.Rank
        );
        Assert.Equal(6, Pipeline.Fit(Problem.Of(Zero(Operator.Partial(0), plane)), 3).Report.Rank);
    }

    [Fact]
    public void The_reference_too_knows_which_points_are_off_the_curve_of_its_nodes()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(Smooth, Circle(50)), 5, Reference);
        Assert.Equal(
            [true, false],
            fit.IsSupported(
                Nodes.FromRows([
                    [0.6, 0.8],
                    [0.5, 0.5],
                ])
            )
        );
    }

    [Fact]
    public void A_five_by_five_grid_has_rank_22() =>
        Assert.Equal(22, Pipeline.Fit(ValuesOf(Smooth, NodeSets.Grid(Square, 5)), 6).Report.Rank);

    [Fact]
    public void The_Laplacian_alone_misses_the_harmonic_polynomials()
    {
        Approximant fit = Pipeline.Fit(Problem.Of(Condition.Sample(Operator.Laplacian, Inside, SmoothLaplacian)), 20);
        Assert.Equal(190, fit.Report.Rank);
        Assert.Contains(
            "41 independent polynomials",
            fit.Report.Warnings.Single(warning => warning.Kind == WarningKind.Undetermined).Message
        );
        AtMost(1e-12, fit.Report.Residuals[0].Largest);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Gradients_or_a_pure_Neumann_problem_give_the_function_up_to_a_constant(bool isNeumann)
    {
        Nodes edge = Circle(200);
        Problem neumann = Problem.Of(
            Condition.Sample(Operator.Laplacian, Inside, SmoothLaplacian),
            Condition.Sample(Operator.Directional(edge), edge, p =>
                (p[0] * SmoothSlope(0, p)) + (p[1] * SmoothSlope(1, p))
            )
        );
        Approximant fit = Pipeline.Fit(isNeumann ? neumann : GradientOfSmooth(Inside), 20);
        double mean = (isNeumann ? Inside.Concat(edge) : Inside).Sample(Smooth).Average();
        Assert.Equal(230, fit.Report.Rank);
        Warns(fit, WarningKind.Undetermined);
        AtMost(1e-12, ErrorOf(fit, p => Smooth(p) - mean, NodeSets.Random(Disk, 1000)));
    }

    [Fact]
    public void Repeated_nodes_are_averaged()
    {
        Approximant fit = Pipeline.Fit(Problem.Of(Condition.Values(Line(0, 1, 0, 1, 2), [1, 5, 3, 7, 0])), 4);
        Assert.Equal(3, fit.Report.Rank);
        Near([2, 6, 0, -16], fit.Evaluate(Line(0, 1, 2, 3)), 1e-13);
    }

    [Fact]
    public void Fewer_rows_than_members_are_interpolated_with_a_warning()
    {
        Nodes nodes = NodeSets.Random(Disk, 17);
        Approximant fit = Pipeline.Fit(ValuesOf(Smooth, nodes), 12);
        Assert.Equal((17, 91, 0), (fit.Report.Rank, fit.Report.BasisSize, fit.Report.DegreesOfFreedom));
        HasWarning(fit, WarningKind.RankDeficient);
        AtMost(1e-14, ErrorOf(fit, Smooth, nodes));
    }

    [Fact]
    public void One_point_at_degree_0_is_a_constant()
    {
        Approximant fit = Pipeline.Fit(Problem.Of(Condition.Values(Point(3, 4), [5])), 0);
        Assert.Equal(5, fit.EvaluateAt(-1, 9));
        Trusted(fit);
    }

    [Fact]
    public void A_sphere_rounded_to_seven_digits_fits_on_the_sphere_and_warns()
    {
        static double Function(double[] p) => Math.Sin(p[0] + p[1] + p[2]);
        Approximant fit = Pipeline.Fit(
            ValuesOf(Function, NodeSets.Sphere(2000).Map(p => Array.ConvertAll(p, x => Math.Round(x, 7)))),
            13
        );
        Assert.NotEmpty(fit.Report.Warnings);
        AtMost(1e-6, ErrorOf(fit, Function, NodeSets.Sphere(777, seed: 1)));
    }
}
