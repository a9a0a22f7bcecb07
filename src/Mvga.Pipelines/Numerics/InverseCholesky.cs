using System.Runtime.CompilerServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>The upper triangular T with Tᵀ G T = I, which makes columns orthonormal given their Gram matrix G.</summary>
/// <remarks>Only the lower triangle of G is read. A column that is left out gets a zero row and column in T. A singular G gives NaN or infinity.</remarks>
internal static class InverseCholesky
{
    private const int ScalarSize = 12;

    /// <summary>The factor of a whole Gram matrix, in scratch memory.</summary>
    public static Block Of(Block gram, Workers workers, ReadOnlySpan<bool> leftOut = default)
    {
        Block factor = Scratch.Take(gram.Rows, gram.Rows).Clear();
        Extend(factor, gram, leftOut, workers);
        return factor;
    }

    /// <summary>Fills in the last columns of a factor, which must be zero, given the last rows of the Gram matrix.</summary>
    /// <param name="factor">T, whose earlier columns are already known.</param>
    /// <param name="newRows">One row of G for each new column.</param>
    /// <param name="leftOut">Which of the new columns to leave out; empty for none.</param>
    /// <param name="workers">The threads to use.</param>
    public static void Extend(Block factor, Block newRows, ReadOnlySpan<bool> leftOut, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        int added = newRows.Rows,
            known = factor.Rows - added;
        Block corner = factor.Slice(known, added, known, added);
        if (known > 0)
        {
            // E = T₁₁ᵀ G₁₂ is what the new columns share with the old; T₂₂ whitens the rest, and T₁₂ = −T₁₁ E T₂₂.
            Block earlier = factor.Slice(0, known, 0, known);
            Block sharedRows = newRows.ColumnRange(0, known).TimesUpper(earlier, workers),
                shared = sharedRows.Transposed();
            Extend(
                corner,
                Dense.Multiply(newRows.ColumnRange(known, added).Copy(), sharedRows, shared, Into.Subtract, workers),
                leftOut,
                workers
            );
            Dense.MultiplyUpper(
                factor.Slice(0, known, known, added),
                earlier,
                shared.TimesUpper(corner, workers),
                Into.Subtract,
                workers
            );
        }
        else if (added > ScalarSize)
        {
            int half = (added + 7) / 8 * 4;
            Extend(
                factor.Slice(0, half, 0, half),
                newRows.Slice(0, half, 0, half),
                leftOut.IsEmpty ? [] : leftOut[..half],
                workers
            );
            Extend(factor, newRows.RowRange(half, added - half), leftOut.IsEmpty ? [] : leftOut[half..], workers);
        }
        else
        {
            ColumnByColumn(corner, newRows, leftOut);
        }
    }

    /// <summary>An estimate of the condition number of the columns that have this symmetric Gram matrix and this factor.</summary>
    public static double Conditioning(Block gram, Block factor)
    {
        const int Iterations = 4;
        using Scratch.Scope scope = Scratch.Open();
        Block growing = Dense.Probe(gram.Rows),
            shrinking = Dense.Probe(gram.Rows);
        double largest = 0,
            inverseSmallest = 0;
        for (int iteration = 0; iteration < Iterations; iteration++)
        {
            for (int i = 0; i < gram.Rows; i++)
            {
                growing[i, 0] = factor[i, i] == 0 ? 0 : growing[i, 0];
            }

            (growing, largest) = Normalized(gram.Times(growing, Workers.Serial));
            (shrinking, inverseSmallest) = Normalized(Solve(factor, shrinking));
        }

        return Math.Sqrt(largest * inverseSmallest);
    }

    /// <summary>G⁻¹ × column, which is T Tᵀ × column.</summary>
    public static Block Solve(Block factor, Block column) => Expand(factor, Whiten(factor, column));

    /// <summary>Tᵀ × column.</summary>
    public static Block Whiten(Block factor, Block column) =>
        column.High.AsRow().TimesUpper(factor, Workers.Serial).Transposed();

    /// <summary>T × columns.</summary>
    public static Block Expand(Block factor, Block columns) =>
        Dense.MultiplyUpper(Scratch.Take(columns.Rows, columns.Columns), factor, columns, Into.Replace, Workers.Serial);

    private static (Block Unit, double Norm) Normalized(Block column)
    {
        double norm = column.Norm();
        return (column.Scale(1 / norm), norm);
    }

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
            double remaining = gram[j, j];
            for (int k = 0; k < j; k++)
            {
                ReadOnlySpan<double> earlier = factor.Column(k)[..(k + 1)];
                double shared = 0;
                for (int i = 0; i < earlier.Length; i++)
                {
                    shared += earlier[i] * gram[j, i];
                }

                remaining -= shared * shared;
                for (int i = 0; i < earlier.Length; i++)
                {
                    column[i] -= shared * earlier[i];
                }
            }

            column[j] = 1;
            double scale = 1 / Math.Sqrt(remaining);
            for (int i = 0; i <= j; i++)
            {
                column[i] *= scale;
            }
        }
    }
}
