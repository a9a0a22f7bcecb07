using MathNet.Numerics.LinearAlgebra;
using Mvga.Testing;

namespace Mvga.Properties.Stages;

public class LawTests
{
    private static readonly Fitter Blocked = Laws.PipelineWith();

    public static TheoryData<Orthogonalizer> Orthogonalizers => [.. Enum.GetValues<Orthogonalizer>()];

    [Theory]
    [InlineData(Precision.Automatic)]
    [InlineData(Precision.Standard)]
    [InlineData(Precision.Extended)]
    public void The_blocked_orthogonalizer_obeys_every_law(Precision precision) =>
        Assert.All(Laws.All(Laws.PipelineWith(FitOptions.Default.WithPrecision(precision))), law =>
            law.Check(40, (int)precision)
        );

    [Fact]
    public void The_reference_obeys_every_law() =>
        Assert.All(Laws.All(Laws.PipelineWith(Reference)), law => law.Check(40));

    [Fact]
    public void Reference_and_blocked_give_the_same_polynomial() =>
        Laws.Agree(Blocked, Laws.PipelineWith(Reference)).Check();

    [Theory]
    [MemberData(nameof(Orthogonalizers))]
    public void The_basis_is_orthonormal(Orthogonalizer orthogonalizer) =>
        Laws.IsOrthonormal((innerProduct, space) => BasisOf(innerProduct, space, orthogonalizer).ToMatrix()).Check();

    [Theory]
    [MemberData(nameof(Orthogonalizers))]
    public void The_recurrence_replayed_at_the_nodes_gives_A_again(Orthogonalizer orthogonalizer) =>
        new Law("The replay is A", 1e-10, test =>
        {
            Problem problem = test.ToProblem();
            OrthonormalBasis basis = BasisOf(problem.InnerProduct, test.Space, orthogonalizer);
            Matrix<double> replay = problem
                .Conditions.Select(condition =>
                    basis.Evaluate(condition.Operator.Times([.. condition.Weights]), condition.Nodes)
                )
                .Aggregate((above, below) => above.Stack(below));
            return (replay - basis.ToMatrix()).InfinityNorm();
        }).Check();

    [Theory]
    [InlineData(Orthogonalizer.Blocked, 600)]
    [InlineData(Orthogonalizer.Reference, 200)]
    public void On_adversarial_nodes_a_fit_is_right_or_warns(Orthogonalizer orthogonalizer, int count) =>
        Laws.IsRightOrWarns(
                (problem, space) => Pipeline.Fit(problem, space, FitOptions.Default.WithOrthogonalizer(orthogonalizer))
            )
            .Check(count);

    [Fact]
    public void A_well_conditioned_fit_has_no_warning() =>
        new Law("There is no warning", 0, test =>
            Pipeline.Fit(test.ToProblem(), test.Space).Report.Warnings.Length
        ).Check(200);

    [Theory]
    [MemberData(nameof(Orthogonalizers))]
    public void A_per_axis_space_holds_its_own_monomials_and_no_others(Orthogonalizer orthogonalizer) =>
        new Law("The space is the tensor product", 1e-7, test =>
        {
            var space = PolynomialSpace.MaxDegree([
                .. Enumerable
                    .Range(0, test.Dimension)
                    .Select(axis => (test.Degree + axis) % (test.Dimension == 4 ? 2 : 3)),
            ]);
            FitCase ample = test with { Degree = Math.Max(space.Degree, 2) };
            (Nodes points, Problem noise, FitOptions options) = (
                ample.PointsBetweenNodes(),
                ample.ToProblem(),
                FitOptions.Default.WithOrthogonalizer(orthogonalizer)
            );
            var truth = KnownPolynomial.Random(space, points, test.Seed);
            Approximant ofNoise = Pipeline.Fit(noise, space, options);
            double outside = Enumerable
                .Range(0, test.Dimension)
                .Max(axis =>
                    ofNoise
                        .Evaluate(Operator.Partial([.. Enumerable.Repeat(axis, space.DegreeOf(axis) + 1)]), points)
                        .Max(Math.Abs)
                );
            return outside
                + LargestError(
                    truth.Evaluate(Operator.Value, points),
                    Pipeline.Fit(ample.ToProblem(truth), space, options).Evaluate(points)
                );
        }).Check(50);

    [Fact]
    public void Each_law_catches_a_fitter_that_breaks_it()
    {
        static Fitter On(Func<Condition, Condition> change) =>
            (problem, space) => Blocked(Problem.Of([.. problem.Conditions.Select(change)]), space);
        Fitter dropsFirstRow = On(condition => condition.Subset([.. Enumerable.Range(1, condition.Nodes.Count - 1)])),
            ignoresWeights = On(condition => condition.WithWeight(1));
        Fitter isBiased = On(condition => condition.WithData([.. condition.Data.Select(value => value + 1e-6)]));
        Law[] broken =
        [
            Laws.ReproducesPolynomials(isBiased),
            Laws.IsLinearInData(isBiased),
            Laws.StaysInSpace(
                (problem, space) => Blocked(problem, PolynomialSpace.TotalDegree(space.Dimension, space.Degree + 1))
            ),
            Laws.MatchesMonomialLeastSquares(ignoresWeights),
            Laws.LeavesOrthogonalResidual(ignoresWeights),
            Laws.IgnoresNodeOrder(dropsFirstRow),
            Laws.IgnoresAffineChange(
                On(condition => condition.WithWeights(condition.Nodes.Sample(p => 1 + Length(p))))
            ),
            Laws.Agree(dropsFirstRow, Blocked),
            Laws.ReproducesPolynomials((_, _) => (_, points) => points.Sample(_ => double.NaN)),
            Laws.IsOrthonormal(
                (innerProduct, space) => 1.001 * BasisOf(innerProduct, space, Orthogonalizer.Blocked).ToMatrix()
            ),
            Laws.IsRightOrWarns((problem, space) => Pipeline.Fit(problem, space.Degree / 2)),
        ];
        Assert.All(broken, law => Assert.Contains(law.Name, Assert.ThrowsAny<Exception>(() => law.Check()).Message));
    }

    [Fact]
    public void A_failure_shrinks_to_the_simplest_case_and_prints_how_to_replay_it()
    {
        var law = new Law("The degree is below 3", 2, test => test.Degree);
        Assert.Contains(
            "new FitCase(1, 3, NodeFamily.Chebyshev, ConditionFamily.Values, 0)",
            Assert.ThrowsAny<Exception>(() => law.Check()).Message
        );
        Assert.Equal(3, law.ErrorIn(new FitCase(1, 3, NodeFamily.Chebyshev, ConditionFamily.Values, 0)));
        law.WithBound(6).Check();
    }

    private static OrthonormalBasis BasisOf(
        InnerProduct innerProduct,
        PolynomialSpace space,
        Orthogonalizer orthogonalizer
    ) => space.Enumerate().Recurse().Orthogonalize(innerProduct, FitOptions.Default.WithOrthogonalizer(orthogonalizer));
}
