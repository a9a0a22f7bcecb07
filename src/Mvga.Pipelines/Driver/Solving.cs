using Mvga.Bases.Tiles;
using Mvga.Assessment;
using Mvga.Assessment.Outliers;
using Mvga.Assessment.Reports;
using Mvga.Assessment.Swings;
using Mvga.Stages.Solve;
using Mvga.Reviews;
using Mvga.Driver.Robust;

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
        return FinalReview.Of(Solve(basis.Judged, data.Problem, options), data.Problem, options);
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

        if (WithMoreDigits(leastSquares, basis, problem, options) is { } precise)
        {
            return precise;
        }

        var data = new RightHandSide(problem.Conditions, leastSquares.Model.Scale);
        DominantRows dominant = DominantRowsOf(basis, data, leastSquares, options);
        Scrutiny scrutiny = dominant.Strays.Length > 0 ? Scrutiny.BesideOutliers : Scrutiny.Usual;
        return WithOutlierWarning(Conclusion.Of(leastSquares, basis, problem, scrutiny, options), dominant, data);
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

    public static DominantRows DominantRowsOf(
        JudgedBasis basis,
        RightHandSide data,
        Solution leastSquares,
        FitOptions options
    )
    {
        if (options.IsDataExact)
        {
            return DominantRows.None;
        }

        // The rows of an equation with a constant source hold no reading that could be wrong.
        bool IsReading(RowIndex row)
        {
            Condition condition = data.Conditions[row.Condition];
            return condition.Rows.Terms.Length == 1
                || condition.DataArray.AsSpan().ContainsAnyExcept(condition.DataArray[0]);
        }

        var dominant = DominantRows.Of(basis.Orthogonal, data, leastSquares, options.Workers);
        return dominant.Rows.Any(IsReading) ? dominant : DominantRows.None;
    }

    /// <summary>The fit with a warning that names the rows, if there are any.</summary>
    public static Approximant WithOutlierWarning(Approximant fit, DominantRows dominant, RightHandSide data)
    {
        if (dominant.Strays.Length == 0)
        {
            return fit;
        }

        // A far node on a curve that the degree cannot follow looks just like a stray.
        const string Remedy =
            "Correct or remove such rows, or fit with Loss.Bisquare. If they are right, raise the degree.";
        FitWarning warning = dominant.Warning(data, Remedy);
        return fit.With(fit.Report.Facts with { OutlierRows = [.. dominant.Rows] }).And(warning);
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
