namespace Mvga.Properties.Stages;

/// <summary>The shortcuts that large problems take must cost no digits.</summary>
public class ShortcutTests
{
    /// <summary>
    /// The data is a combination of the members as they are computed, so any residual beyond rounding comes from a
    /// solve that stopped early.
    /// </summary>
    [Theory]
    [InlineData(8000, 2)]
    [InlineData(8000, 28)]
    [InlineData(42_000, 28)]
    public void A_loss_of_orthogonality_does_not_reach_the_residuals(int count, int dataDegree)
    {
        double Chebyshev(double[] p) => Math.Cos(dataDegree * Math.Acos(p[0]));
        Nodes nodes = NodeSets.Random(Disk, count);
        Problem problem = ValuesOf(Chebyshev, nodes);
        OrthonormalBasis basis = PolynomialSpace
            .TotalDegree(2, 28)
            .Enumerate()
            .Recurse()
            .Orthogonalize(problem.InnerProduct);
        double[] data = basis.Solve(problem.Data).Evaluate(nodes);
        Approximant fit = basis.Solve(Problem.Of(Condition.Values(nodes, data)).Data);
        AtMost(4e-15, fit.Report.Residuals[0].Rms);
        Assert.Equal(LargestError(data, fit.Evaluate(nodes)), fit.Report.Residuals[0].Largest);
        AtMost(1e-11, ErrorOf(fit, Chebyshev, NodeSets.Halton(Domain.Disk(0.98), 500)));
    }

    [Theory]
    [InlineData(3, 9, true)]
    [InlineData(4, 6, true)]
    [InlineData(5, 5, false)]
    public void One_product_for_each_monomial_gives_an_orthonormal_basis(int dimension, int degree, bool slopesAlone)
    {
        var space = PolynomialSpace.TotalDegree(dimension, degree);
        Nodes nodes = NodeSets.Random(Cube(dimension), 4 * space.Size);
        Problem problem = Problem.Of([
            .. (
                slopesAlone ? Enumerable.Range(0, dimension).Select(axis => Operator.Partial(axis)) : [Operator.Value]
            ).Select(op => Zero(op, nodes)),
        ]);
        var a = space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct).ToMatrix();
        Assert.Equal(space.Size - (slopesAlone ? 1 : 0), a.ColumnCount);
        AtMost(
            1e-13,
            a.TransposeThisAndMultiply(a)
                .EnumerateIndexed()
                .Max(entry => Math.Abs(entry.Item3 - (entry.Item1 == entry.Item2 ? 1 : 0)))
        );
    }
}
