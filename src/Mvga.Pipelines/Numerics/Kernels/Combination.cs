using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>The dot product of each row with one vector, or with itself.</summary>
/// <remarks>It reads <see cref="Tuning.Streams"/> columns at once.</remarks>
internal static unsafe class Combination
{
    /// <summary>The most groups of columns in the head: enough for the terms of the lowest degrees.</summary>
    private const int HeadGroups = 3;

    /// <summary>
    /// Σⱼ source[i, j] × factors[j], or the sum of the squares of row i if there are no factors, as a column in
    /// scratch memory.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block Of(in Block source, ReadOnlySpan<double> factors, int bits = 0)
    {
        Dispatch.RequireShapes(factors.IsEmpty || factors.Length == source.Columns);
        Block sums = Scratch.Take(source.Rows, 1).Clear();
        if (source.IsEmpty)
        {
            return sums;
        }

        fixed (double* sumsStart = sums)
        fixed (double* sourceStart = source)
        fixed (double* perColumn = factors)
        {
            var kernel = new Kernel(sumsStart, sourceStart, perColumn, source.Stride, source.Rows, source.Columns);
            Dispatch.Run(ref kernel, source.Rows, bits);
        }

        return sums;
    }

    /// <summary>
    /// How many of the first columns are added last. Smooth data has its large terms there, so the rest are summed
    /// with small errors.
    /// </summary>
    public static int HeadOf(int columns) => Tuning.Streams * Math.Min(HeadGroups, columns / Tuning.Streams);

    /// <summary>sum + entry × factor, or sum + entry² if the power is two.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Term<TWidth, TVector, TPower>(double* entries, TVector factor, TVector sum)
        where TWidth : IWidth<TVector>
        where TVector : unmanaged
        where TPower : ICount
    {
        TVector entry = TWidth.Load(entries);
        return TWidth.Fma(entry, TPower.Value == 1 ? factor : entry, sum);
    }

    private readonly struct Kernel(double* sums, double* source, double* factors, nint stride, int rows, int columns)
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
            int end = rows - ((rows - row) % TWidth.Lanes);
            int head = HeadOf(columns);
            int apart = (columns - head) / Tuning.Streams;

            // The columns after the head, as four distant streams.
            for (int column = head; column < head + apart; column++)
            {
                Add<TWidth, TVector, TPower, Four>(row, end, column, apart);
            }

            // The few that the streams leave over.
            for (int column = head + (Tuning.Streams * apart); column < columns; column++)
            {
                Add<TWidth, TVector, TPower, One>(row, end, column, 0);
            }

            // The head, backward.
            for (int column = head - Tuning.Streams; column >= 0; column -= Tuning.Streams)
            {
                Add<TWidth, TVector, TPower, Four>(row, end, column, 1);
            }

            return end;
        }

        /// <summary>Adds one column, or four evenly spaced ones, to the sums.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add<TWidth, TVector, TPower, TStreams>(nint row, nint end, nint column, nint apart)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TPower : ICount
            where TStreams : ICount
        {
            double* target = sums;
            double* stream0 = source + (column * stride);
            double* stream1 = stream0 + (apart * stride);
            double* stream2 = stream1 + (apart * stride);
            double* stream3 = stream2 + (apart * stride);
            TVector factor0 = Factor<TWidth, TVector, TPower>(column);
            TVector factor1 = Factor<TWidth, TVector, TPower>(column + apart);
            TVector factor2 = Factor<TWidth, TVector, TPower>(column + (2 * apart));
            TVector factor3 = Factor<TWidth, TVector, TPower>(column + (3 * apart));
            for (nint i = row; i < end; i += TWidth.Lanes)
            {
                TVector sum = TWidth.Load(target + i);
                if (TStreams.Value > 1)
                {
                    sum = Term<TWidth, TVector, TPower>(stream3 + i, factor3, sum);
                    sum = Term<TWidth, TVector, TPower>(stream2 + i, factor2, sum);
                    sum = Term<TWidth, TVector, TPower>(stream1 + i, factor1, sum);
                }

                sum = Term<TWidth, TVector, TPower>(stream0 + i, factor0, sum);
                TWidth.Store(sum, target + i);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private TVector Factor<TWidth, TVector, TPower>(nint column)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TPower : ICount => TPower.Value == 1 ? TWidth.Broadcast(factors[column]) : default;
    }
}
