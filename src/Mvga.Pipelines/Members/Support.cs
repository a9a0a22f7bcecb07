using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>Where the nodes were, in the little that a model needs to tell interpolation from extrapolation.</summary>
/// <param name="Box">The range of the nodes.</param>
/// <param name="LargestReach">The largest <see cref="Reach"/> at any node.</param>
internal sealed record Support(Box Box, double LargestReach)
{
    /// <summary>For each node, the sum of the squared values of the members that L sees, in units of the constant member: the reciprocal of the Christoffel function.</summary>
    public static Block Reach(Block values, ReadOnlySpan<bool> isSilent, double start)
    {
        // Under extreme weights the plain squares would overflow.
        if (Math.Abs(Math.ILogB(start)) > 200)
        {
            (values, start) = (values.Copy().Scale(1 / start), 1);
        }

        Block reach = Scratch.Take(values.Rows, 1).Clear();
        for (int first = 0; first < values.Columns; first++)
        {
            int count = isSilent[first..].IndexOf(true) is var found and >= 0 ? found : values.Columns - first;
            RowScaling.Apply(reach, values.ColumnRange(first, count).RowSquares(), 1 / (start * start), [], Into.Add);
            first += count;
        }

        return reach;
    }
}
