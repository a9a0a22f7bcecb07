using System.Runtime.CompilerServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>
/// A view of a column-major matrix. An extended block has a second, low part for every entry, and the entry is the
/// unrounded sum of the two: about 32 digits. The kernels work in the precision of the block that they write.
/// </summary>
internal readonly struct Block(double[] array, int offset, int rows, int columns, int stride, int lowShift = 0)
{
    public double[] Array { get; } = array;

    public int Offset { get; } = offset;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    /// <summary>How far each column starts after the one before.</summary>
    public int Stride { get; } = stride;

    /// <summary>How far the low parts lie after the high parts, or 0 if there are none.</summary>
    public int LowShift { get; } = lowShift;

    public bool IsExtended => LowShift != 0;

    public bool IsEmpty => Rows == 0 || Columns == 0;

    /// <summary>The entries rounded to double precision.</summary>
    public Block High => new(Array, Offset, Rows, Columns, Stride);

    /// <summary>What that rounding leaves over. Only an extended block has this part.</summary>
    public Block Low => new(Array, Offset + LowShift, Rows, Columns, Stride);

    public ref double this[int row, int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Array[Offset + row + (column * Stride)];
    }

    /// <summary>A block on the heap, for results that outlive their <see cref="Scratch"/> scope.</summary>
    public static Block Zeros(int rows, int columns, bool extended = false)
    {
        double parts = extended ? 2 : 1;
        double[] entries = Require.NewArray(parts * rows * columns, "A matrix of this fit", "Lower the degree.");
        entries.AsSpan().Clear();
        int lowShift = extended ? rows * columns : 0;
        return new Block(entries, 0, rows, columns, rows, lowShift);
    }

    /// <summary>An array seen as a single column, without copying.</summary>
    public static Block ColumnOf(double[] values) => new(values, 0, values.Length, 1, values.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Column(int column) => Array.AsSpan(Offset + (column * Stride), Rows);

    /// <summary>Lets a kernel fix a block that is not empty.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref double GetPinnableReference() => ref Array[Offset];

    /// <summary>The kernels trust a block's bounds, so they are checked here, where blocks are cut.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Block Slice(int row, int rows, int column, int columns)
    {
        bool isAnyNegative = (row | rows | column | columns) < 0;
        if (isAnyNegative || row + rows > Rows || column + columns > Columns)
        {
            ThrowOutside();
        }

        return new Block(Array, Offset + row + (column * Stride), rows, columns, Stride, LowShift);
    }

    public Block RowRange(int first, int count) => Slice(first, count, 0, Columns);

    public Block ColumnRange(int first, int count) => Slice(0, Rows, first, count);

    /// <summary>A single column seen as a single row, without copying.</summary>
    public Block AsRow() => new(Array, Offset, 1, Rows, 1, LowShift);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Block Clear()
    {
        // Columns with no gap between them are one.
        (int length, int runs) = Stride == Rows ? (Rows * Columns, 1) : (Rows, Columns);
        for (int run = 0; run < runs && length > 0; run++)
        {
            Array.AsSpan(Offset + (run * Stride), length).Clear();
            if (IsExtended)
            {
                Array.AsSpan(Offset + LowShift + (run * Stride), length).Clear();
            }
        }

        return this;
    }

    /// <summary>A copy on the heap.</summary>
    public Block Keep()
    {
        Block copy = Zeros(Rows, Columns, IsExtended);
        RowScaling.Apply(copy, this, 1, [], Into.Replace);
        return copy;
    }

    private static void ThrowOutside() => throw new InvalidOperationException("A slice lies outside its block.");
}
