using Mvga.Testing;

namespace Mvga.Properties.Stages;

public class PurityTests
{
    private static readonly Nodes Points = NodeSets.Halton(Disk, 3000, seed: 9);

    [Theory]
    [InlineData(Orthogonalizer.Blocked)]
    [InlineData(Orthogonalizer.Reference)]
    public void No_stage_changes_its_input(Orthogonalizer orthogonalizer) =>
        new Law("Inputs are as they were", 0, test =>
        {
            (Problem problem, Nodes points) = (test.ToProblem(), test.PointsBetweenNodes());
            MonomialBasis monomials = test.Space.Enumerate();
            OrthonormalBasis basis = monomials
                .Recurse()
                .Orthogonalize(problem.InnerProduct, FitOptions.Default.WithOrthogonalizer(orthogonalizer));
            var a = basis.ToMatrix();
            Approximant fit = basis.Solve(problem.Data);
            double[] values = fit.Evaluate(points);
            basis.ToMatrix().Clear();
            Pipeline.Fit(problem, test.Degree + 1).ToMonomials();
            basis.Solve(test.ToProblem(KnownPolynomial.Random(test.Space, points, 1)).Data);
            Assert.Equal((test.ToProblem(), test.PointsBetweenNodes(), a), (problem, points, basis.ToMatrix()));
            Assert.Equal(test.Space.Enumerate().ToArray(), monomials.ToArray());
            return LargestError(values, fit.Evaluate(points))
                + LargestError(values, basis.Solve(problem.Data).Evaluate(points));
        }).Check(50);

    [Fact]
    public void Fit_gives_the_bits_of_the_five_stages() => new Law("Fit is the stages", 0, test =>
        {
            (Problem problem, Nodes points) = (test.ToProblem(), test.PointsBetweenNodes());
            return LargestError(
                test.Space.Enumerate()
                    .Recurse()
                    .Orthogonalize(problem.InnerProduct)
                    .Solve(problem.Data)
                    .Evaluate(points),
                Pipeline.Fit(problem, test.Degree).Evaluate(points)
            );
        }).Check(50);

    [Theory]
    [InlineData(40_000, 10, 1)]
    [InlineData(70_000, 1, 1)]
    [InlineData(30_000, 12, 3)]
    public void Fit_gives_the_bits_of_the_five_stages_on_very_many_rows(int count, int degree, int crowding)
    {
        Problem problem = ValuesOf(
            Noisy(Smooth, 0.1),
            Nodes.FromRows([
                .. NodeSets.Random(Disk, count).ToRows().Select(p => Array.ConvertAll(p, x => Math.Pow(x, crowding))),
            ])
        );
        Approximant staged = PolynomialSpace
            .TotalDegree(2, degree)
            .Enumerate()
            .Recurse()
            .Orthogonalize(problem.InnerProduct)
            .Solve(problem.Data);
        Assert.Equal(staged.Evaluate(Points), Pipeline.Fit(problem, degree).Evaluate(Points));
    }

    [Theory]
    [InlineData(5000, 20, false)]
    [InlineData(40_000, 10, false)]
    [InlineData(2000, 16, true)]
    public void No_bit_depends_on_the_number_of_threads(int count, int degree, bool hasDerivatives)
    {
        Nodes nodes = NodeSets.Random(Disk, count);
        Problem problem = ValuesOf(Noisy(Smooth, 0.1), nodes)
            .And(hasDerivatives ? [Condition.Sample(Operator.Laplacian, nodes, SmoothLaplacian)] : []);
        Approximant[] fits =
        [
            .. new[] { 1, 2, 7 }.Select(threads =>
                Pipeline.Fit(problem, degree, FitOptions.Default.WithMaxThreads(threads))
            ),
        ];
        Assert.All(fits, fit =>
            Assert.Equal(fits[0].EvaluateDerivatives(Points, 1), fit.EvaluateDerivatives(Points, 1))
        );
        Assert.All(fits, fit => Assert.Equal(fits[0].Report.Residuals.ToArray(), fit.Report.Residuals.ToArray()));
    }

    [Fact]
    public void A_basis_and_a_fit_can_be_shared_between_threads()
    {
        Problem problem = ValuesOf(Smooth, Points);
        OrthonormalBasis basis = PolynomialSpace
            .TotalDegree(2, 14)
            .Enumerate()
            .Recurse()
            .Orthogonalize(problem.InnerProduct);
        Approximant fit = basis.Solve(problem.Data);
        double[] expected = fit.Evaluate(Points);
        Parallel.For(0, 24, new ParallelOptions { MaxDegreeOfParallelism = 8 }, i =>
        {
            Assert.Equal(
                expected,
                (
                    i % 3 == 0 ? fit
                    : i % 3 == 1 ? basis.Solve(problem.Data)
                    : Pipeline.Fit(problem, 14)
                ).Evaluate(Points)
            );
            Assert.Equal(expected[i], fit.EvaluateAt(Points.Row(i)));
        });
    }

    [Fact]
    public void Data_for_other_rows_is_refused_by_a_basis()
    {
        var condition = Condition.Values(Line(1, 2, 3), [1, 4, 9]);
        OrthonormalBasis basis = PolynomialSpace
            .TotalDegree(1, 2)
            .Enumerate()
            .Recurse()
            .Orthogonalize(Problem.Of(condition).InnerProduct);
        Near(8, basis.Solve(Problem.Of(condition.WithData(new[] { 2.0, 4, 6 }.ToVector())).Data).EvaluateAt(4), 1e-14);
        Refused(() => basis.Solve(ValuesOf(Length, Line(1, 2)).Data), "2 rows", "3");
        Refused(() => basis.Solve(ValuesOf(Length, Line(1, 2, 4)).Data), "other operators, nodes or weights");
        Refused(
            () => Pipeline.Fit(Problem.Of(condition), PolynomialSpace.TotalDegree(2, 1)),
            "dimension 2",
            "dimension 1"
        );
    }
}
