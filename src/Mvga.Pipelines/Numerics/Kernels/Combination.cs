using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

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
            fixed (
                double* to = &sums[0, 0],
                    from = &source[0, 0],
                    perColumn = factors
            )
            {
                var kernel = new Kernel(to, from, perColumn, source.Stride, source.Rows, source.Columns);
                Dispatch.Run(ref kernel, source.Rows, bits);
            }
        }

        return sums;
    }

    /// <summary>How many of the first columns are added last. Smooth data has its large terms there, so the rest are summed with small errors.</summary>
    public static int HeadOf(int columns) => Tuning.Streams * Math.Min(3, columns / Tuning.Streams);

    /// <summary>sum + entry × factor, or sum + entry² if the power is two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Term<TWidth, TVector, TPower>(TVector entry, TVector factor, TVector sum)
        where TWidth : IWidth<TVector>
        where TVector : unmanaged
        where TPower : ICount => TWidth.Fma(entry, TPower.Value == 1 ? factor : entry, sum);

    private readonly struct Kernel(double* target, double* source, double* factors, nint stride, int rows, int columns)
        : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged =>
            factors is null ? Run<TWidth, TVector, Two>(row) : Run<TWidth, TVector, One>(row);

        /// <summary>The count is the power to which the source is raised.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private int Run<TWidth, TVector, TPower>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TPower : ICount
        {
            int end = rows - ((rows - row) % TWidth.Lanes),
                head = HeadOf(columns),
                apart = (columns - head) / Tuning.Streams;
            for (int column = head; column < head + apart; column++)
            {
                Add<TWidth, TVector, TPower, Four>(row, end, column, apart);
            }

            for (int column = head + (Tuning.Streams * apart); column < columns; column++)
            {
                Add<TWidth, TVector, TPower, One>(row, end, column, 0);
            }

            for (int column = head - Tuning.Streams; column >= 0; column -= Tuning.Streams)
            {
                Add<TWidth, TVector, TPower, Four>(row, end, column, 1);
            }

            return end;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add<TWidth, TVector, TPower, TStreams>(nint row, nint end, nint column, nint apart)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TPower : ICount
            where TStreams : ICount
        {
            double* to = target,
                a0 = source + (column * stride),
                a1 = a0 + (apart * stride),
                a2 = a1 + (apart * stride),
                a3 = a2 + (apart * stride);
            TVector b0 = Factor<TWidth, TVector, TPower>(column),
                b1 = Factor<TWidth, TVector, TPower>(column + apart);
            TVector b2 = Factor<TWidth, TVector, TPower>(column + (2 * apart)),
                b3 = Factor<TWidth, TVector, TPower>(column + (3 * apart));
            for (nint i = row; i < end; i += TWidth.Lanes)
            {
                TVector sum = TWidth.Load(to + i);
                if (TStreams.Value > 1)
                {
                    sum = Term<TWidth, TVector, TPower>(TWidth.Load(a3 + i), b3, sum);
                    sum = Term<TWidth, TVector, TPower>(TWidth.Load(a2 + i), b2, sum);
                    sum = Term<TWidth, TVector, TPower>(TWidth.Load(a1 + i), b1, sum);
                }

                TWidth.Store(Term<TWidth, TVector, TPower>(TWidth.Load(a0 + i), b0, sum), to + i);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private TVector Factor<TWidth, TVector, TPower>(nint column)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TPower : ICount => TPower.Value == 1 ? TWidth.Broadcast(factors[column]) : default;
    }
}
