using Xunit.Abstractions;

namespace Mvga.Properties.Stages;

/// <summary>
/// Where the paper's algorithm and LAPACK lose all their digits, with default options and at fresh points.
/// </summary>
public class HardProblems(ITestOutputHelper output)
{
    [Theory]
    [InlineData(20, 1e-10)]
    [InlineData(30, 1e-12)]
    [InlineData(40, 1e-12)]
    public void A_polynomial_of_full_degree_on_a_triangle(int degree, double bound) =>
        Trusted(OnTriangle(degree, bound, FitOptions.Default));

    [Fact]
    public void In_standard_precision_the_triangle_drifts_and_says_so() =>
        Warns(OnTriangle(40, 1e-5, FitOptions.Default.WithPrecision(Precision.Standard)), WarningKind.Drift);

    [Fact]
    public void A_polynomial_of_full_degree_on_a_tilted_rectangle() =>
        Trusted(
            Reproduce(
                2,
                40,
                1e-9,
                p => [(0.8 * p[0]) + (0.2 * p[1]), (0.8 * p[0]) - (0.2 * p[1])],
                p => T(20, p[0]) * T(20, p[1])
            )
        );

    [Fact]
    public void A_polynomial_of_full_degree_on_a_thin_rotated_box() =>
        Trusted(
            Reproduce(
                3,
                15,
                1e-9,
                p =>
                    [
                        (p[0] + (0.2 * p[1]) + (0.02 * p[2])) / 3,
                        ((2 * p[0]) + (0.1 * p[1]) - (0.02 * p[2])) / 3,
                        ((2 * p[0]) - (0.2 * p[1]) + (0.01 * p[2])) / 3,
                    ],
                p => T(5, p[0]) * T(5, p[1]) * T(5, p[2])
            )
        );

    [Fact]
    public void Runges_function_at_degree_250()
    {
        static double Runge(double[] p) => 1 / (1 + (25 * p[0] * p[0]));
        Accurate(
            Pipeline.Fit(ValuesOf(Runge, NodeSets.Chebyshev(Cube(1), 251)), 250),
            Runge,
            NodeSets.Grid(Cube(1), 2001),
            2e-14
        );
    }

    [Fact]
    public void Hermite_interpolation_at_degree_119()
    {
        var stack = DerivativeStack.Sample(NodeSets.Chebyshev(Cube(1), 60), 1, (orders, p) =>
            orders.Order == 0 ? Math.Sin(20 * p[0]) : 20 * Math.Cos(20 * p[0])
        );
        Accurate(
            Pipeline.Fit(Problem.Hermite(stack), 119),
            p => Math.Sin(20 * p[0]),
            NodeSets.Grid(Cube(1), 2001),
            1e-12
        );
    }

    [Fact]
    public void A_clamped_plate()
    {
        static double Exact(double[] p) => Math.Exp(p[0] + (p[1] / 2));
        Nodes edge = Circle(200);
        var problem = Problem.Of(
            Condition.Sample(Operator.Laplacian * Operator.Laplacian, NodeSets.Halton(Disk, 1000), p =>
                1.25 * 1.25 * Exact(p)
            ),
            Condition.Sample(Operator.Value, edge, Exact),
            Condition.Sample(Operator.Directional(edge), edge, p => (p[0] + (p[1] / 2)) * Exact(p))
        );
        Accurate(Pipeline.Fit(problem, 20), Exact, NodeSets.Random(Disk, 2000), 1e-10);
    }

    [Theory]
    [InlineData(1.7e9, 65536, 4.5e6, 1024)]
    [InlineData(0, 1e-10, 0, 1e10)]
    [InlineData(0, 1e-150, 0, 1e150)]
    public void The_origin_and_units_of_the_axes_lose_nothing(double x0, double width, double y0, double height)
    {
        double Function(double[] p) => Smooth([(p[0] - x0) / width, (p[1] - y0) / height]);
        Nodes Placed(Nodes nodes) => nodes.Map(p => [x0 + (width * p[0]), y0 + (height * p[1])]);
        Accurate(
            Pipeline.Fit(ValuesOf(Function, Placed(NodeSets.Chebyshev(Square, 30))), 20),
            Function,
            Placed(NodeSets.Halton(Square, 500)),
            5e-14
        );
    }

