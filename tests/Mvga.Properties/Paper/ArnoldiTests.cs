using FsCheck;
using FsCheck.Fluent;
using MathNet.Numerics.LinearAlgebra;
using Mvga.Testing;

namespace Mvga.Properties.Paper;

/// <summary>The reference orthogonalizer against the paper's identities and against closed forms.</summary>
public class ArnoldiTests
{
    private static Arbitrary<FitCase> Small =>
        FitCases.WellConditioned.Filter(test => test.Dimension <= 3 && test.Space.Size <= 10);

    [Fact]
    public void K_equals_Q_times_R_tilde() => new Law("K = Q R̃", 1e-12, test =>
        {
            OrthonormalBasis basis = BasisOf(test.ToProblem(), test.Space);
            (ArnoldiFactors factors, Recurrence recurrence) = (basis.Factors!, basis.Recurrence);
            (Matrix<double> q, Matrix<double> r, int count) = (factors.Q(), factors.RTilde(), factors.Nodes.Count);
            MonomialBasis layers = PolynomialSpace.TotalDegree(test.Dimension, basis.InnerProduct.Order).Enumerate();
            Matrix<double> k = Matrix<double>.Build.Dense(q.RowCount, q.ColumnCount, (row, i) =>
            {
                if (i == 0)
                {
                    return row < count ? 1 : 0;
                }

                (int u, int s, int node, MultiIndex alpha) = (
                    recurrence.AxisOf(i),
                    recurrence.ParentOf(i),
                    row % count,
                    layers[row / count]
                );
                return (factors.Nodes[node, u] * q[row, s])
                    + (alpha[u] == 0 ? 0 : alpha[u] * q[(layers.IndexOf(alpha.Shift(u, -1)) * count) + node, s]);
            });
            return (((q * r) - k).L1Norm() / k.L1Norm()) + r.StrictlyLowerTriangle().L1Norm();
        }).WithCases(Small).Check(20);

    [Fact]
    public void Algorithm_2_at_the_nodes_gives_Q_again() => new Law("E = Q at the nodes", 1e-10, test =>
        {
            OrthonormalBasis basis = BasisOf(test.ToProblem(), test.Space);
            Matrix<double> q = basis.Factors!.Q();
            return (basis.Factors.Evaluate(basis.Factors.Nodes, basis.InnerProduct.Order) - q).L1Norm() / q.L1Norm();
        }).WithCases(Small).Check(20);

    [Fact]
    public void The_first_columns_of_Q_span_the_first_monomials() => new Law("Qᵀ V is upper triangular", 1e-11, test =>
        {
            ArnoldiFactors factors = BasisOf(
                (test with { Conditions = ConditionFamily.Values }).ToProblem(),
                test.Space
            ).Factors!;
            Matrix<double> monomials = Matrix<double>.Build.DenseOfColumnArrays(
                factors.Monomials.Select(monomial =>
                    factors.Nodes.Sample(p =>
                        p.Select((x, axis) => Math.Pow(x, monomial[axis])).Aggregate((a, b) => a * b)
                    )
                )
            );
            return factors.Q().TransposeThisAndMultiply(monomials).StrictlyLowerTriangle().L1Norm();
        }).WithCases(Small).Check(20);

    [Fact]
    public void On_Gauss_Chebyshev_points_R_tilde_holds_the_Chebyshev_recurrence()
    {
        ArnoldiFactors factors = BasisOf(
            ValuesOf(Length, Line([.. Enumerable.Range(0, 9).Select(i => double.CosPi((i + 0.5) / 9))])),
            PolynomialSpace.TotalDegree(1, 3)
        ).Factors!;
        double root = Math.Sqrt(0.5);
        Near([3, 0, root, 0, 0, root, 0, 0.5, 0, 0, 0.5, 0, 0, 0, 0, 0.5], factors.RTilde().ToRowMajorArray(), 1e-15);

        // T₃ = 4x³ − 3x and its first two derivatives at 2.
        Near([26, 45, 48], factors.Evaluate(Line(2), 2).Column(3) * 3 * root, 1e-13);
        Assert.Empty(factors.Breakdowns);
        Assert.Equal("4 Arnoldi columns with 0 breakdowns", factors.ToString());
        Refused(() => factors.Evaluate(Point(1, 2), 0), "dimension 2");
    }

