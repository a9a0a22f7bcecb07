using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve.Robust;

/// <summary>What the iterations do with a matrix M of many rows.</summary>
internal static class TallMatrix
{
    /// <summary>M x.</summary>
    public static double[] Apply(Block matrix, Block x, Workers workers)
    {
        double[] image = new double[matrix.Rows];
        Dense.Multiply(Block.ColumnOf(image), matrix, x, Into.Replace, workers);
        return image;
    }

    /// <summary>Mᵀ u, as a column in scratch memory.</summary>
    public static Block ApplyTransposed(Block matrix, ReadOnlySpan<double> u) =>
        matrix.IsEmpty ? Scratch.Take(matrix.Columns, 1).Clear() : Folding.Dots(matrix, u);

    /// <summary>The triangular R with Rᵀ R = Mᵀ W M + ridge² I, by Householder QR, which bears any weights.</summary>
    public static Block Factor(Block matrix, double[] weights, double ridge, Workers workers)
    {
        int size = matrix.Columns;
        int rowsAtOnce = HouseholderQr.RowsAtOnce(size);
        double[] roots = Array.ConvertAll(weights, Math.Sqrt);
        var triangle = Block.Zeros(size, size);
        for (int i = 0; i < size; i++)
        {
            triangle[i, i] = ridge;
        }

        for (int first = 0; first < matrix.Rows; first += rowsAtOnce)
        {
            int count = Math.Min(rowsAtOnce, matrix.Rows - first);
            void Write(Block target) =>
                RowScaling.Apply(target, matrix.RowRange(first, count), 1, roots.AsSpan(first, count), Into.Replace);
            triangle = HouseholderQr.Extend(triangle, count, Write, workers);
        }

        return triangle;
    }

    /// <summary>Overwrites a column by (Rᵀ R)⁻¹ times it.</summary>
    public static Block SolveNormal(Block triangle, Block column) =>
        Triangular.Solve(triangle, Triangular.SolveTransposed(triangle, column, Workers.Serial), Workers.Serial);
}
