using MathNet.Numerics.Statistics;
using Mvga.Bases.Tiles;

namespace Mvga.Assessment.Swings;

/// <summary>Von Neumann's test for a trend of any shape, with each node's nearest for its successor.</summary>
internal static class VonNeumann
{
    /// <summary>These give the ratio of noise to about a tenth.</summary>
    private const int MostPairs = 192;

    /// <summary>How much neighbouring values differ beside any two: 1 for noise, and near 0 for a trend.</summary>
    /// <param name="cloud">At least two nodes.</param>
    /// <param name="values">One for each node.</param>
    public static double Ratio(NodeCloud cloud, double[] values)
    {
        double spread = values.Max() - values.Min();
        double[] scaled = Array.ConvertAll(values, value => value / spread);
        double SquaredStep(int node) => Math.Pow(scaled[node] - scaled[cloud.NeighbourOf(node)], 2);

        return StratifiedSample.Of(cloud.Count, MostPairs).Average(SquaredStep) / (2 * scaled.Variance());
    }
}
