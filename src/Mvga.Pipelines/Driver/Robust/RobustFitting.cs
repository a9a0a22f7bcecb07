using MathNet.Numerics.Statistics;
using Mvga.Bases.Tiles;
using Mvga.Assessment;
using Mvga.Assessment.Outliers;
using Mvga.Assessment.Reports;
using Mvga.Assessment.Swings;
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

    /// <summary>
    /// A fit still follows a stray if it goes this part of the way to it, and this many times the scatter.
    /// </summary>
    private const double FollowedFraction = 0.01;
    private const double FollowedScatters = 10;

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
        DominantRows dominant = Solving.DominantRowsOf(basis, data, leastSquares, options);
        Block start = leastSquares.Model.Coefficients;

        bool isUnchanged = options.Loss == Loss.Squares && bounds.AreMetBy(start);
        bool needsMoreMembers = !isUnchanged && OpenBounds.Exist(problem, leastSquares.Model, workers);
        if (needsMoreMembers)
        {
            reduced = OpenBounds.Reduce(problem, basis.Basis.Space, data, options);
            start = Block.Zeros(reduced.Basis.Family.Size, 1, reduced.Basis.Family.IsExtended);
        }

        LossFit minimum = Minimize(reduced, start, dominant, isOrthonormal: !needsMoreMembers);
        Solution solution = reduced.SolutionAt(minimum.Coefficients);
        if (Solving.WithMoreDigits(solution, basis, problem, options) is { } precise)
        {
            return precise;
        }

        DominantRows followed = StillFollowed(dominant, reduced, minimum.Coefficients);
        Scrutiny scrutiny = ScrutinyOf(options.Loss, followed);
        Approximant fit = needsMoreMembers
            ? OpenBounds.Conclude(solution, leastSquares, options)
            : Conclusion.Of(solution, basis, WithoutStrays(problem, dominant, basis, options.Loss), scrutiny, options);
        int active = isUnchanged ? 0 : reduced.Bounds.CountActive(minimum.Coefficients);
        ReportFacts facts = fit.Report.Facts with
        {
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

        return Solving.WithOutlierWarning(fit, followed, data);
    }

    private static Scrutiny ScrutinyOf(Loss loss, DominantRows followed)
    {
        if (followed.Strays.Length > 0)
        {
            return Scrutiny.BesideOutliers;
        }

        return loss is Loss.Squares or Loss.Largest ? Scrutiny.Usual : Scrutiny.AllowingStrays;
    }

    /// <summary>
    /// The rows by which to judge a swing. Strays that the loss sets aside must not widen their range.
    /// </summary>
    /// <remarks>One at an isolated node stays, since no other row says anything of the function there.</remarks>
    private static Problem WithoutStrays(Problem problem, DominantRows dominant, JudgedBasis basis, Loss loss)
    {
        Condition[] conditions = [.. problem.WithoutBounds().Conditions];
        foreach ((int index, int node) in loss is Loss.Squares or Loss.Largest ? [] : dominant.Rows)
        {
            NodeCloud cloud = basis.Quality.Probes.Cloud;
            if (cloud.IsIsolated(cloud.Nearest(conditions[index].Nodes.Row(node)).Node))
            {
                continue;
            }

            double[] values = [.. conditions[index].Data];
            values[node] = values.Median();
            conditions[index] = conditions[index].WithData(values);
        }

        return Problem.Of(conditions);
    }

    private static LossFit Minimize(ReducedProblem reduced, Block start, DominantRows dominant, bool isOrthonormal)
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
                BisquareStart(reduced, feasible, dominant),
                leftOut: []
            ),
            _ => LinearLoss.Minimize(reduced, loss, feasible),
        };
        return minimum with { Coefficients = reduced.WithinBounds(minimum.Coefficients) };
    }

    /// <summary>Huber's fit, which is unique, without the strays: it would follow one of high leverage.</summary>
    private static Block BisquareStart(ReducedProblem reduced, Block start, DominantRows dominant)
    {
        int[] leftOut = Array.ConvertAll(dominant.Rows, reduced.PositionOf);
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
    private static DominantRows StillFollowed(DominantRows dominant, ReducedProblem reduced, Block coefficients)
    {
        if (dominant.Strays.Length == 0 || reduced.Options.Loss is Loss.Squares or Loss.Largest)
        {
            return dominant;
        }

        double[] residuals = reduced.ResidualsOf(coefficients);
        bool IsFollowed(Stray stray)
        {
            double pull = Math.Abs(stray.Residual) - Math.Abs(residuals[reduced.PositionOf(stray.Row)]);
            return pull > FollowedFraction * Math.Abs(stray.Residual)
                && pull > FollowedScatters * dominant.Scatter * stray.Deviation;
        }

        return dominant.Strays.Any(IsFollowed) ? dominant : DominantRows.None;
    }
}
