using System.Runtime.CompilerServices;

namespace Mvga.Kernels;

/// <summary>The dot product of each row with one vector, or with itself. Its twin is <see cref="Plain.Combination"/>.</summary>
/// <remarks>It reads four distant columns at a time: see <see cref="Tuning.Streams"/>.</remarks>
internal static unsafe class Combination
{
    /// <summary>Σⱼ source[i, j] × factors[j], or the sum of the squares of row i if there are no factors, as a column in scratch memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block Of(in Block source, ReadOnlySpan<double> factors, int bits = 0)
    {
        Dispatch.RequireShapes(factors.IsEmpty || factors.Length == source.Columns);
        Block sums = Scratch.Take(source.Rows, 1).Clear();
        if (!source.IsEmpty)
        {
            fixed (double* to = &sums[0, 0], from = &source[0, 0], perColumn = factors)
            {
                var kernel = new Kernel(to, from, perColumn, source.Stride, source.Rows, source.Columns);
                Dispatch.Run(ref kernel, source.Rows, bits);
            }
        }

        return sums;
    }

    /// <summary>How many of the first columns are added last, one at a time. Smooth data has its large terms there, so the rest are summed with small errors.</summary>
    public static int HeadOf(int columns) => Math.Min(columns, 12 + (columns % Tuning.Streams));

    private readonly struct Kernel(double* target, double* source, double* factors, nint stride, int rows, int columns) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            int end = rows - ((rows - row) % TWidth.Lanes), head = HeadOf(columns), apart = (columns - head) / Tuning.Streams;
            for (int column = head; column < head + apart; column++)
            {
                Add<TWidth, TVector, Four>(row, end, column, apart);
            }

            for (int column = head - 1; column >= 0; column--)
            {
                Add<TWidth, TVector, One>(row, end, column, 0);
            }

            return end;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add<TWidth, TVector, TStreams>(nint row, nint end, nint column, nint apart)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TStreams : ICount
        {
            double* to = target, a0 = source + (column * stride), a1 = a0 + (apart * stride), a2 = a1 + (apart * stride), a3 = a2 + (apart * stride);
            bool squares = factors is null;
            TVector b0 = TWidth.Broadcast(squares ? 0 : factors[column]), b1 = TWidth.Broadcast(squares ? 0 : factors[column + apart]);
            TVector b2 = TWidth.Broadcast(squares ? 0 : factors[column + (2 * apart)]), b3 = TWidth.Broadcast(squares ? 0 : factors[column + (3 * apart)]);
            for (nint i = row; i < end; i += TWidth.Lanes)
            {
                TVector sum = TWidth.Load(to + i);
                if (TStreams.Value > 1)
                {
                    sum = Term<TWidth, TVector>(a1 + i, b1, squares, Term<TWidth, TVector>(a2 + i, b2, squares, Term<TWidth, TVector>(a3 + i, b3, squares, sum)));
                }

                TWidth.Store(Term<TWidth, TVector>(a0 + i, b0, squares, sum), to + i);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static TVector Term<TWidth, TVector>(double* entries, TVector factor, bool squares, TVector sum)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            TVector a = TWidth.Load(entries);
            return TWidth.Fma(a, squares ? a : factor, sum);
        }
    }
}
