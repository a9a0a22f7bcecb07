using Mvga.Testing;

namespace Mvga.Properties.Stages;

public class EvaluationTests
{
    private static readonly Approximant Fit = Pipeline.Fit(ValuesOf(Smooth, NodeSets.Chebyshev(Square, 30)), 20);

    [Fact]
    public void All_ways_to_evaluate_agree_with_the_closed_form() =>
        new Law("Stacks and single points are right", 1e-8, test =>
        {
            Nodes points = test.PointsBetweenNodes();
            var truth = KnownPolynomial.Random(test.Space, points, test.Seed);
            Approximant fit = Pipeline.Fit(test.ToProblem(truth), test.Degree);
            DerivativeStack stack = fit.EvaluateDerivatives(points, 2);
            double[] atFirst = new double[stack.Derivatives.Length];
            fit.EvaluateAt(points.Row(0), 2, atFirst);
            Assert.Equal(stack.Derivatives.Select(derivative => stack[derivative][0]), atFirst);
            return stack.Derivatives.Max(derivative =>
                LargestError(truth.Evaluate(Operator.Derivative(derivative), points), stack[derivative])
            );
        }).Check(50);

    [Fact]
    public void An_operator_with_varying_coefficients_is_applied_at_each_of_many_points()
    {
        Nodes points = NodeSets.Halton(Disk, 1001);
        Operator op = Operator.Laplacian.Times(p => p[0]) + Operator.Directional(points);
        Near(
            points.Sample(p => (p[0] * (SmoothLaplacian(p) + SmoothSlope(0, p))) + (p[1] * SmoothSlope(1, p))),
            Fit.Evaluate(op, points),
            1e-10
        );
    }

    [Fact]
    public void Derivatives_of_high_order_go_in_and_come_out()
    {
        Approximant taylor = Pipeline.Fit(Problem.Hermite(DerivativeStack.Sample(Line(0), 12, (_, _) => 1)), 12);
        Near(
            Enumerable.Range(0, 13).Sum(k => Math.Pow(0.5, k) / MultiIndex.Of(k).Factorial),
            taylor.EvaluateAt(0.5),
            1e-14
        );
        Near(1.5, taylor.Evaluate(Operator.Partial(new int[11]), Line(0.5))[0], 1e-12);
        Near(0, taylor.Evaluate(Operator.Partial(new int[13]), Line(0.5))[0], 0);
    }

    [Fact]
    public void One_point_allocates_nothing()
    {
        Span<double> derivatives = stackalloc double[6];
        long before = 0;
        for (int round = 0; round < 2; round++)
        {
            before = GC.GetAllocatedBytesForCurrentThread();
            Fit.EvaluateAt([0.1, Fit.EvaluateAt(0.3, 0.2)], 2, derivatives);
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }

    [Theory]
    [InlineData(Orthogonalizer.Blocked, Precision.Automatic)]
    [InlineData(Orthogonalizer.Blocked, Precision.Standard)]
    [InlineData(Orthogonalizer.Reference, Precision.Automatic)]
    public void One_point_gives_the_bits_of_many(Orthogonalizer orthogonalizer, Precision precision) =>
        new Law("EvaluateAt is Evaluate", 0, test =>
        {
            FitOptions options = FitOptions.Default.WithOrthogonalizer(orthogonalizer).WithPrecision(precision);
            PolynomialSpace space = test.Seed % 3 == 0 ? test.Space.Where(term => term[0] % 2 == 0) : test.Space;
            Approximant fit = Pipeline.Fit(test.ToProblem(), space, options);
            Nodes points = test.PointsBetweenNodes();
            return LargestError(fit.Evaluate(points), points.Sample(point => fit.EvaluateAt(point)));
        }).Check(80);

    [Fact]
    public void One_point_of_a_large_model_or_at_a_root_gives_the_bits_of_many()
    {
        Nodes points = NodeSets.Halton(Disk, 200);
        Approximant large = Pipeline.Fit(
            Problem.Hermite(Fit.EvaluateDerivatives(points, 1)),
            22,
            FitOptions.Default.WithPrecision(Precision.Standard)
        );
        Assert.Equal(large.Evaluate(points), points.Sample(point => large.EvaluateAt(point)));

        Approximant curve = Pipeline.Fit(ValuesOf(p => (p[0] - 1) * (p[0] - 3), Line(0, 1, 2, 3, 4, 5)), 4);
        Nodes nearRoots = Line(1, 3, 1 + 1e-12, 3 - 1e-7, 2, 1e30);
        Assert.Equal(curve.Evaluate(nearRoots), nearRoots.Sample(point => curve.EvaluateAt(point)));
        Refused(() => curve.EvaluateAt(double.PositiveInfinity), "finite");
    }

    [Fact]
    public void No_points_give_no_values() => Assert.Empty(Fit.Evaluate(Nodes.FromColumns([], [])));

    [Fact]
    public void Bad_points_are_refused()
    {
        Refused(() => Fit.Evaluate(Line(1)), "dimension 1", "dimension 2");
        Refused(() => Fit.Evaluate(default), "default value");
        Refused(() => Fit.Evaluate(Operator.Partial(2), Point(0, 0)), "Axis 2");
        Refused(() => Fit.EvaluateDerivatives(Point(0, 0), 101), "101", "100");
        Refused(() => Fit.EvaluateAt(1, 2, 3), "dimension 3");
        Refused(() => Fit.EvaluateAt(1, double.NaN), "index 1", "NaN");
    }
}
