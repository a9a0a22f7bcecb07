using MathNet.Numerics.Statistics;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Diagnostics.Swings;

namespace Mvga.Workflows.Choosing;

/// <summary>Von Neumann's test for a trend of any shape, with each node's nearest for its successor.</summary>
internal static class Neighbours
{
    /// <summary>Fewer nodes are often alike by chance.</summary>
    private const int LeastNodes = 6;

    /// <summary>Noise has a ratio of 1, and seldom one this low.</summary>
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
        double spread = data.Max() - data.Min();
        double[] scaled = Array.ConvertAll(data, datum => datum / spread);
        double SquaredStep(double value, int node) =>
            Math.Pow(value - scaled[cloud.NearestFirst(cloud.Points[node])[1]], 2);

        return scaled.Select(SquaredStep).Average() < TrendRatio * 2 * scaled.Variance();
    }
}
