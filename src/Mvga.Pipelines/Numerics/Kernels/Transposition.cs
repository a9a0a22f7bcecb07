using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Mvga.Numerics.Kernels;

/// <summary>Turns columns into rows, so that inner products too are a plain <see cref="Product"/>.</summary>
internal static unsafe class Transposition
{
    /// <summary>The side of a square that is transposed in vector registers.</summary>
    private const int Side = 4;

    /// <summary>Writes the transpose of the source's high part into the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block source)
    {
        Dispatch.RequireShapes(target.Rows == source.Columns && target.Columns == source.Rows);
        if (target.IsEmpty)
        {
            return;
        }

        fixed (double* targetStart = target)
        fixed (double* sourceStart = source)
        {
            // Eight columns at a time fill whole cache lines of the target.
            for (int first = 0; first < source.Columns; first += Tuning.Line)
            {
                int columns = Math.Min(Tuning.Line, source.Columns - first);
                double* from = sourceStart + ((nint)first * source.Stride);
                Band(targetStart + first, target.Stride, from, source.Stride, source.Rows, columns);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Band(double* to, nint toStride, double* from, nint fromStride, int rows, int columns)
    {
        int row = 0;
        for (; Avx.IsSupported && columns == 2 * Side && row + Side <= rows; row += Side)
        {
            Square(to, toStride, from, fromStride);
            Square(to + Side, toStride, from + (Side * fromStride), fromStride);
            to += Side * toStride;
            from += Side;
        }

        for (nint column = 0; column < columns; column++)
        {
            for (nint rest = 0; rest < rows - row; rest++)
            {
                to[column + (rest * toStride)] = from[rest + (column * fromStride)];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Square(double* to, nint toStride, double* from, nint fromStride)
    {
        TwoRows(to, toStride, from, fromStride);
        TwoRows(to + (2 * toStride), toStride, from + 2, fromStride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TwoRows(double* to, nint toStride, double* from, nint fromStride)
    {
        var evenColumns = Vector256.Create(Vector128.Load(from), Vector128.Load(from + (2 * fromStride)));
        var oddColumns = Vector256.Create(Vector128.Load(from + fromStride), Vector128.Load(from + (3 * fromStride)));
        Avx.UnpackLow(evenColumns, oddColumns).Store(to);
        Avx.UnpackHigh(evenColumns, oddColumns).Store(to + toStride);
    }
}
