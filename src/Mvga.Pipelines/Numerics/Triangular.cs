using System.Runtime.CompilerServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>Substitution with a square, upper triangular R, which is backward stable at any condition number.</summary>
/// <remarks>
/// A zero on the diagonal marks an unknown that was left out. It is set to 0, and its equation is ignored.
/// </remarks>
internal static class Triangular
{
    /// <summary>A triangle this small is solved entry by entry, and a larger one by halves.</summary>
    private const int ScalarSize = 8;

    /// <summary>Overwrites the columns by R⁻¹ × columns, and returns them.</summary>
    public static Block Solve(Block upper, Block columns, Workers workers)
    {
        ForPanels(upper, columns, workers, (first, count) => Backward(upper, columns.High.ColumnRange(first, count)));
        return columns;
    }

    /// <summary>Overwrites the columns by R⁻ᵀ × columns, and returns them.</summary>
    public static Block SolveTransposed(Block upper, Block columns, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block lower = upper.Transposed();
        ForPanels(upper, columns, workers, (first, count) => Forward(lower, columns.High.ColumnRange(first, count)));
        return columns;
    }

    /// <summary>R⁻¹, in scratch memory, with a zero row and column for each unknown that was left out.</summary>
    public static Block Inverse(Block upper, Workers workers)
    {
        Block inverse = Dense.Identity(upper.Rows);
        ForPanels(upper, inverse, workers, SolvePanel);
        return inverse;

        void SolvePanel(int first, int count)
        {
            int end = first + count;
            Backward(upper.Slice(0, end, 0, end), inverse.Slice(0, end, first, count));
        }
    }

    private static void ForPanels(Block upper, Block columns, Workers workers, Action<int, int> body)
    {
        Dispatch.RequireShapes(upper.Rows == upper.Columns && upper.Rows == columns.Rows);
        double work = 0.5 * upper.Rows * upper.Rows * columns.Columns;
        workers.ForPanels(columns.Columns, work, body);
    }

    private static void Backward(Block upper, Block columns)
    {
        if (upper.Rows <= ScalarSize)
        {
            BackwardByEntries(upper, columns);
            return;
        }

        int half = Tuning.Padded(upper.Rows / 2);
        int rest = upper.Rows - half;
        Block top = columns.RowRange(0, half);
        Block bottom = columns.RowRange(half, rest);
        Backward(upper.Slice(half, rest, half, rest), bottom);
        Product.Apply(top, upper.Slice(0, half, half, rest), bottom, Into.Subtract);
        Backward(upper.Slice(0, half, 0, half), top);
    }

    private static void Forward(Block lower, Block columns)
    {
        if (lower.Rows <= ScalarSize)
        {
            ForwardByEntries(lower, columns);
            return;
        }

        int half = Tuning.Padded(lower.Rows / 2);
        int rest = lower.Rows - half;
        Block top = columns.RowRange(0, half);
        Block bottom = columns.RowRange(half, rest);
        Forward(lower.Slice(0, half, 0, half), top);
        Product.Apply(bottom, lower.Slice(half, rest, 0, half), top, Into.Subtract);
        Forward(lower.Slice(half, rest, half, rest), bottom);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BackwardByEntries(Block upper, Block columns)
    {
        for (int column = 0; column < columns.Columns; column++)
        {
            Span<double> x = columns.Column(column);
            for (int j = x.Length - 1; j >= 0; j--)
            {
                ReadOnlySpan<double> entries = upper.Column(j);
                x[j] = entries[j] == 0 ? 0 : x[j] / entries[j];
                for (int i = 0; i < j; i++)
                {
                    x[i] -= entries[i] * x[j];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ForwardByEntries(Block lower, Block columns)
    {
        for (int column = 0; column < columns.Columns; column++)
        {
            Span<double> x = columns.Column(column);
            for (int j = 0; j < x.Length; j++)
            {
                ReadOnlySpan<double> entries = lower.Column(j);
                x[j] = entries[j] == 0 ? 0 : x[j] / entries[j];
                for (int i = j + 1; i < x.Length; i++)
                {
                    x[i] -= entries[i] * x[j];
                }
            }
        }
    }
}
