using System.Runtime.CompilerServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

// Products of full, triangular and symmetric matrices. Each is cut into calls of the one Product kernel.
internal static partial class Dense
{
    /// <summary>A triangle is covered by panels this wide. Wider ones multiply more of its zeros.</summary>
    private const int TrianglePanel = Tuning.Panel / 2;

    /// <summary>
    /// The entries of a right factor that stay in the second-level cache while every strip meets them.
    /// </summary>
    private const int CachedEntries = 48 * 1024;

    public static Block Times(this Block left, Block right, Workers workers) =>
        Multiply(Scratch.Take(left.Rows, right.Columns), left, right, Into.Replace, workers);

    /// <summary>Writes left × right into the target, and returns that.</summary>
    public static Block Multiply(Block target, Block left, Block right, Into into, Workers workers)
    {
        double work = (double)target.Rows * target.Columns * left.Columns;
        if (work < Tuning.ParallelWork)
        {
            Product.Apply(target, left, right, into);
        }
        else
        {
            MultiplyInPanels(target, left, right, into, work, workers);
        }

        return target;
    }

    /// <summary>left × upper, skipping the zeros below the diagonal of <paramref name="upper"/>.</summary>
    public static Block TimesUpper(this Block left, Block upper, Workers workers) =>
        TimesUpper(Scratch.Take(left.Rows, upper.Columns), left, upper, workers);

    /// <summary>Writes left × upper into the target. On one thread it allocates nothing.</summary>
    public static Block TimesUpper(Block target, Block left, Block upper, Workers workers)
    {
        double work = 0.5 * left.Rows * upper.Rows * upper.Columns;
        if (workers == Workers.Serial || work < Tuning.ParallelWork)
        {
            TimesUpperColumns(target, left, upper, 0, upper.Columns);
        }
        else
        {
            TimesUpperInPanels(target, left, upper, work, workers);
        }

        return target;
    }

    /// <summary>Writes upper × right into the target, skipping the zeros below the diagonal.</summary>
    public static Block MultiplyUpper(Block target, Block upper, Block right, Into into, Workers workers)
    {
        if (upper.Rows <= Tuning.Panel)
        {
            return Multiply(target, upper, right, into, workers);
        }

        MultiplyUpperInPanels(target, upper, right, into, workers);
        return target;
    }

    /// <summary>
    /// Adds left × right to the entries of the target that lie at most <paramref name="above"/> columns right of the
    /// diagonal. Others may change too.
    /// </summary>
    public static void AddLower(Block target, Block left, Block right, int above = 0) =>
        MultiplyLower(target, left, right, Into.Add, above);

    /// <summary>Subtracts left × right from the lower triangle of the target. Other entries may change too.</summary>
    public static Block SubtractLower(Block target, Block left, Block right, Workers workers)
    {
        double work = 0.5 * target.Rows * target.Columns * left.Columns;
        workers.ForPanels(target.Rows, work, (first, count) =>
            MultiplyLower(target.RowRange(first, count), left.RowRange(first, count), right, Into.Subtract, first)
        );
        return target;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyLower(Block target, Block left, Block right, Into into, int above)
    {
        int cachedPanels = Math.Max(1, CachedEntries / Tuning.Panel / Math.Max(1, right.Rows));
        int width = cachedPanels * Tuning.Panel;
        for (int column = 0; column < target.Columns; column += width)
        {
            int count = Math.Min(width, target.Columns - column);
            MultiplyStrips(
                target.ColumnRange(column, count),
                left,
                right.ColumnRange(column, count),
                into,
                above - column
            );
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyStrips(Block target, Block left, Block right, Into into, int above)
    {
        // A short strip is slow, so it comes first, where the triangle is narrow.
        int first = 0;
        for (int end = ((target.Rows - 1) % Tuning.Strip) + 1; first < target.Rows; end += Tuning.Strip)
        {
            // A strip ends in a staircase: each vector of its rows reaches one step further than the one above.
            int done = 0;
            for (int row = first; row < end; row += Tuning.Line)
            {
                int reach = Math.Clamp(Math.Min(row + Tuning.Line, end) + above, 0, target.Columns);
                Block step = target.Slice(row, end - row, done, reach - done);
                Product.Apply(step, left.RowRange(row, step.Rows), right.ColumnRange(done, step.Columns), into);
                done = reach;
            }

            first = end;
        }
    }

    // These three are methods of their own, since the callers would allocate the closures even for a small product.
    private static void MultiplyInPanels(
        Block target,
        Block left,
        Block right,
        Into into,
        double work,
        Workers workers
    ) =>
        workers.ForPanels(target.Rows, work, (first, count) =>
            Product.Apply(target.RowRange(first, count), left.RowRange(first, count), right, into)
        );

    private static void MultiplyUpperInPanels(Block target, Block upper, Block right, Into into, Workers workers)
    {
        int size = upper.Rows;
        void MultiplyRows(int first, int count)
        {
            Block nonzero = upper.Slice(first, count, first, size - first);
            Product.Apply(target.RowRange(first, count), nonzero, right.RowRange(first, size - first), into);
        }

        workers.ForPanels(size, 0.5 * size * size * right.Columns, MultiplyRows);
    }

    private static void TimesUpperInPanels(Block target, Block left, Block upper, double work, Workers workers) =>
        workers.ForPanels(upper.Columns, work, (first, count) =>
            TimesUpperColumns(target, left, upper, first, first + count)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TimesUpperColumns(Block target, Block left, Block upper, int start, int end)
    {
        for (int first = start; first < end; first += TrianglePanel)
        {
            int count = Math.Min(TrianglePanel, end - first);
            Block nonzero = upper.Slice(0, first + count, first, count);
            Product.Apply(target.ColumnRange(first, count), left.ColumnRange(0, nonzero.Rows), nonzero, Into.Replace);
        }
    }
}
