using MathNet.Numerics.Statistics;
using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;
using Mvga.Stages.Solve.Robust;
using static System.FormattableString;

namespace Mvga.Driver.Robust;

/// <summary>From the least-squares solution to the fit with another loss, with bounds, or with both.</summary>
internal static class RobustFitting
{
    /// <summary>From this R² on, the residuals are within a hundredth of the scatter of the data.</summary>
    private const double CloseFit = 0.9999;

    /// <summary>A fit still follows an outlier if it goes this part of the way to it.</summary>
    private const double FollowedFraction = 0.1;

    /// <param name="basis">A basis that is good for any data.</param>
    /// <param name="problem">With its bounds.</param>
    /// <param name="leastSquares">The solution without the bounds.</param>
    /// <param name="options">With the loss.</param>
    public static Approximant Fit(JudgedBasis basis, Problem problem, Solution leastSquares, FitOptions options)
    {
        Workers workers = options.Workers;
        var data = new RightHandSide(problem.WithoutBounds().Conditions, leastSquares.Model.Scale);
        var bounds = new Bounds(basis.Basis, data with { Conditions = problem.Conditions }, workers);
        var reduced = new ReducedProblem(basis.Basis, basis.Values, data, bounds, options);
        Outlier[] outliers = options.Loss == Loss.Squares ? [] : Assessor.OutliersOf(leastSquares, problem, workers);
        Block start = leastSquares.Model.Coefficients;

        bool isUnchanged = options.Loss == Loss.Squares && bounds.AreMetBy(start);
        bool needsMoreMembers = !isUnchanged && OpenBounds.Exist(problem, leastSquares.Model, workers);
        if (needsMoreMembers)
        {
            reduced = OpenBounds.Reduce(problem, basis.Basis.Space, data, options);
            start = Block.Zeros(reduced.Basis.Family.Size, 1, reduced.Basis.Family.IsExtended);
        }

        LossFit minimum = Minimize(reduced, start, outliers, isOrthonormal: !needsMoreMembers);
        Solution solution = reduced.SolutionAt(minimum.Coefficients);
        if (Solving.WithMoreDigits(solution, basis, problem, options) is { } precise)
        {
            return precise;
        }

        Approximant fit = needsMoreMembers
            ? OpenBounds.Conclude(solution, leastSquares, problem, options)
            : Conclusion.Of(solution, basis, problem, options);
        int active = isUnchanged ? 0 : reduced.Bounds.CountActive(minimum.Coefficients);
        ReportFacts facts = fit.Report.Facts with
        {
            Pending = fit.Report.Facts.Pending! with
            {
                Followed = StillFollowed(outliers, reduced, minimum, data.Scale),
            },
            Loss = options.Loss,
            LossScale = data.Scale * minimum.Scale,
            LossValue = data.Scale * minimum.Value,
            LossLowerBound = data.Scale * minimum.LowerBound,
            ActiveBounds = options.Loss == Loss.Squares && !isUnchanged ? Math.Max(active, 1) : active,
        };
        fit = fit.With(facts);
        if (
            DoubtOf(minimum with { HasLostRank = minimum.HasLostRank && !needsMoreMembers }, reduced, facts) is
            { } doubt
        )
        {
            fit = fit.And(new FitWarning(WarningKind.NotConverged, doubt));
        }

        return fit;
    }

    private static LossFit Minimize(ReducedProblem reduced, Block start, Outlier[] outliers, bool isOrthonormal)
    {
        Loss loss = reduced.RowCount > 0 ? reduced.Options.Loss : Loss.Squares;

        // For squares on orthonormal rows this is the answer. For the rest it shows that the bounds can hold.
        Block feasible = reduced.WithinBounds(start);
        LossFit minimum = loss switch
        {
            Loss.Squares when isOrthonormal || reduced.RowCount == 0 => new LossFit(feasible, HasConverged: true),
            Loss.Squares or Loss.Huber => Reweighting.Minimize(reduced, loss, feasible, leftOut: []),
            Loss.Bisquare => Reweighting.Minimize(
                reduced,
                loss,
                BisquareStart(reduced, feasible, outliers),
                leftOut: []
            ),
            _ => LinearLoss.Minimize(reduced, loss, feasible),
        };
        return minimum with { Coefficients = reduced.WithinBounds(minimum.Coefficients) };
    }

    /// <summary>Huber's fit, which is unique, without the strays: it would follow one of high leverage.</summary>
    private static Block BisquareStart(ReducedProblem reduced, Block start, Outlier[] outliers)
    {
        int[] leftOut = Array.ConvertAll(outliers, outlier => reduced.PositionOf(outlier.Row.Origin));
        return Reweighting.Minimize(reduced, Loss.Huber, start, leftOut).Coefficients;
    }

    /// <summary>Why the result may not be the minimum that was asked for, or null.</summary>
    private static string? DoubtOf(LossFit minimum, ReducedProblem reduced, ReportFacts facts)
    {
        if (reduced.HasGivenUp || !reduced.Bounds.AreNearlyMetBy(minimum.Coefficients))
        {
            return "The search for the best fit within the bounds did not converge, and the report's residuals show "
                + "by how much they are broken. Lower the degree, or give the bounds at fewer nodes.";
        }

        // A fit that all but meets every row has rejected none that matters.
        if (minimum.Scale is not null && facts.RSquared < CloseFit && reduced.RowCount <= 2 * reduced.Unknowns)
        {
            return Invariant($"{reduced.Unknowns} coefficients can meet half of the {reduced.RowCount} rows exactly, ")
                + $"so the median residual is no measure of the noise, and the loss {facts.Loss} may reject good rows. "
                + "Lower the degree, or add rows.";
        }

        if (minimum.HasLostRank)
        {
            return $"The loss {facts.Loss} rejected so many rows that the others do not determine the fit. "
                + "Lower the degree, or use Loss.Absolute.";
        }

        if (minimum.HasConverged)
        {
            return null;
        }

        string gap = facts.LossValue is null
            ? "its weights and coefficients were still changing"
            : Invariant($"it reached {facts.LossValue:G9}, and the minimum may be as low as {facts.LossLowerBound:G9}");
        return $"The iteration for the loss {facts.Loss} did not converge: {gap}. Lower the degree.";
    }

    /// <summary>The rows that dominate least squares, if the loss has not freed the fit of them.</summary>
    private static Outlier[] StillFollowed(Outlier[] outliers, ReducedProblem reduced, LossFit minimum, double scale)
    {
        double[] residuals = outliers.Length > 0 ? reduced.ResidualsOf(minimum.Coefficients) : [];
        bool IsFollowed(Outlier outlier)
        {
            double miss = scale * residuals[reduced.PositionOf(outlier.Row.Origin)] / outlier.Row.Weight;
            return miss / (outlier.Row.Datum - outlier.Expected) < 1 - FollowedFraction;
        }

        return Array.FindAll(outliers, IsFollowed);
    }
}
