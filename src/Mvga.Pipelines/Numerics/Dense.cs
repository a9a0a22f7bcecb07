using System.Numerics;
using System.Runtime.CompilerServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>Algebra on blocks. A result that is not written into a given target lives in scratch memory.</summary>
/// <remarks>MathNet's managed products run at a twentieth of the kernels' speed, and would dominate a fit.</remarks>
internal static partial class Dense
{
    /// <summary>The exponents of the powers of two that are normal numbers, and whose reciprocals are too.</summary>
    private const int GreatestExponent = 1022;

    public static Block Identity(int size)
    {
        Block identity = Scratch.Take(size, size).Clear();
        for (int i = 0; i < size; i++)
        {
            identity[i, i] = 1;
        }

        return identity;
    }

    /// <summary>A copy in double precision.</summary>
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

    /// <summary>Writes the transpose, with its low parts if it has any.</summary>
    public static void TransposeTo(this Block source, Block target)
    {
        Transposition.Apply(target.High, source);
        if (source.IsExtended)
        {
            Transposition.Apply(target.Low, source.Low);
        }
    }

    /// <summary>The transpose, with rows of zeros added up to <see cref="Tuning.Padded"/>.</summary>
    public static Block TransposedAndPadded(this Block source) => TransposedAndPadded(source, source.ColumnRange(0, 0));

    /// <summary>The same for two blocks side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block TransposedAndPadded(Block first, Block second)
    {
        int count = first.Columns + second.Columns;
        Block transposed = Scratch.Take(Tuning.Padded(count), first.Rows);
        for (int column = 0; count < transposed.Rows && column < transposed.Columns; column++)
        {
            // A whole line is cleared by one instruction, and part of one by a call.
            transposed.Column(column).Slice(transposed.Rows - Tuning.Line, Tuning.Line).Clear();
        }

        Transposition.Apply(transposed.RowRange(0, first.Columns), first);
        Transposition.Apply(transposed.RowRange(first.Columns, second.Columns), second);
        return transposed;
    }

    /// <summary>Whether a block is square, with only zeros below its diagonal.</summary>
    public static bool IsUpper(this Block block)
    {
        if (block.Rows != block.Columns)
        {
            return false;
        }

        for (int column = 0; column < block.Columns; column++)
        {
            ReadOnlySpan<double> belowDiagonal = block.Column(column)[(column + 1)..];
            if (belowDiagonal.ContainsAnyExcept(0.0))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Copies the lower triangle of a square block onto the upper one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block Symmetrize(this Block square)
    {
        for (int first = 0; first < square.Rows; first += Tuning.Strip)
        {
            int count = Math.Min(Tuning.Strip, square.Rows - first);
            Block leftOfDiagonal = square.Slice(first, count, 0, first);
            Block aboveDiagonal = square.Slice(0, first, first, count);
            Transposition.Apply(aboveDiagonal, leftOfDiagonal);

            Block diagonal = square.Slice(first, count, first, count);
            for (int column = 0; column < count; column++)
            {
                for (int row = column + 1; row < count; row++)
                {
                    diagonal[column, row] = diagonal[row, column];
                }
            }
        }

        return square;
    }

    /// <summary>Takes out of a column its components along orthonormal ones, and returns them.</summary>
    /// <remarks>Projecting twice leaves it orthogonal to rounding.</remarks>
    public static Block ProjectOut(this Block column, Block orthonormal)
    {
        Block components = Scratch.Take(orthonormal.Columns, 1).Clear();
        for (int pass = 0; pass < 2; pass++)
        {
            Block along = Folding.Dots(orthonormal, column.Column(0));
            Product.Apply(column, orthonormal, along, Into.Subtract);
            RowScaling.Apply(components, along, 1, [], Into.Add);
        }

        return components;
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
        Block scaled = source.Copy().Scale(1 / unit);
        return unit * scaled.Norm();
    }

    /// <summary>A power of two by which numbers of this size can be divided without rounding; 1 for 0.</summary>
    public static double PowerOfTwoNear(double size)
    {
        if (!(size > 0))
        {
            return 1;
        }

        int exponent = Math.Clamp(Math.ILogB(size), -GreatestExponent, GreatestExponent - 1);
        return Math.ScaleB(1, exponent + 1);
    }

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
        Vector<double> largestByLane = Vector<double>.Zero;
        double largest = 0;
        for (int column = 0; column < source.Columns; column++)
        {
            ReadOnlySpan<double> entries = source.Column(column);
            while (Vector.IsHardwareAccelerated && entries.Length >= Vector<double>.Count)
            {
                largestByLane = Vector.Max(largestByLane, Vector.Abs(new Vector<double>(entries)));
                entries = entries[Vector<double>.Count..];
            }

            foreach (double entry in entries)
            {
                largest = Math.Max(largest, Math.Abs(entry));
            }
        }

        for (int lane = 0; lane < Vector<double>.Count; lane++)
        {
            largest = Math.Max(largest, largestByLane[lane]);
        }

        return largest;
    }

    /// <summary>Numbers in [−1, 1] with no pattern, the same on every run.</summary>
    public static Block Probe(int rows, int columns = 1)
    {
        Block probe = Scratch.Take(rows, columns);
        for (int entry = 0; entry < rows * columns; entry++)
        {
            probe[entry % rows, entry / rows] = (2 * Mixing.Unit((ulong)entry)) - 1;
        }

        return probe;
    }
}
