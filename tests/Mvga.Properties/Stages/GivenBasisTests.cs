using static Mvga.Properties.Solving.Fits;

namespace Mvga.Properties.Stages;

/// <summary>The solve stage answers on the basis that it was given. Only Fit tries others.</summary>
public class GivenBasisTests
{
    private static readonly FitOptions Standard = FitOptions.Default.WithPrecision(Precision.Standard);

    [Fact]
    public void Exact_rows_that_its_precision_loses_are_an_error_and_not_another_basis()
    {
        Condition pins = Condition.Values(Line(0, 1), [1e-6, 1]).AsExact();
        Problem problem = ValuesOf(p => Math.Pow(p[0], 4), Even(101, 0, 1e4)).And(pins);
        Refused(() => BasisFor(problem, 5, Standard).Solve(problem.Data), "lost in the rounding", "Precision.Extended");
        Near(1e-6, BasisFor(problem, 5).Solve(problem.Data).EvaluateAt(0), 1e-16);
    }

    [Fact]
    public void Data_far_from_zero_stays_in_the_precision_of_the_basis()
    {
        Problem problem = ValuesOf(p => 1e12 + p[0], NodeSets.Halton(Disk, 50));
        Assert.False(BasisFor(problem, 2).Solve(problem.Data).Report.IsExtendedPrecision);
        Assert.True(Pipeline.Fit(problem, 2).Report.IsExtendedPrecision);
    }

    [Fact]
    public void Bounds_that_need_other_polynomials_are_an_error()
    {
        var steps = Condition.Values(Even(6), [0, 0.05, 0.1, 0.9, 0.95, 1]);
        Problem problem = Problem.Of(steps, Zero(Operator.Partial(0), Even(200)).AsLowerBound());
        Refused(() => BasisFor(problem, 25).Solve(problem.Data), "undetermined", "Pipeline.Fit");
    }

    /// <summary>The second solution has the full degree, which shows the rounding of the members most.</summary>
    [Fact]
    public void An_equation_keeps_its_digits_by_stages_for_smooth_and_for_rough_data()
    {
        const int Degree = 26;
        Domain triangle = Domain.Polygon(Nodes.FromColumns([-1, 1, -1], [-1, -1, 1]));
        Nodes inside = NodeSets.Halton(triangle, 1200);
        Nodes rim = NodeSets.Boundary(triangle, 400).Nodes;
        static double Rough(double[] p) => Math.Cos(Degree * Math.Acos(Math.Clamp(p[0], -1, 1)));
        static double RoughLaplacian(double[] p)
        {
            double angle = Math.Acos(p[0]);
            double slope = Degree * Math.Sin(Degree * angle) / Math.Sin(angle);
            return ((p[0] * slope) - (Degree * Degree * Rough(p))) / (1 - (p[0] * p[0]));
        }

        Problem Posed(Func<double[], double> solution, Func<double[], double> laplacian) =>
            Problem.Of(
                Condition.Sample(Operator.Laplacian, inside, laplacian),
                Condition.Sample(Operator.Value, rim, solution)
            );

        Problem smooth = Posed(Smooth, SmoothLaplacian);
        OrthonormalBasis basis = BasisFor(smooth, Degree);
        Nodes points = NodeSets.Random(triangle, 300);
        AtMost(1e-12, ErrorOf(basis.Solve(smooth.Data), Smooth, points));
        AtMost(1e-9, ErrorOf(basis.Solve(Posed(Rough, RoughLaplacian).Data), Rough, points));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-40)]
    [InlineData(1e40)]
    public void A_stream_holds_exact_rows_as_a_fit_in_memory_does(double weight)
    {
        Problem data = ValuesOf(p => p[0] * p[0] * p[1], NodeSets.Halton(Domain.Box([0, 0], [1e5, 1e5]), 100));
        Condition pin = Condition.Values(Point(0, 0), [1]).WithWeight(weight).AsExact();
        Approximant streamed = Pipeline.FitStream([data, Problem.Of(pin)], 3);
        Near(1, streamed.EvaluateAt(0, 0), 1e-10);

        // The data reaches 1e15, so its own rounding is ten times this.
        Near(2001, streamed.EvaluateAt(10, 20), 1e-2);
    }

    private static OrthonormalBasis BasisFor(Problem problem, int degree, FitOptions? options = null) =>
        PolynomialSpace
            .TotalDegree(problem.Dimension, degree)
            .Enumerate()
            .Recurse()
            .Orthogonalize(problem.InnerProduct, options);
}
