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
            law.Check(precision == Precision.Automatic ? 8 : 3, (int)precision)
        );

    [Fact]
    public void The_reference_obeys_every_law() =>
        Assert.All(Laws.All(Laws.PipelineWith(Reference)), law => law.Check(3));

    [Fact]
    public void At_low_degree_the_fit_is_that_of_the_Vandermonde_matrix() =>
        Assert.All([Blocked, Laws.Reference], fitter => Laws.MatchesMonomialLeastSquares(fitter).Check(20));

    [Theory]
    [MemberData(nameof(Orthogonalizers))]
    public void The_basis_is_orthonormal(Orthogonalizer orthogonalizer) =>
        Laws.IsOrthonormal((innerProduct, space) => BasisOf(innerProduct, space, orthogonalizer).ToMatrix()).Check(30);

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
        }).Check(30);

    [Theory]
    [InlineData(Orthogonalizer.Blocked, 200)]
    [InlineData(Orthogonalizer.Reference, 50)]
    public void On_adversarial_nodes_a_fit_is_right_or_warns(Orthogonalizer orthogonalizer, int count) =>
        Laws.IsRightOrWarns(
                (problem, space) => Pipeline.Fit(problem, space, FitOptions.Default.WithOrthogonalizer(orthogonalizer))
            )
            .Check(count);

    [Fact]
    public void A_well_conditioned_fit_of_a_polynomial_has_no_warning() =>
        new Law("There is no warning", 0, test =>
            Pipeline
                .Fit(
                    test.ToProblem(KnownPolynomial.Random(test.Space, test.ToProblem().Conditions[0].Nodes, test.Seed)),
                    test.Space
                )
                .Report.Warnings.Length
        ).Check(100);

    private static OrthonormalBasis BasisOf(
        InnerProduct innerProduct,
        PolynomialSpace space,
        Orthogonalizer orthogonalizer
    ) => space.Enumerate().Recurse().Orthogonalize(innerProduct, FitOptions.Default.WithOrthogonalizer(orthogonalizer));
}
