using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Blocked;

/// <summary>The inner products of some polynomials with a window of members, and with each other.</summary>
/// <param name="WithWindow">One row for each polynomial.</param>
/// <param name="Gram">Symmetric.</param>
/// <param name="TermSquares">
/// For raw candidates under derivatives, the squared norm that each would have if the terms of an operator could not
/// cancel. Otherwise empty.
/// </param>
internal readonly record struct InnerProducts(Block WithWindow, Block Gram, Block TermSquares)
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

    /// <summary>
    /// Turns these into the inner products of the polynomials after each is multiplied by its factor.
    /// </summary>
    public void Rescale(ReadOnlySpan<double> factors)
    {
        RowScaling.Apply(WithWindow, WithWindow, 1, factors, Into.Replace);
        for (int i = 0; i < Gram.Columns; i++)
        {
            Block column = Gram.ColumnRange(i, 1);
            RowScaling.Apply(column, column, factors[i], factors, Into.Replace);
        }
    }
}