    [Theory]
    [InlineData(1e200, 1)]
    [InlineData(1e-200, 1)]
    [InlineData(1e200, 1e-200)]
    [InlineData(1e-200, 1e200)]
    public void The_size_of_the_data_and_weights_loses_nothing(double size, double weight)
    {
        double Function(double[] p) => size * Smooth(p);
        Approximant fit = Pipeline.Fit(
            Problem.Of(Condition.Sample(Operator.Value, NodeSets.Chebyshev(Square, 30), Function).WithWeight(weight)),
            20
        );
        Accurate(fit, Function, NodeSets.Halton(Square, 500), 2e-14 * size);
        Assert.InRange(fit.Report.Residuals[0].Rms / size, 1e-18, 1e-14);
    }

    [Fact]
    public void Twelve_dimensions_and_many_more_rows_than_members()
    {
        static double Cubic(double[] p) => (p[0] * p[5] * p[^1]) + p.Sum(x => x * x);
        Accurate(
            Pipeline.Fit(ValuesOf(Cubic, NodeSets.Random(Cube(12), 1500)), 3),
            Cubic,
            NodeSets.Random(Cube(12), 200, seed: 1),
            1e-12
        );
        Accurate(
            Pipeline.Fit(ValuesOf(Smooth, NodeSets.Random(Disk, 100_000)), 18),
            Smooth,
            NodeSets.Halton(Disk, 500),
            1e-13
        );
    }

    [Fact]
    public void A_shortcut_that_would_drift_is_not_taken_even_for_noisy_data()
    {
        Nodes nodes = NodeSets.Random(Cube(3) - Cube(3).Moved(0.6, 0.6, 0.6), 2000);
        AtMost(
            2e-12,
            Pipeline.Fit(ValuesOf(Noisy(Smooth, 1), nodes).And(Zero(Operator.Partial(0), nodes)), 13).Report.Drift
        );
    }

    private static double T(int degree, double x) => Math.Cos(degree * Math.Acos(Math.Clamp(x, -1, 1)));

    private void Accurate(Approximant fit, Func<double[], double> exact, Nodes points, double bound)
    {
        output.AtMost(bound, ErrorOf(fit, exact, points), fit.Report);
        Trusted(fit);
    }

    private Approximant OnTriangle(int degree, double bound, FitOptions options)
    {
        static double[] Place(double[] p) => [((p[0] + 1) * (1 - p[1]) / 2) - 1, p[1]];
        return Reproduce(2, degree, bound, Place, p => T(degree, Place(p).Sum() + 1) + T(degree, Place(p)[0]), options);
    }

    /// <summary>
    /// Nodes and fresh points are images of arcsine-distributed points of the cube, and the target is given on the
    /// cube.
    /// </summary>
    private Approximant Reproduce(
        int dimension,
        int degree,
        double bound,
        Func<double[], double[]> place,
        Func<double[], double> target,
        FitOptions? options = null
    )
    {
        Nodes Arcsine(int count, int seed) =>
            NodeSets.Random(Cube(dimension), count, seed).Map(p => Array.ConvertAll(p, t => double.SinPi(t / 2)));
        (Nodes nodes, Nodes points) = (
            Arcsine((4 * PolynomialSpace.TotalDegree(dimension, degree).Size) + 1000, 0),
            Arcsine(2000, 1)
        );
        Approximant fit = Pipeline.Fit(
            Problem.Of(Condition.Values(nodes.Map(place), nodes.Sample(target))),
            degree,
            options
        );
        output.AtMost(bound, LargestError(points.Sample(target), fit.Evaluate(points.Map(place))), fit.Report);
        return fit;
    }
}
