using System.Numerics;
using System.Runtime.CompilerServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>Algebra on the small matrices, whose sides are at most the size of the basis. Results live in scratch memory.</summary>
/// <remarks>MathNet's managed products run at a twentieth of the kernels' speed, and would take longer than the rest of a fit.</remarks>
internal static class Dense
{
    public static Block Identity(int size)
    {
        Block identity = Scratch.Take(size, size).Clear();
        for (int i = 0; i < size; i++)
        {
            identity[i, i] = 1;
        }

        return identity;
    }

    public static Block Copy(this Block source)
    {
        Block copy = Scratch.Take(source.Rows, source.Columns);
        RowScaling.Apply(copy, source, 1, [], Into.Replace);
        return copy;
    }

    public static Block Transposed(this Block source)
    {
        Block transposed = Scratch.Take(source.Columns, source.Rows);
        Transposition.Apply(transposed, source);
        return transposed;
    }

    /// <summary>The transpose, with rows of zeros added up to <see cref="Tuning.Padded"/>.</summary>
    public static Block TransposedAndPadded(this Block source) => TransposedAndPadded(source, source.ColumnRange(0, 0));

    /// <summary>The transpose of two blocks side by side, with rows of zeros added up to <see cref="Tuning.Padded"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block TransposedAndPadded(Block first, Block second)
    {
        int count = first.Columns + second.Columns;
        Block transposed = Scratch.Take(Tuning.Padded(count), first.Rows);
        transposed.RowRange(count, transposed.Rows - count).Clear();
        Transposition.Apply(transposed.RowRange(0, first.Columns), first);
        Transposition.Apply(transposed.RowRange(first.Columns, second.Columns), second);
        return transposed;
    }

    public static Block Times(this Block left, Block right, Workers workers) =>
        Multiply(Scratch.Take(left.Rows, right.Columns), left, right, Into.Replace, workers);

