using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Mvga.Numerics.Kernels;

/// <summary>Turns columns into rows, so that inner products too are a plain <see cref="Product"/>. Its twin is <see cref="Plain.Transposition"/>.</summary>
internal static unsafe class Transposition
{
    /// <summary>Writes the transpose of the source's high part into the target.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block source)
    {
        Dispatch.RequireShapes(target.Rows == source.Columns && target.Columns == source.Rows);
        if (target.IsEmpty)
        {
            return;
        }

        (nint rows, nint columns, nint fromStride, nint toStride) = (
            source.Rows,
            source.Columns,
            source.Stride,
            target.Stride
        );
        fixed (
            double* to = &target[0, 0],
                from = &source[0, 0]
        )
        {
            for (nint first = 0; first < columns; first += 4)
            {
                nint row = 0,
                    last = Math.Min(first + 4, columns);
                for (; Avx.IsSupported && last - first == 4 && row + 4 <= rows; row += 4)
                {
                    FourByFour(to + first + (row * toStride), toStride, from + row + (first * fromStride), fromStride);
                }

                for (; row < rows; row++)
                {
                    for (nint column = first; column < last; column++)
                    {
                        to[column + (row * toStride)] = from[row + (column * fromStride)];
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FourByFour(double* to, nint toStride, double* from, nint fromStride)
    {
        for (nint half = 0; half < 4; half += 2)
        {
            Vector256<double> even = Vector256.Create(
                Vector128.Load(from + half),
                Vector128.Load(from + half + (2 * fromStride))
            );
            Vector256<double> odd = Vector256.Create(
                Vector128.Load(from + half + fromStride),
                Vector128.Load(from + half + (3 * fromStride))
            );
            Avx.UnpackLow(even, odd).Store(to + (half * toStride));
            Avx.UnpackHigh(even, odd).Store(to + ((half + 1) * toStride));
        }
    }
}
