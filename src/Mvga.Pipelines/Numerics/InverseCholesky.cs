using System.Runtime.CompilerServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>
/// The upper triangular T with Tᵀ G T = I, which makes columns orthonormal given their Gram matrix G.
/// </summary>
/// <remarks>
/// Only the lower triangle of G is read. A column that is left out gets a zero row and column in T. A singular G gives
/// NaN or infinity.
/// </remarks>
internal static class InverseCholesky
{
    /// <summary>A matrix this small is factored entry by entry, and a larger one by halves.</summary>
    private const int ScalarSize = 12;

    /// <summary>The factor of a whole Gram matrix, in scratch memory.</summary>
    public static Block Of(Block gram, Workers workers, ReadOnlySpan<bool> leftOut = default)
    {
        Block factor = Scratch.Take(gram.Rows, gram.Rows).Clear();
        Extend(factor, gram, leftOut, workers);
        return factor;
    }

    /// <summary>Fills in the last columns of a factor, which must be zero, from the last rows of G.</summary>
    /// <param name="factor">T, whose earlier columns are already known.</param>
    /// <param name="newRows">One row of G for each new column.</param>
    /// <param name="leftOut">Which of the new columns to leave out; empty for none.</param>
    /// <param name="workers">The threads to use.</param>
    public static void Extend(Block factor, Block newRows, ReadOnlySpan<bool> leftOut, Workers workers)
    {
        if (factor.Rows > newRows.Rows)
        {
            Border(factor, newRows, leftOut, workers);
        }
        else if (newRows.Rows > ScalarSize)
        {
            ByHalves(factor, newRows, leftOut, workers);
        }
        else
        {
            ColumnByColumn(factor, newRows, leftOut);
        }
    }

    /// <summary>G⁻¹ × column, which is T Tᵀ × column.</summary>
    public static Block Solve(Block factor, Block column) => Expand(factor, Whiten(factor, column));

    /// <summary>Tᵀ × column.</summary>
    public static Block Whiten(Block factor, Block column) =>
        column.High.AsRow().TimesUpper(factor, Workers.Serial).Transposed();

    /// <summary>T × columns.</summary>
    public static Block Expand(Block factor, Block columns) =>
        Dense.MultiplyUpper(Scratch.Take(columns.Rows, columns.Columns), factor, columns, Into.Replace, Workers.Serial);

    private static void Border(Block factor, Block newRows, ReadOnlySpan<bool> leftOut, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        int added = newRows.Rows;
        int known = factor.Rows - added;
        Block earlier = factor.Slice(0, known, 0, known);
        Block border = factor.Slice(0, known, known, added);
        Block corner = factor.Slice(known, added, known, added);

        // E = T₁₁ᵀ G₁₂ is what the new columns share with the old.
        Block sharedRows = newRows.ColumnRange(0, known).TimesUpper(earlier, workers);
        Block shared = sharedRows.Transposed();

        // T₂₂ is the factor of the Schur complement G₂₂ − Eᵀ E.
        Block complement = newRows.ColumnRange(known, added).Copy();
        if (added > ScalarSize)
        {
            Dense.SubtractLower(complement, sharedRows, shared, workers);
        }
        else
        {
            Product.Apply(complement, sharedRows, shared, Into.Subtract);
        }

        Extend(corner, complement, leftOut, workers);

        // T₁₂ = −T₁₁ E T₂₂.
        Dense.MultiplyUpper(border, earlier, shared.TimesUpper(corner, workers), Into.Subtract, workers);
    }

    private static void ByHalves(Block factor, Block gram, ReadOnlySpan<bool> leftOut, Workers workers)
    {
        int half = Tuning.Padded(gram.Rows) / 2;
        ReadOnlySpan<bool> leftOutOfFirst = leftOut.IsEmpty ? [] : leftOut[..half];
        ReadOnlySpan<bool> leftOutOfSecond = leftOut.IsEmpty ? [] : leftOut[half..];
        Extend(factor.Slice(0, half, 0, half), gram.Slice(0, half, 0, half), leftOutOfFirst, workers);
        Border(factor, gram.RowRange(half, gram.Rows - half), leftOutOfSecond, workers);
    }

    /// <summary>Gram–Schmidt on the unit vectors, in the inner product G.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ColumnByColumn(Block factor, Block gram, ReadOnlySpan<bool> leftOut)
    {
        for (int j = 0; j < gram.Rows; j++)
        {
            if (!leftOut.IsEmpty && leftOut[j])
            {
                continue;
            }

            Span<double> column = factor.Column(j);
            double remainingSquare = gram[j, j];
            for (int k = 0; k < j; k++)
            {
                ReadOnlySpan<double> earlier = factor.Column(k)[..(k + 1)];
                double shared = 0;
                for (int i = 0; i < earlier.Length; i++)
                {
                    shared += earlier[i] * gram[j, i];
                }

                remainingSquare -= shared * shared;
                for (int i = 0; i < earlier.Length; i++)
                {
                    column[i] -= shared * earlier[i];
                }
            }

            column[j] = 1;
            double scale = 1 / Math.Sqrt(remainingSquare);
            for (int i = 0; i <= j; i++)
            {
                column[i] *= scale;
            }
        }
    }
}
