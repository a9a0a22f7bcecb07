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
        ForPanels(upper, columns, workers, (first, count) =>
            Substitute(upper, columns.High.ColumnRange(first, count), isLower: false)
        );
        return columns;
    }

    /// <summary>Overwrites the columns by R⁻ᵀ × columns, and returns them.</summary>
    public static Block SolveTransposed(Block upper, Block columns, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block lower = upper.Transposed();
        ForPanels(upper, columns, workers, (first, count) =>
            Substitute(lower, columns.High.ColumnRange(first, count), isLower: true)
        );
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
            Substitute(upper.Slice(0, end, 0, end), inverse.Slice(0, end, first, count), isLower: false);
        }
    }

    private static void ForPanels(Block upper, Block columns, Workers workers, Action<int, int> body)
    {
        Dispatch.RequireShapes(upper.Rows == upper.Columns && upper.Rows == columns.Rows);
        double work = 0.5 * upper.Rows * upper.Rows * columns.Columns;
        workers.ForPanels(columns.Columns, work, body);
    }

    /// <summary>Forward with a lower triangle and backward with an upper one, by halves.</summary>
    private static void Substitute(Block triangle, Block columns, bool isLower)
    {
        if (triangle.Rows <= ScalarSize)
        {
            SubstituteByEntries(triangle, columns, isLower);
            return;
        }

        int half = Tuning.Padded(triangle.Rows / 2);
        (int first, int firstCount) = isLower ? (0, half) : (half, triangle.Rows - half);
        (int second, int secondCount) = (isLower ? half : 0, triangle.Rows - firstCount);
        Block solved = columns.RowRange(first, firstCount);
        Block rest = columns.RowRange(second, secondCount);
        Substitute(triangle.Slice(first, firstCount, first, firstCount), solved, isLower);
        Product.Apply(rest, triangle.Slice(second, secondCount, first, firstCount), solved, Into.Subtract);
        Substitute(triangle.Slice(second, secondCount, second, secondCount), rest, isLower);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SubstituteByEntries(Block triangle, Block columns, bool isLower)
    {
        for (int column = 0; column < columns.Columns; column++)
        {
            Span<double> x = columns.Column(column);
            for (int step = 0; step < x.Length; step++)
            {
                int j = isLower ? step : x.Length - 1 - step;
                ReadOnlySpan<double> entries = triangle.Column(j);
                x[j] = entries[j] == 0 ? 0 : x[j] / entries[j];
                (int start, int end) = isLower ? (j + 1, x.Length) : (0, j);
                for (int i = start; i < end; i++)
                {
                    x[i] -= entries[i] * x[j];
                }
            }
        }
    }
}
