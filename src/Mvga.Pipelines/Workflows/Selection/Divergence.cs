using Mvga.Diagnostics.Swings;
using Mvga.Numerics;

namespace Mvga.Workflows.Selection;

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

    /// <summary>For each degree, whether it diverges.</summary>
    public static bool[] Of(NestedFits fits, NodeCloud cloud, DataRange range, Workers workers)
    {
        Block atNodes = fits.ValuesAt(cloud.Points, workers);
        Block between = fits.ValuesAt(PointsBetween(cloud, fits.IsDeficient(fits.Count - 1)), workers);
        bool[] diverges = new bool[fits.Count];
        double smallest = double.PositiveInfinity;
        for (int degree = Stride; degree < fits.Count; degree++)
        {
            double spread = range.Spread > 0 ? range.Spread : range.Including(atNodes.Column(degree)).Spread;
            double step = LargestStep(between, degree);
            bool isUnseen = step > Unseen * LargestStep(atNodes, degree);
            diverges[degree] = isUnseen && step > Slight * spread && step > Growth * smallest;
            smallest = Math.Min(smallest, step);
        }

        return diverges;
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
        double[] RandomNode(int seed, int chord) => cloud.Points[(int)(Mixing.Unit(seed, chord) * cloud.Count)];

        var region = new Region(cloud, isShapeMeant: isDeficient);
        List<double[]> points = [cloud.Points[0]];
        for (int chord = 0; chord < Points; chord++)
        {
            // The cloud lists its outermost nodes first, and half of the chords start from those.
            int outermost = chord / 2 % Math.Min(2 * cloud.Dimension, cloud.Count);
            double[] from = chord % 2 == 0 ? cloud.Points[outermost] : RandomNode(0, chord);
            double[] point = Chords.Along(from, RandomNode(1, chord), Chords.Fraction(chord));
            if (region.Contains(point))
            {
                points.Add(point);
            }
        }

        return [.. points];
    }
}
