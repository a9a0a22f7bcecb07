using System.Runtime.CompilerServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>Orthonormal combinations of redundant vectors W, found from their Gram matrix M = WᵀW.</summary>
/// <remarks>
/// Pivoted Cholesky gives M ≈ C Cᵀ, so W ≈ Q Cᵀ, and V = C (CᵀC)⁻¹ is the smallest V with W V = Q. It spans the
/// leading singular directions, and so averages out the errors in W just as they would, without an eigenvalue problem.
/// </remarks>
/// <param name="Combinations">V: one column for each direction found.</param>
/// <param name="Loadings">C, or empty if the vectors were independent and nothing is left over.</param>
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

        (Block loadings, double lastPivot) = PivotedCholesky(gram, most, floor);

        // With T the inverse Cholesky factor of CᵀC, V = C T Tᵀ.
        Block loadingsGram = loadings.Transposed().Times(loadings, workers);
        Block whitening = InverseCholesky.Of(loadingsGram, workers);
        Block combinations = loadings.TimesUpper(whitening, workers).Times(whitening.Transposed(), workers);
        return new LeadingDirections(combinations, loadings, lastPivot);
    }

    /// <summary>I − V Cᵀ: the combinations that leave of each vector what the directions did not take.</summary>
    public Block Complement(Workers workers)
    {
        int vectors = Combinations.Rows;
        if (Count == vectors)
        {
            return Scratch.Take(vectors, vectors).Clear();
        }

        return Dense.Multiply(Dense.Identity(vectors), Combinations, Loadings.Transposed(), Into.Subtract, workers);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Block Loadings, double LastPivot) PivotedCholesky(Block gram, int most, double floor)
    {
        int size = gram.Rows;
        Block loadings = Scratch.Take(size, most);
        Block pivotRow = Scratch.Take(most, 1);
        Span<double> remainingSquares = Scratch.Take(size, 1).Column(0);
        for (int i = 0; i < size; i++)
        {
            remainingSquares[i] = gram[i, i];
        }

        double lastPivot = double.PositiveInfinity;
        for (int found = 0; found < most; found++)
        {
            // The next direction is that of the vector which has most left.
            Block earlier = loadings.ColumnRange(0, found);
            int pivot = IndexOfLargest(remainingSquares);
            if (!(remainingSquares[pivot] > floor * floor))
            {
                return (earlier, lastPivot);
            }

            // Its column of M, less what the earlier directions explain.
            Block column = loadings.ColumnRange(found, 1);
            Span<double> entries = column.Column(0);
            gram.Column(pivot).CopyTo(entries);
            Transposition.Apply(pivotRow.RowRange(0, found), earlier.RowRange(pivot, 1));
            Product.Apply(column, earlier, pivotRow.RowRange(0, found), Into.Subtract);

            lastPivot = Math.Sqrt(remainingSquares[pivot]);
            for (int i = 0; i < size; i++)
            {
                entries[i] /= lastPivot;
                remainingSquares[i] -= entries[i] * entries[i];
            }

            remainingSquares[pivot] = 0;
        }

        return (loadings, lastPivot);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOfLargest(ReadOnlySpan<double> values)
    {
        int largest = 0;
        for (int i = 1; i < values.Length; i++)
        {
            if (values[i] > values[largest])
            {
                largest = i;
            }
        }

        return largest;
    }
}
