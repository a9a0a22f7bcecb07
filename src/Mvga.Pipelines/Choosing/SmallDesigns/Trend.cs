using Mvga.Assessment.Swings;

namespace Mvga.Choosing.SmallDesigns;

/// <summary>Tells whether values show a trend that a fit has missed, where no replicates can tell.</summary>
internal static class Trend
{
    /// <summary>Fewer nodes are often alike by chance.</summary>
    public const int LeastNodes = 6;

    /// <summary>Noise has a <see cref="VonNeumann.Ratio"/> of 1, and seldom one this low.</summary>
    private const double TrendRatio = 0.15;

    /// <summary>A fit with a lower R² misses most of what there is.</summary>
    public const double Most = 0.5;

    /// <summary>A fit with this R² follows nearly all of it.</summary>
    public const double NearlyAll = 0.9;

    /// <summary>A fit against ranks shows a trend if it leaves no more than this part of the variance.</summary>
    private const double LeftByRanks = 0.05;

    /// <summary>With fewer nodes to spare, one such fit of noise in twenty would pass.</summary>
    private const int SpareNodes = 3;

    /// <summary>More nodes than this would have shown their trend by their neighbours.</summary>
    private const int MostRanked = 40;

    /// <param name="fit">A fit of the values.</param>
    /// <param name="values">With one row for each node.</param>
    /// <param name="options">Those of the fit.</param>
    public static bool IsMissed(Approximant fit, Condition values, FitOptions options)
    {
        if (!(fit.Report.RSquared < Most) || values.Nodes.Count < LeastNodes)
        {
            return false;
        }

        return (fit.Space.Degree == 0 && AreNeighboursAlike(values))
            || (values.Nodes.Count <= MostRanked && IsSmoothInRanks(values, options));
    }

    /// <summary>Whether the values at neighbouring nodes differ far less than those at any two.</summary>
    private static bool AreNeighboursAlike(Condition values)
    {
        var cloud = NodeCloud.Of(values);
        double[] data = Array.ConvertAll(cloud.Addresses, address => values.DataArray[address.Node]);
        return VonNeumann.Ratio(cloud, data) < TrendRatio;
    }

    /// <summary>Whether a low degree would fit if the levels of each input were evenly spaced.</summary>
    /// <remarks>People crowd their readings where they expect change, as in the first hours after a dose.</remarks>
    private static bool IsSmoothInRanks(Condition values, FitOptions options)
    {
        var ranks = new Nodes(Array.ConvertAll(values.Nodes.Columns, RanksOf));
        int highest = Math.Min(
            Axis.CalmDegree,
            PlainFit.HighestWithin(ranks.Count - SpareNodes, Axes.Of(Problem.Of(values)))
        );
        var ranked = Problem.Of(Condition.Values(ranks, values.Data));
        return DegreeChoice.Of(ranked, highest, options.WithProgress(null)).Fit is { Space.Degree: > 0 } fit
            && 1 - fit.Report.RSquared <= LeftByRanks;
    }

    private static double[] RanksOf(double[] column)
    {
        double[] levels = [.. column.Distinct().Order()];
        return Array.ConvertAll(column, x => (double)Array.BinarySearch(levels, x));
    }
}
