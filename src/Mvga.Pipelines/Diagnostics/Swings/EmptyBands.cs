using Mvga.Bases;
using Mvga.Bases.Tiles;

namespace Mvga.Diagnostics.Swings;

/// <summary>Tells, at far less than the cost of a fit, whether a wide gap parts some nodes in two.</summary>
/// <remarks>It projects a sample onto the axes and their diagonals, and looks for a run of empty bins.</remarks>
internal static class EmptyBands
{
    private const int SampleSize = 256;

    /// <summary>One bit of a mask for each.</summary>
    private const int Bins = 64;

    /// <summary>This many in a row are a band. The tail of a normal sample seldom leaves as many.</summary>
    private const int EmptyBins = 11;

    /// <summary>In more variables than this the diagonals are too many.</summary>
    private const int MostWithDiagonals = 3;

    /// <param name="layout">The nodes.</param>
    /// <param name="box">Their range.</param>
    /// <param name="landmarks">Nodes that no sample may miss.</param>
    public static bool Exist(RowLayout layout, Box box, List<NodeAddress> landmarks)
    {
        List<NodeAddress> sample = [.. landmarks];
        foreach (NodeGroup group in layout.Groups)
        {
            foreach (int node in StratifiedSample.Of(group.Nodes.Count, SampleSize))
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

        return false;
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
