using Mvga.Bases.Tiles;
using Mvga.Diagnostics;
using Mvga.Stages.Solve;

namespace Mvga.Workflows;

/// <summary>Solves for one set of data on a basis that has been judged already.</summary>
internal static class Solving
{
    /// <summary>The solve stage as users chain it.</summary>
    public static Approximant Solve(OrthonormalBasis basis, Observations data, FitOptions? options)
    {
        InnerProduct given = data.Problem.InnerProduct;
        Require.That(
            given.RowCount == basis.InnerProduct.RowCount,
            $"The data has {given.RowCount} rows, but the basis was made for {basis.InnerProduct.RowCount}."
        );
        Require.That(
            given == basis.InnerProduct,
            $"The data belongs to other operators, nodes or weights than the basis was made for. "
                + $"Change only the data, with Condition.WithData."
        );
        return Solve(basis.Judged, data.Problem, options ?? basis.Options);
    }

    public static Approximant Solve(JudgedBasis basis, Problem problem, FitOptions options)
    {
        Solution solution = Solver.Solve(basis.Orthogonal, RightHandSide.Of(problem), options);
        return Finish(basis, problem, solution, options);
    }

    /// <summary>From the least-squares solution on a basis to the result.</summary>
    public static Approximant Finish(JudgedBasis basis, Problem problem, Solution leastSquares, FitOptions options)
    {
        return Conclusion.Of(leastSquares, basis, problem, options);
    }
}
