namespace Mvga.Properties.Pdes;

public class FunctionTests
{
    private static readonly Domain Crescent = Disk - Domain.Disk(0.8).Moved(0.5, 0);
    private static readonly Nodes Points = NodeSets.Random(Crescent, 3000, seed: 3);

    [Theory]
    [InlineData(1e-4)]
    [InlineData(1e-11)]
    public void A_function_is_approximated_to_its_tolerance(double tolerance)
    {
        Approximant fit = Pipeline.Approximate(Crescent, Bump, tolerance);
        Assert.InRange(ErrorOf(fit, Bump, Points), 1e-5 * tolerance, tolerance);
        Trusted(fit);
    }

    [Theory]
    [InlineData("kink", 1e-12)]
    [InlineData("many kinks", 1e-10)]
    [InlineData("jump", 1e-12)]
    [InlineData("root", 1e-9)]
    [InlineData("front", 1e-10)]
    public void A_line_is_split_where_one_polynomial_does_not_serve(string name, double tolerance)
    {
        Func<double[], double> function = name switch
        {
            "kink" => p => Math.Abs(p[0]),
            "many kinks" => p => Math.Abs(Math.Sin(20 * p[0])),
            "jump" => p => p[0] < 0.1234 ? Math.Cos(p[0]) : 0,
            "root" => p => Math.Sqrt(Math.Abs(p[0])),
            _ => p => Math.Tanh(3000 * (p[0] - 0.3)),
        };
        Approximant fit = Pipeline.Approximate(Cube(1), function, tolerance);
        AtMost(tolerance, ErrorOf(fit, function, NodeSets.Random(Cube(1), 3000).Concat(Line(-1, 0, 1e-9, 0.3001, 1))));
        Trusted(fit);
    }

    [Fact]
    public void A_kink_or_a_tolerance_below_rounding_is_said_not_to_converge()
    {
        HasWarning(Pipeline.Approximate(Cube(1), Length, 1e-8, maxDegree: 60), WarningKind.NotConverged);
        Assert.Contains(
            "rounding",
            Pipeline.Approximate(Cube(1), p => Math.Exp(p[0]), 1e-20).Report.Warnings.Single().Message
        );
        Refused(() => Pipeline.Approximate(Disk, Smooth, 0), "tolerance is 0");
    }

    [Theory]
    [InlineData(8, 0)]
    [InlineData(16, 1)]
    [InlineData(20, 2)]
    public void Christoffel_nodes_come_within_ten_times_the_error_of_a_dense_fit(int degree, int seed)
    {
        var space = PolynomialSpace.TotalDegree(2, degree);
        var few = WeightedNodes.Christoffel(Crescent, space, seed: seed);
        Assert.Equal(Math.Ceiling(space.Size * Math.Log(space.Size)), few.Nodes.Where(p => Crescent.Contains(p)).Count);
        AtMost(
            10 * ErrorOf(Pipeline.Fit(ValuesOf(Bump, NodeSets.Halton(Crescent, 40_000)), space), Bump, Points),
            ErrorOf(Pipeline.Fit(Problem.Of(few.Sample(Bump)), space), Bump, Points)
        );
    }

    private static double Bump(double[] p) => 1 / (1 + ((p[0] - 0.9) * (p[0] - 0.9)) + (p[1] * p[1] / 2));
}
