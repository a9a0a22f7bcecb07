using Mvga.Bases;
using Mvga.Bases.Tiles;

namespace Mvga.Assessment.Swings;

/// <summary>Tells, at far less than the cost of a fit, whether some nodes leave a wide gap or a hole.</summary>
/// <remarks>It projects a sample onto the axes and their diagonals, and looks for a run of empty bins.</remarks>
internal static class EmptySpace
{
    private const int SampleSize = 256;

    /// <summary>One bit of a mask for each.</summary>
    private const int Bins = 64;

    /// <summary>This many in a row are a band. The tail of a normal sample seldom leaves as many.</summary>
    private const int EmptyBins = 11;

    /// <summary>In more variables than this the diagonals are too many.</summary>
    private const int MostWithDiagonals = 3;

    /// <summary>The radius of a hole in the plane, in units of the box, whose sides are 2 long.</summary>
    private const double HoleRadius = 0.44;

    /// <summary>Holes are sought about each pair of these coordinates.</summary>
    private static readonly double[] HoleCentres = [0.7, 1, 1.3];

    /// <param name="layout">The nodes.</param>
    /// <param name="box">Their range.</param>
    /// <param name="landmarks">Nodes that no sample may miss.</param>
    public static bool Exists(RowLayout layout, Box box, List<NodeAddress> landmarks)
    {
        List<NodeAddress> sample = [.. landmarks];
        foreach (NodeGroup group in layout.Groups)
        {
            foreach (int node in StratifiedSample.Of(group.Nodes.Count, Math.Max(SampleSize / layout.Groups.Length, 1)))
            {
                sample.Add(new NodeAddress(group, node));
            }
        }

        double[][] axes = new double[box.Dimension][];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            axes[axis] = AlongAxis(sample, box, axis);
            if (HasBand(axes[axis]))
            {
                return true;
            }

            for (int other = 0; other < axis && axes.Length <= MostWithDiagonals; other++)
            {
                if (HasBand(Diagonal(axes[axis], axes[other], 1)) || HasBand(Diagonal(axes[axis], axes[other], -1)))
                {
                    return true;
                }
            }
        }

        return axes is [double[] across, double[] along]
            && HoleCentres.Any(x => HoleCentres.Any(y => HasHole(across, along, x, y)));
    }

    private static bool HasHole(double[] across, double[] along, double x, double y)
    {
        for (int i = 0; i < across.Length; i++)
        {
            if (((across[i] - x) * (across[i] - x)) + ((along[i] - y) * (along[i] - y)) < HoleRadius * HoleRadius)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The coordinates in units of the box.</summary>
    private static double[] AlongAxis(List<NodeAddress> sample, Box box, int axis)
    {
        double length = box.Length(axis);
        double[] positions = new double[sample.Count];
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = (sample[i][axis] - box.Low[axis]) / length;
        }

        return positions;
    }

    private static double[] Diagonal(double[] one, double[] other, int sign)
    {
        double[] positions = new double[one.Length];
        for (int i = 0; i < positions.Length; i++)
        {
            positions[i] = one[i] + (sign * other[i]);
        }

        return positions;
    }

    private static bool HasBand(double[] positions)
    {
        DataRange range = DataRange.Empty.Including(positions);
        if (!(range.High > range.Low))
        {
            return false;
        }

        double binsPerUnit = Bins / (range.High - range.Low);
        ulong empty = ulong.MaxValue;
        foreach (double position in positions)
        {
            empty &= ~(1UL << Math.Min((int)((position - range.Low) * binsPerUnit), Bins - 1));
        }

        // Each pass shortens every run of empty bins by one.
        for (int pass = 1; pass < EmptyBins; pass++)
        {
            empty &= empty >> 1;
        }

        return empty != 0;
    }
}
