using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Bases.Tiles;
using Mvga.Driver.Robust;
using Mvga.Stages.Solve;

namespace Mvga.Driver;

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
            given.HasRowsOf(basis.InnerProduct),
            $"The data belongs to other operators, nodes or weights than the basis was made for. "
                + $"Change only the data, with Condition.WithData."
        );
        options ??= basis.Options;
        options.RequireLinearScales("A solve on a given basis");
        return Solve(basis.Judged, data.Problem, options);
    }

    public static Approximant Solve(JudgedBasis basis, Problem problem, FitOptions options)
    {
        Solution solution = Solver.Solve(basis.Orthogonal, RightHandSide.Of(problem.WithoutBounds()), options);
        return Finish(basis, problem, solution, options);
    }

    /// <summary>
    /// From the least-squares solution on a basis to the result: any loss and bounds, and the checks.
    /// </summary>
    public static Approximant Finish(JudgedBasis basis, Problem problem, Solution leastSquares, FitOptions options)
    {
        if (options.Loss != Loss.Squares || problem.HasBounds)
        {
            return FitRobustly(basis, problem, options);
        }

        return WithMoreDigits(leastSquares, basis, problem, options)
            ?? Conclusion.Of(leastSquares, basis, problem, options);
    }

    /// <summary>
    /// The fit made again in extended precision, if its exact rows or its R² need that; otherwise null.
    /// </summary>
    /// <exception cref="ArgumentException">An exact row is missed, and more digits are not to be had.</exception>
    public static Approximant? WithMoreDigits(Solution solution, JudgedBasis basis, Problem problem, FitOptions options)
    {
        bool canExtend =
            options is { Precision: Precision.Automatic, Orthogonalizer: Orthogonalizer.Blocked }
            && !solution.Model.Family.IsExtended;
        bool needsDigits = solution.Verdict.NeedsMoreDigits || Reporting.IsSpreadUnresolved(solution);
        double bytes = TileStore.SizeOf(basis.Values.Layout.StackRows, solution.Model.Space.Size, extended: true);
        if (canExtend && needsDigits && Require.Fits(bytes))
        {
            return Fitting.Fit(problem, solution.Model.Space, options.WithPrecision(Precision.Extended));
        }

        solution.Verdict.RequireMet();
        return null;
    }

    private static Approximant FitRobustly(JudgedBasis basis, Problem problem, FitOptions options)
    {
        // Its drift may have been accepted for the sake of large residuals, which the loss is about to set aside.
        bool isRebuilt = basis.Quality.Drift.Size > Drift.Harmless && !basis.Basis.Family.IsExtended;
        isRebuilt &= options.Precision == Precision.Automatic && basis.Orthogonal.PaperFactors is null;
        JudgedBasis sound = isRebuilt ? Fitting.BasisFor(basis.Basis.Space, problem.InnerProduct, options) : basis;
        var data = RightHandSide.Of(problem.WithoutBounds());
        Solution leastSquares = Solver.Solve(sound.Orthogonal with { Moments = null }, data, options);
        Approximant fit = RobustFitting.Fit(sound, problem, leastSquares, options);
        if (isRebuilt)
        {
            sound.Values.Release();
        }

        return fit;
    }
}