    [Fact]
    public void Nodes_that_conditions_share_are_in_X_once()
    {
        var problem = Problem.Of(
            Zero(Operator.Value, Line(1, 2)),
            Zero(Operator.Value, Line(3)),
            Zero(Operator.Partial(0), Line(1, 2)),
            Zero(Operator.Partial(0), Line(4))
        );
        Assert.Equal(Line(1, 2, 3, 4), BasisOf(problem, PolynomialSpace.TotalDegree(1, 3)).Factors!.Nodes);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e6)]
    [InlineData(1e-6)]
    public void On_a_circle_the_multiples_of_y_squared_break_down_at_any_weight(double weight)
    {
        OrthonormalBasis basis = BasisOf(
            Problem.Of(Zero(Operator.Value, Circle(400)).WithWeight(weight)),
            PolynomialSpace.TotalDegree(2, 4)
        );
        Assert.Equal(
            basis
                .Recurrence.Monomials.Where(monomial => monomial[1] >= 2)
                .Select(monomial => new Breakdown(monomial, isSilent: false)),
            basis.Factors!.Breakdowns
        );
        Assert.Equal(basis.Recurrence.Monomials.Where(monomial => monomial[1] < 2), basis.Factors.Monomials);
    }

    [Fact]
    public void The_constant_is_silent_for_gradient_data_and_its_multiples_are_found()
    {
        Problem problem = GradientOfSmooth(NodeSets.Halton(Disk, 200));
        OrthonormalBasis basis = BasisOf(problem, PolynomialSpace.TotalDegree(2, 10));
        Approximant fit = basis.Solve(problem.Data);
        Assert.Equal(new Breakdown(MultiIndex.Of(0, 0), isSilent: true), basis.Factors!.Breakdowns.Single());
        Assert.Equal(65, basis.ToMatrix().ColumnCount);
        Near(Smooth([0.5, 0.2]), fit.EvaluateAt(0.5, 0.2) - fit.EvaluateAt(0, 0), 1e-7);
        Warns(fit, WarningKind.Undetermined);
        AtMost(1e-14, fit.Report.OrthogonalityLoss);
    }

    [Fact]
    public void A_per_axis_space_on_a_small_grid_keeps_what_the_grid_can_tell_apart()
    {
        ArnoldiFactors factors = BasisOf(
            ValuesOf(Smooth, NodeSets.Grid(Square, 2, 3)),
            PolynomialSpace.MaxDegree(2, 3)
        ).Factors!;
        Assert.Equal(PolynomialSpace.MaxDegree(1, 2).Enumerate(), factors.Monomials);
    }

    [Fact]
    public void The_reference_solves_the_least_squares_problem() =>
        Laws.LeavesOrthogonalResidual(Laws.PipelineWith(Reference)).WithCases(Small).Check(20);

    [Fact]
    public void The_reported_drift_is_the_distance_from_A_to_its_replay()
    {
        Problem problem = ValuesOf(
            Smooth,
            NodeSets.Halton(Square, 300).Map(p => [(0.8 * p[0]) + (0.2 * p[1]), (0.8 * p[0]) - (0.2 * p[1])])
        );
        OrthonormalBasis basis = BasisOf(problem, PolynomialSpace.TotalDegree(2, 11));
        Approximant fit = basis.Solve(problem.Data);
        double distance = (basis.ToMatrix() - basis.Evaluate(Operator.Value, problem.Conditions[0].Nodes))
            .Enumerate()
            .Max(Math.Abs);
        Assert.InRange(distance, 1e-9, 1);
        Near(1, fit.Report.Drift / (distance * Math.Sqrt(300)), 1e-6);
        Assert.InRange(fit.Report.OrthogonalityLoss, 1e-17, 1e-14);
        Assert.False(fit.Report.IsExtendedPrecision);
        HasWarning(fit, WarningKind.Drift);
    }

    [Fact]
    public void Nodes_near_a_circle_are_nearly_deficient()
    {
        Nodes rounded = Circle(100).Map(p => [Math.Round(p[0], 9), Math.Round(p[1], 9)]);
        HasWarning(Pipeline.Fit(ValuesOf(Smooth, rounded), 2, Reference), WarningKind.NearlyDeficient);
        Trusted(Pipeline.Fit(ValuesOf(Smooth, NodeSets.Halton(Disk, 100)), 4, Reference));
        HasWarning(Pipeline.Fit(ValuesOf(Length, NodeSets.Grid(Cube(1), 41)), 40, Reference), WarningKind.Oscillation);
    }

    [Fact]
    public void The_reference_can_be_cancelled_and_refuses_what_it_cannot_hold()
    {
        Assert.Throws<OperationCanceledException>(() =>
            Pipeline.Fit(
                ValuesOf(Length, Line(1, 2, 3)),
                2,
                Reference.WithCancellation(new CancellationToken(canceled: true))
            )
        );
        Refused(
            () =>
                Pipeline.Fit(
                    Problem.Of(
                        Zero(Operator.Value, Line(1e200, 3e200)).WithWeight(1e200),
                        Zero(Operator.Value.Times([1e200]), Line(1)).WithWeight(1e200)
                    ),
                    1,
                    Reference
                ),
            "overflows"
        );
        Refused(
            () =>
                Pipeline.Fit(
                    Problem.Of(Zero(Operator.Partial(new int[99]), Line(new double[100_000]))),
                    19_999,
                    Reference
                ),
            "The reference orthogonalizer needs about 1,5",
            "blocked"
        );
    }

    private static OrthonormalBasis BasisOf(Problem problem, PolynomialSpace space) =>
        space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct, Reference);
}