    public static Block Multiply(Block target, Block left, Block right, Into into, Workers workers)
    {
        double work = (double)target.Rows * target.Columns * left.Columns;
        if (work < Tuning.ParallelWork)
        {
            Product.Apply(target, left, right, into);
            return target;
        }

        ForPanels(target.Rows, work, workers, (first, count) =>
            Product.Apply(target.RowRange(first, count), left.RowRange(first, count), right, into)
        );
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

    /// <summary>Whether a block is square, with only zeros below its diagonal.</summary>
    public static bool IsUpper(this Block block) =>
        block.Rows == block.Columns
        && Enumerable
            .Range(0, block.Columns)
            .All(column => !block.Column(column)[(column + 1)..].ContainsAnyExcept(0.0));

    /// <summary>Writes upper × right into the target, skipping the zeros below the diagonal of <paramref name="upper"/>.</summary>
    public static Block MultiplyUpper(Block target, Block upper, Block right, Into into, Workers workers)
    {
        int size = upper.Rows;
        if (size <= Tuning.Panel)
        {
            return Multiply(target, upper, right, into, workers);
        }

        ForPanels(size, 0.5 * size * size * right.Columns, workers, (first, count) =>
            Product.Apply(
                target.RowRange(first, count),
                upper.Slice(first, count, first, size - first),
                right.RowRange(first, size - first),
                into
            )
        );
        return target;
    }

    /// <summary>Adds left × right to the entries of the target that lie at most <paramref name="above"/> columns right of the diagonal. Others may change too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddLower(Block target, Block left, Block right, int above = 0)
    {
        // A short strip is slow, so it comes first, where the triangle is narrow.
        for (
            int first = 0, count = ((target.Rows - 1) % Tuning.Strip) + 1;
            first < target.Rows;
            first += count, count = Tuning.Strip
        )
        {
            int columns = Math.Clamp(first + count + above, 0, target.Columns);
            Product.Apply(
                target.Slice(first, count, 0, columns),
                left.RowRange(first, count),
                right.ColumnRange(0, columns),
                Into.Add
            );
        }
    }

    /// <summary>Copies the lower triangle of a square block onto the upper one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block Symmetrize(this Block square)
    {
        for (int first = 0; first < square.Rows; first += Tuning.Strip)
        {
            int end = Math.Min(first + Tuning.Strip, square.Rows);
            Transposition.Apply(square.Slice(0, first, first, end - first), square.Slice(first, end - first, 0, first));
            for (int column = first; column < end; column++)
            {
                for (int row = column + 1; row < end; row++)
                {
                    square[column, row] = square[row, column];
                }
            }
        }

        return square;
    }

    /// <summary>The sum of the squares of each row, as a column.</summary>
    public static Block RowSquares(this Block source) => Combination.Of(source, []);

    /// <summary>Multiplies in place.</summary>
    public static Block Scale(this Block block, double factor)
    {
        RowScaling.Apply(block, block, factor, [], Into.Replace);
        return block;
    }

    /// <summary>The Frobenius norm of entries whose squares may overflow or vanish.</summary>
    public static double SafeNorm(this Block source)
    {
        using Scratch.Scope scope = Scratch.Open();
        double unit = PowerOfTwoNear(source.Largest());
        return unit * source.Copy().Scale(1 / unit).Norm();
    }

    /// <summary>A power of two, with a finite reciprocal, by which to divide numbers of this size without rounding; 1 for 0.</summary>
    public static double PowerOfTwoNear(double size) =>
        size > 0 ? Math.ScaleB(1, Math.Clamp(Math.ILogB(size), -1022, 1021) + 1) : 1;

    /// <summary>The Frobenius norm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Norm(this Block source)
    {
        double sum = 0;
        for (int column = 0; column < source.Columns; column++)
        {
            foreach (double entry in source.Column(column))
            {
                sum += entry * entry;
            }
        }

        return Math.Sqrt(sum);
    }

    /// <summary>The largest absolute entry, or NaN if there is one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Largest(this Block source)
    {
        (Vector<double> lanes, double largest) = (Vector<double>.Zero, 0);
        for (int column = 0; column < source.Columns; column++)
        {
            ReadOnlySpan<double> entries = source.Column(column);
            for (; entries.Length >= Vector<double>.Count; entries = entries[Vector<double>.Count..])
            {
                lanes = Vector.Max(lanes, Vector.Abs(new Vector<double>(entries)));
            }

            foreach (double entry in entries)
            {
                largest = Math.Max(largest, Math.Abs(entry));
            }
        }

        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, lanes[lane]);
        }

        return largest;
    }

    /// <summary>A column of numbers in [−1, 1] with no pattern, the same on every run.</summary>
    public static Block Probe(int rows)
    {
        Block probe = Scratch.Take(rows, 1);
        for (int row = 0; row < rows; row++)
        {
            probe[row, 0] = (2 * Mixing.Unit((ulong)row)) - 1;
        }

        return probe;
    }

    /// <summary>A method of its own, since the caller would allocate this closure even on one thread.</summary>
    private static void TimesUpperInPanels(Block target, Block left, Block upper, double work, Workers workers) =>
        ForPanels(upper.Columns, work, workers, (first, count) =>
            TimesUpperColumns(target, left, upper, first, first + count)
        );

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TimesUpperColumns(Block target, Block left, Block upper, int first, int end)
    {
        for (int count; first < end; first += count)
        {
            count = Math.Min(Tuning.Panel / 2, end - first);
            Product.Apply(
                target.ColumnRange(first, count),
                left.ColumnRange(0, first + count),
                upper.Slice(0, first + count, first, count),
                Into.Replace
            );
        }
    }

    private static void ForPanels(int length, double work, Workers workers, Action<int, int> body) =>
        workers.For((length + Tuning.Panel - 1) / Tuning.Panel, work, panel =>
            body(panel * Tuning.Panel, Math.Min(Tuning.Panel, length - (panel * Tuning.Panel)))
        );
}
