using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>The inner products of some polynomials with a window of members, and with each other.</summary>
/// <param name="WithWindow">One row for each polynomial.</param>
/// <param name="Gram">Symmetric.</param>
/// <param name="Sizes">For raw candidates, the norm that each would have if the terms of an operator could not cancel.</param>
internal readonly record struct Overlap(Block WithWindow, Block Gram, Block Sizes)
{
    public double LargestNorm
    {
        get
        {
            double largest = 0;
            for (int i = 0; i < Gram.Rows; i++)
            {
                largest = Math.Max(largest, Gram[i, i]);
            }

            return Math.Sqrt(largest);
        }
    }

    /// <summary>Turns these into the inner products of the polynomials after each is multiplied by its factor.</summary>
    public void Rescale(ReadOnlySpan<double> factors)
    {
        RowScaling.Apply(WithWindow, WithWindow, 1, factors, Into.Replace);
        for (int column = 0; column < Gram.Columns; column++)
        {
            RowScaling.Apply(
                Gram.ColumnRange(column, 1),
                Gram.ColumnRange(column, 1),
                factors[column],
                factors,
                Into.Replace
            );
        }
    }
}

/// <summary>What is left of a level's candidates as members are projected out of them. Only coefficients change here; no node is visited.</summary>
internal static class Remainder
{
    /// <summary>The candidates themselves, each times a factor.</summary>
    public static Step Of(Run[] runs, int windowStart, ReadOnlySpan<double> factors)
    {
        Block mix = Scratch.Take(factors.Length, factors.Length).Clear();
        for (int i = 0; i < factors.Length; i++)
        {
            mix[i, i] = factors[i];
        }

        return new Step(runs, windowStart, mix);
    }

    /// <summary>Subtracts the projections on a window, given the factor T that makes it orthonormal. The overlap's Gram matrix becomes that of the result.</summary>
    public static Step ProjectOut(this Step polynomials, Overlap overlap, Block factor, Workers workers)
    {
        Block sharedRows = overlap.WithWindow.TimesUpper(factor, workers),
            shared = sharedRows.Transposed();
        Dense.Multiply(overlap.Gram, sharedRows, shared, Into.Subtract, workers);
        Step result = polynomials.With(
            Scratch.Take(Math.Max(factor.Rows, polynomials.Window) + polynomials.Candidates, polynomials.Count).Clear()
        );
        RowScaling.Apply(result.OnWindow.RowRange(0, polynomials.Window), polynomials.OnWindow, 1, [], Into.Replace);
        RowScaling.Apply(result.OnCandidates, polynomials.OnCandidates, 1, [], Into.Replace);
        Dense.MultiplyUpper(result.OnWindow.RowRange(0, factor.Rows), factor, shared, Into.Subtract, workers);
        return result;
    }

    public static Step Combined(this Step polynomials, Block combinations, Workers workers) =>
        polynomials.With(polynomials.Mix.Times(combinations, workers));
}
