using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Diagnostics.Swings;

namespace Mvga.Workflows.Choosing;

/// <summary>Tells whether values show a trend of any shape.</summary>
internal static class Neighbours
{
    /// <summary>Fewer nodes are often alike by chance.</summary>
    private const int LeastNodes = 6;

    /// <summary>Noise has a <see cref="VonNeumann.Ratio"/> of 1, and seldom one this low.</summary>
    private const double TrendRatio = 0.15;

    /// <summary>Whether the values at neighbouring nodes differ far less than those at any two.</summary>
    public static bool AreAlike(Condition values)
    {
        var problem = Problem.Of(values);
        var cloud = new NodeCloud(RowLayout.Of(problem.InnerProduct.Blocks, 1), Box.Around(problem.InnerProduct), []);
        if (cloud.Count < LeastNodes)
        {
            return false;
        }

        double[] data = Array.ConvertAll(cloud.Addresses, address => address.ValueIn(problem) ?? double.NaN);
        return VonNeumann.Ratio(cloud, data) < TrendRatio;
    }
}
