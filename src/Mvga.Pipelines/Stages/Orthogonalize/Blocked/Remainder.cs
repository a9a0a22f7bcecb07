using Mvga.Bases.Arnoldi;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Blocked;

/// <summary>What is left of a level's candidates as members are projected out of them.</summary>
/// <remarks>Only coefficients change here; no node is visited. Results live in scratch memory.</remarks>
internal static class Remainder
{
    /// <summary>The candidates themselves, each times a factor.</summary>
    public static RecurrenceStep Of(
        CandidateGroup[] groups,
        int windowStart,
        ReadOnlySpan<double> factors,
        bool extended
    )
    {
        Block mix = Scratch.Take(factors.Length, factors.Length, extended).Clear();
        for (int i = 0; i < factors.Length; i++)
        {
            mix[i, i] = factors[i];
        }

        return new RecurrenceStep(groups, windowStart, mix);
    }

    /// <summary>Block Gram–Schmidt: subtracts the projections on a window of members.</summary>
    /// <param name="polynomials">W.</param>
    /// <param name="products">Those of W. Their Gram matrix is overwritten with that of the result.</param>
    /// <param name="factor">The T that makes the window orthonormal.</param>
    /// <param name="workers">The threads to use.</param>
    public static RecurrenceStep ProjectOut(
        this RecurrenceStep polynomials,
        InnerProducts products,
        Block factor,
        Workers workers
    )
    {
        // H = Aᵀ L W holds the components along the orthonormal window. By Pythagoras, Hᵀ H leaves the Gram matrix.
        Block componentRows = products.WithWindow.TimesUpper(factor, workers);
        Block components = componentRows.Transposed();
        Dense.Multiply(products.Gram, componentRows, components, Into.Subtract, workers);

        // The window may have grown since the polynomials were formed.
        int windowSize = Math.Max(factor.Rows, polynomials.WindowSize);
        Block mix = Scratch
            .Take(windowSize + polynomials.CandidateCount, polynomials.Count, polynomials.Mix.IsExtended)
            .Clear();
        RecurrenceStep result = polynomials.With(mix);
        RowScaling.Apply(mix.RowRange(0, polynomials.WindowSize), polynomials.OnWindow, 1, [], Into.Replace);
        RowScaling.Apply(result.OnCandidates, polynomials.OnCandidates, 1, [], Into.Replace);

        // In terms of the members themselves, the projections are T H.
        Block projections = Dense.MultiplyUpper(
            Scratch.Take(factor.Rows, polynomials.Count),
            factor,
            components,
            Into.Replace,
            workers
        );
        RowScaling.Apply(mix.RowRange(0, factor.Rows), projections, 1, [], Into.Subtract);
        return result;
    }

    /// <summary>New polynomials, one for each column of combinations.</summary>
    public static RecurrenceStep Combined(this RecurrenceStep polynomials, Block combinations, Workers workers)
    {
        Block mix = Scratch.Take(polynomials.Mix.Rows, combinations.Columns, polynomials.Mix.IsExtended);
        return polynomials.With(Dense.Multiply(mix, polynomials.Mix, combinations, Into.Replace, workers));
    }
}
