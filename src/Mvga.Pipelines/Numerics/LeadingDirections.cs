using System.Runtime.CompilerServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>Orthonormal combinations of redundant vectors W, found from their Gram matrix M = WᵀW.</summary>
/// <remarks>
/// Pivoted Cholesky gives M ≈ L Lᵀ, so W ≈ Q Lᵀ, and V = L (LᵀL)⁻¹ is the smallest V with W V = Q. It spans the leading
/// singular directions, and so averages out the errors in W just as they would, without an eigenvalue problem.
/// </remarks>
/// <param name="Combinations">V: one column for each direction found.</param>
/// <param name="Loadings">L, or empty if the vectors were independent and nothing is left over.</param>
/// <param name="Weakest">The length of the shortest direction that was taken.</param>
internal readonly record struct LeadingDirections(Block Combinations, Block Loadings, double Weakest)
{
    public int Count => Combinations.Columns;

    /// <summary>Finds up to <paramref name="most"/> directions that are longer than <paramref name="floor"/>.</summary>
    public static LeadingDirections Of(Block gram, int most, double floor, Workers workers)
    {
        if (most == gram.Rows)
        {
            // With no redundancy the vectors keep their order, which the paper's choice of parents relies on.
            Block factor = InverseCholesky.Of(gram, workers);
            double weakest = 1 / factor.Largest();
            if (weakest > floor)
            {
                return new LeadingDirections(factor, default, weakest);
            }
        }

        (Block loadings, double pivot) = PivotedCholesky(gram, most, floor);
        Block whitening = InverseCholesky.Of(loadings.Transposed().Times(loadings, workers), workers);
        return new LeadingDirections(
            loadings.TimesUpper(whitening, workers).Times(whitening.Transposed(), workers),
            loadings,
            pivot
        );
    }

    /// <summary>I − V Lᵀ: the combinations that leave of each vector what the directions did not take.</summary>
    public Block Complement(Workers workers) =>
        Count == Combinations.Rows
            ? Scratch.Take(Count, Count).Clear()
            : Dense.Multiply(
                Dense.Identity(Combinations.Rows),
                Combinations,
                Loadings.Transposed(),
                Into.Subtract,
                workers
            );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Block Loadings, double LastPivot) PivotedCholesky(Block gram, int most, double floor)
    {
        int size = gram.Rows,
            found = 0;
        Block loadings = Scratch.Take(size, most),
            pivotRow = Scratch.Take(most, 1);
        Span<double> remaining = Scratch.Take(size, 1).Column(0);
        for (int i = 0; i < size; i++)
        {
            remaining[i] = gram[i, i];
        }

        double lastPivot = double.PositiveInfinity;
        for (; found < most; found++)
        {
            int pivot = 0;
            for (int i = 1; i < size; i++)
            {
                pivot = remaining[i] > remaining[pivot] ? i : pivot;
            }

            if (!(remaining[pivot] > floor * floor))
            {
                break;
            }

            lastPivot = Math.Sqrt(remaining[pivot]);
            Block column = loadings.ColumnRange(found, 1);
            gram.Column(pivot).CopyTo(column.Column(0));
            Transposition.Apply(pivotRow.RowRange(0, found), loadings.Slice(pivot, 1, 0, found));
            Product.Apply(column, loadings.ColumnRange(0, found), pivotRow.RowRange(0, found), Into.Subtract);
            Span<double> entries = column.Column(0);
            for (int i = 0; i < size; i++)
            {
                entries[i] /= lastPivot;
                remaining[i] -= entries[i] * entries[i];
            }

            remaining[pivot] = 0;
        }

        return (loadings.ColumnRange(0, found), lastPivot);
    }
}
