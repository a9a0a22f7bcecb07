using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Arnoldi;

/// <summary>The affine coordinates u = (x − center) F by which the recurrence multiplies.</summary>
/// <remarks>Derivatives stay along the user's axes.</remarks>
/// <param name="Center">The user's coordinates of u = 0.</param>
/// <param name="Matrix">F: the entry at (axis, a) is the slope of uₐ along that axis.</param>
internal sealed record Frame(double[] Center, Block Matrix)
{
    public int Dimension => Center.Length;

    /// <summary>The user's own coordinates.</summary>
    public static Frame Identity(int dimension)
    {
        using Scratch.Scope scope = Scratch.Open();
        return new Frame(new double[dimension], Dense.Identity(dimension).Keep());
    }

    /// <summary>The coordinates of some points, one point to a row, in scratch memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Block Map(Block points, bool extended)
    {
        Block offsets = Scratch.Take(points.Rows, Dimension, extended);
        for (int axis = 0; axis < Dimension; axis++)
        {
            Stacks.WriteOffsets(offsets.ColumnRange(axis, 1), points.ColumnRange(axis, 1), Center[axis]);
        }

        Block coordinates = Scratch.Take(points.Rows, Dimension, extended);
        Product.Apply(coordinates, offsets, Matrix, Into.Replace);
        return coordinates;
    }
}
