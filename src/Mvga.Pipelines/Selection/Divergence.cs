using Mvga.Assessment.Swings;
using Mvga.Numerics;

namespace Mvga.Selection;

/// <summary>Finds the degrees at which the fits have begun to diverge between the nodes.</summary>
/// <remarks>
/// On a grid or on survey lines, a node that is left out is predicted along its own line, so its error says nothing of
/// the space between the lines. There the series of fits is an asymptotic one: its steps shrink, and then grow again.
/// </remarks>
internal static class Divergence
{
    private const int Points = 384;

    /// <summary>A step is over two degrees, since symmetric data makes every other single step zero.</summary>
    private const int Stride = 2;

    /// <summary>A step below this part of the spread of the data does no harm.</summary>
    private const double Slight = 0.05;

    /// <summary>A step diverges if it is this much larger between the nodes than at them.</summary>
    private const double Unseen = 4;

    /// <summary>It must also be this much larger than the smallest step before it.</summary>
    private const double Growth = 1.5;

    /// <summary>For each degree, whether it diverges, or adds only <see cref="MagnifiedNoise"/>.</summary>
    public static bool[] Of(NestedFits fits, PredictionSums[] sums, NodeCloud cloud, DataRange range, Workers workers)
    {
        double[][] points = PointsBetween(cloud, fits.IsDeficient(fits.Count - 1));
        Block atNodes = fits.ValuesAt(cloud.Points, workers);
        Block between = fits.ValuesAt(points, workers);
        bool[] diverges = GrowingSteps(atNodes, between, range);

        var noise = new MagnifiedNoise(fits, sums, atNodes, between, fits.VariancesAt(points, workers));
        for (int degree = 2; degree < fits.Count; degree++)
        {
            // A constant is no rival: a line that the nodes call for is the least that a user expects.
            IEnumerable<int> rivals = Enumerable.Range(1, degree - 1).Where(lower => !diverges[lower]);
            diverges[degree] = diverges[degree] || rivals.Any(lower => noise.IsAllThatParts(lower, degree, range));
        }

        return diverges;
    }

    private static bool[] GrowingSteps(Block atNodes, Block between, DataRange range)
    {
        bool[] grows = new bool[between.Columns];
        double smallest = double.PositiveInfinity;
        for (int degree = Stride; degree < grows.Length; degree++)
        {
            double spread = range.Spread > 0 ? range.Spread : range.Including(atNodes.Column(degree)).Spread;
            double step = LargestStep(between, degree);
            bool isUnseen = step > Unseen * LargestStep(atNodes, degree);
            grows[degree] = isUnseen && step > Slight * spread && step > Growth * smallest;
            smallest = Math.Min(smallest, step);
        }

        return grows;
    }

    private static double LargestStep(Block values, int degree)
    {
        double largest = 0;
        for (int point = 0; point < values.Rows; point++)
        {
            largest = Math.Max(largest, Math.Abs(values[point, degree] - values[point, degree - Stride]));
        }

        return largest;
    }

    private static double[][] PointsBetween(NodeCloud cloud, bool isDeficient)
    {
        var region = new Region(cloud, isShapeMeant: isDeficient);
        List<double[]> points = [cloud.Points[0]];
        for (int chord = 0; chord < Points; chord++)
        {
            // The cloud lists its outermost nodes first, and half of the chords start from those.
            int outermost = chord / 2 % Math.Min(2 * cloud.Dimension, cloud.Count);
            double[] from = chord % 2 == 0 ? cloud.Points[outermost] : cloud.RandomNode(0, chord);
            double[] point = Chords.Along(from, cloud.RandomNode(1, chord), Chords.Fraction(chord));
            if (region.Contains(point))
            {
                points.Add(point);
            }
        }

        return [.. points];
    }
}
