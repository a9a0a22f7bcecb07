using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>The affine coordinates u = (x − center) W by which the recurrence multiplies. Derivatives stay along the user's axes.</summary>
/// <param name="Center">The user's coordinates of u = 0.</param>
/// <param name="Matrix">W: the entry at (axis, a) is the slope of uₐ along that axis.</param>
internal sealed record Frame(double[] Center, Block Matrix)
{
    public int Dimension => Center.Length;

    /// <summary>The user's own coordinates.</summary>
    public static Frame Identity(int dimension)
    {
        using Scratch.Scope scope = Scratch.Open();
        return new Frame(new double[dimension], Dense.Identity(dimension).Keep());
    }

    /// <summary>The coordinates of some consecutive nodes, one node to a row, in scratch memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Block Map(Nodes nodes, int first, int count, bool extended)
    {
        Block offsets = Scratch.Take(count, Dimension, extended);
        for (int axis = 0; axis < Dimension; axis++)
        {
            Subtract(nodes.Columns[axis].AsSpan(first, count), axis, offsets);
        }

        return Turn(offsets);
    }

    public Block Map(ReadOnlySpan<double> point, bool extended)
    {
        Block offsets = Scratch.Take(1, Dimension, extended);
        for (int axis = 0; axis < Dimension; axis++)
        {
            Subtract(point.Slice(axis, 1), axis, offsets);
        }

        return Turn(offsets);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(ReadOnlySpan<double> coordinates, int axis, Block offsets)
    {
        double center = Center[axis];
        Span<double> high = offsets.Column(axis);
        for (int node = 0; node < high.Length; node++)
        {
            high[node] = coordinates[node] - center;
        }

        for (int node = 0; offsets.IsExtended && node < high.Length; node++)
        {
            // Knuth's two-sum: what the subtraction rounded away.
            double centerPart = high[node] - coordinates[node];
            offsets.Low[node, axis] = coordinates[node] - (high[node] - centerPart) - (center + centerPart);
        }
    }

    private Block Turn(Block offsets)
    {
        Block turned = Scratch.Take(offsets.Rows, Dimension, offsets.IsExtended);
        Product.Apply(turned, offsets, Matrix, Into.Replace);
        return turned;
    }
}
