using System.Runtime.CompilerServices;

namespace Mvga.Kernels;

/// <summary>The dot product of each column with one vector, or with itself, as eight partial sums. Its twin is <see cref="Plain.Folding"/>.</summary>
internal static unsafe class Folding
{
    public const int Lanes = 8;

    /// <summary>Adds source[i, j] × factors[i], or the square of source[i, j] if there are no factors, to target[i mod 8, j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block source, ReadOnlySpan<double> factors, int bits = 0)
    {
        Dispatch.RequireShapes(target.Rows == Lanes && target.Columns == source.Columns && (factors.IsEmpty || factors.Length == source.Rows));
        if (source.IsEmpty)
        {
            return;
        }

        int whole = source.Rows / Lanes * Lanes;
        fixed (double* to = &target[0, 0], from = &source[0, 0], perRow = factors)
        {
            var kernel = new Kernel(to, from, perRow, target.Stride, source.Stride, source.Columns, 0, whole, Lanes);
            Dispatch.Run(ref kernel, Lanes, bits);
            kernel = new Kernel(to, from, perRow, target.Stride, source.Stride, source.Columns, whole, source.Rows, source.Rows - whole);
            Dispatch.Run(ref kernel, source.Rows - whole, bits);
        }
    }

    /// <summary>Adds up the partial sums of each column, into a column in scratch memory.</summary>
    public static Block Totals(Block partial)
    {
        Block totals = Scratch.Take(partial.Columns, 1);
        for (int j = 0; j < partial.Columns; j++)
        {
            ReadOnlySpan<double> s = partial.Column(j);
            totals[j, 0] = s[0] + s[1] + (s[2] + s[3]) + (s[4] + s[5] + (s[6] + s[7]));
        }

        return totals;
    }

    private readonly struct Kernel(double* target, double* source, double* factors, nint targetStride, nint sourceStride, int columns, nint start, nint end, int lanes) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            for (; row + TWidth.Lanes <= lanes; row += TWidth.Lanes)
            {
                double* to = target + row, from = source + row, perRow = factors is null ? null : factors + row;
                for (int column = 0; column < columns; column++, to += targetStride, from += sourceStride)
                {
                    double* other = perRow is null ? from : perRow;
                    TVector sum = TWidth.Load(to);
                    for (nint i = start, last = end; i < last; i += Lanes)
                    {
                        sum = TWidth.Fma(TWidth.Load(from + i), TWidth.Load(other + i), sum);
                    }

                    TWidth.Store(sum, to);
                }
            }

            return row;
        }
    }
}
