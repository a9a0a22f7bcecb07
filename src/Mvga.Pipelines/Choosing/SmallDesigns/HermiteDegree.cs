using Mvga.Driver;

namespace Mvga.Choosing.SmallDesigns;

/// <summary>Reviews the degree of a fit that has derivatives among its rows, and very few nodes.</summary>
/// <remarks>
/// Leaving out one of two nodes with their slopes takes away half the data, and a constant then predicts best. But the
/// rows outnumber the nodes, so the fall of the residuals can show a higher degree.
/// </remarks>
internal static class HermiteDegree
{
    /// <summary>More nodes than this, or than a box has corners and a centre, can test one another.</summary>
    private const int FewNodes = 5;

    /// <summary>A table with more rows than this is no small design, and each degree is a fit of them all.</summary>
    private const int MostRows = 200;

    /// <summary>A higher degree must pass the F test, and leave no more than this part of the squares.</summary>
    private const double ClearFall = 0.1;

    /// <summary>
    /// A fit that leaves this part of the variance, with no better one to be shown, may be mere guesswork.
    /// </summary>
    private const double Unexplained = 0.1;

    /// <summary>The choice by left-out nodes, or a higher degree that the rows call for.</summary>
    public static DegreeChoice Choose(Problem problem, int? maxDegree, FitOptions options)
    {
        var choice = DegreeChoice.Of(problem, maxDegree, options);
        return choice.With(Review(choice.Fit, problem, maxDegree, options));
    }

    /// <summary>The fit, or one of a higher degree that the rows call for.</summary>
    public static Approximant Review(Approximant fit, Problem problem, int? maxDegree, FitOptions options)
    {
        if (!Applies(problem) || fit.Report.Method != FitMethod.Plain)
        {
            return fit;
        }

        // Without weights, the units of the axes would decide whether the slopes count at all.
        var axes = Axes.Of(problem);
        bool isUnweighted = problem.Conditions.All(condition => condition.Rows.Weights is null);
        Problem balanced = isUnweighted ? Balanced(problem, axes) : problem;
        int highest = Math.Min(PlainFit.HighestWithin(MostRows, axes), maxDegree ?? int.MaxValue);
        (int degree, FitWarning? doubt) = DegreeFor(balanced, axes, fit.Space.Degree, highest, options);

        fit = degree == fit.Space.Degree ? fit : Fitting.Fit(problem, axes.DeterminableSpace(degree), options);

        // The advice against a swing is to let the degree be chosen, which has just been done.
        bool isOnlySwing = fit.Report.Warnings.All(warning => warning.Kind == WarningKind.Oscillation);
        return doubt is not null && isOnlySwing ? fit.With(fit.Report.Facts with { Warnings = [doubt] }) : fit;
    }

    private static Problem Balanced(Problem problem, Axes axes) =>
        RowKinds.Of(problem) is { Count: > 1 } kinds ? kinds.Balance(problem, axes.Box) : problem;

    /// <summary>The degree between two that the rows call for, and the doubt that remains of it.</summary>
    private static (int Degree, FitWarning? Doubt) DegreeFor(
        Problem problem,
        Axes axes,
        int lowest,
        int highest,
        FitOptions options
    )
    {
        Approximant At(int degree) => Fitting.Fit(problem, axes.DeterminableSpace(degree), options);

        Approximant best = At(lowest);
        Approximant latest = best;
        for (int degree = lowest + 1; degree <= highest && latest.Report.DegreesOfFreedom > 0; degree++)
        {
            latest = At(degree);
            if (LackOfRank(latest) > LackOfRank(best))
            {
                break;
            }

            bool isBetter =
                AddedTerms.Between(best.Report, latest.Report) is { AreSignificant: true, Left: <= ClearFall };
            best = isBetter ? latest : best;
        }

        // Hermite data is mostly meant to be interpolated.
        bool interpolates = latest.Report.DegreesOfFreedom == 0 && LackOfRank(latest) <= LackOfRank(best);
        bool isCalm = latest.Report.Warnings.IsEmpty || latest.Space.Degree <= Axis.CalmDegree;
        return best.Report.RSquared < 1 - Unexplained && interpolates && isCalm
            ? (latest.Space.Degree, ChoiceWarnings.Untested)
            : (best.Space.Degree, null);
    }

    private static int LackOfRank(Approximant fit) => fit.Space.Size - fit.Report.Rank;

    private static bool Applies(Problem problem)
    {
        if (problem.RowCount > MostRows || problem.Conditions.All(condition => condition.Operator.Order == 0))
        {
            return false;
        }

        var numbers = new NodeNumbers();
        foreach (Condition condition in problem.Conditions)
        {
            numbers.Of(condition.Nodes);
        }

        return numbers.Count <= Math.Max(FewNodes, Math.Pow(2, problem.Dimension) + 1);
    }
}
