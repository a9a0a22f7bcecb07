using MathNet.Numerics.Distributions;

namespace Mvga.Workflows.Choosing;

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

    /// <summary>A higher degree must pass the F test at this level.</summary>
    private const double Significance = 0.01;

    /// <summary>And it must leave no more than this part of the sum of squares.</summary>
    private const double ClearFall = 0.1;

    /// <summary>
    /// A fit that leaves this part of the variance, with no better one to be shown, may be mere guesswork.
    /// </summary>
    private const double Unexplained = 0.1;

    /// <summary>The fit, or one of a higher degree that the rows call for.</summary>
    public static Approximant Review(Approximant fit, Problem problem, int? maxDegree, FitOptions options)
    {
        if (!Applies(problem) || fit.Report.Method != FitMethod.Plain)
        {
            return fit;
        }

        var axes = Axes.Of(problem);
        int highest = Math.Min(PlainFit.HighestWithin(MostRows, axes), maxDegree ?? int.MaxValue);
        Approximant latest = fit;
        for (int degree = fit.Space.Degree + 1; degree <= highest && latest.Report.DegreesOfFreedom > 0; degree++)
        {
            latest = Fitting.Fit(problem, axes.DeterminableSpace(degree), options);
            if (latest.Report.Has(WarningKind.RankDeficient))
            {
                break;
            }

            fit = IsClearlyBetter(latest.Report, fit.Report) ? latest : fit;
        }

        if (fit.Report.RSquared >= 1 - Unexplained)
        {
            return fit;
        }

        // Hermite data is mostly meant to be interpolated.
        bool interpolates = latest.Report is { DegreesOfFreedom: 0, Warnings.IsEmpty: true };
        return interpolates ? latest.And(ChoiceWarnings.Untested) : fit;
    }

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

    private static bool IsClearlyBetter(FitReport higher, FitReport lower)
    {
        long added = lower.DegreesOfFreedom - higher.DegreesOfFreedom;
        if (higher.DegreesOfFreedom <= 0 || added <= 0 || lower.RSquared >= 1)
        {
            return false;
        }

        // If the added terms are noise, the part of the sum of squares that is left has a beta distribution.
        double ratio = higher.ResidualStandardDeviation / lower.ResidualStandardDeviation;
        double left = ratio * ratio * higher.DegreesOfFreedom / lower.DegreesOfFreedom;
        return left <= ClearFall && Beta.CDF(higher.DegreesOfFreedom / 2.0, added / 2.0, left) < Significance;
    }
}
