using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>The dot product of each column with one vector, or with itself, as eight partial sums. Its twin is <see cref="Plain.Folding"/>.</summary>
/// <remarks>It reads four distant columns at a time: see <see cref="Tuning.Streams"/>.</remarks>
internal static unsafe class Folding
{
    public const int Lanes = 8;

    /// <summary>Adds source[i, j] × factors[i], or the square of source[i, j] if there are no factors, to target[i mod 8, j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block source, ReadOnlySpan<double> factors, int bits = 0)
    {
        Dispatch.RequireShapes(
            target.Rows == Lanes
                && target.Columns == source.Columns
                && (factors.IsEmpty || factors.Length == source.Rows)
        );
        if (source.IsEmpty)
        {
            return;
        }

        int whole = source.Rows / Lanes * Lanes;
        fixed (
            double* to = &target[0, 0],
                from = &source[0, 0],
                perRow = factors
        )
        {
            var kernel = new Kernel(to, from, perRow, target.Stride, source.Stride, source.Columns, 0, whole, Lanes);
            Dispatch.Run(ref kernel, Lanes, bits);
            kernel = new Kernel(
                to,
                from,
                perRow,
                target.Stride,
                source.Stride,
                source.Columns,
                whole,
                source.Rows,
                source.Rows - whole
            );
            Dispatch.Run(ref kernel, source.Rows - whole, bits);
        }
    }

    /// <summary>The whole dot products, or sums of squares, as a column in scratch memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block Dots(in Block source, ReadOnlySpan<double> factors)
    {
        Block dots = Scratch.Take(source.Columns, 1);
        Block partial = Scratch.Take(Lanes, source.Columns).Clear();
        Apply(partial, source, factors);
        for (int column = 0; column < source.Columns; column++)
        {
            double sum = 0;
            foreach (double lane in partial.Column(column))
            {
                sum += lane;
            }

            dots[column, 0] = sum;
        }

        return dots;
    }

    /// <summary>Adds up the partial sums of each column, in their precision, into a column in scratch memory.</summary>
    public static Block Totals(Block partial)
    {
        Block totals = Scratch.Take(partial.Columns, 1, partial.IsExtended).Clear();
        for (int lane = 0; lane < Lanes; lane++)
        {
            RowScaling.Apply(totals.AsRow(), partial.RowRange(lane, 1), 1, [], Into.Add);
        }

        return totals;
    }

    private readonly struct Kernel(
        double* target,
        double* source,
        double* factors,
        nint targetStride,
        nint sourceStride,
        int columns,
        nint start,
        nint end,
        int lanes
    ) : IKernel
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
            int last = lanes - ((lanes - row) % TWidth.Lanes),
                apart = columns / Tuning.Streams;
            for (int column = 0; column < apart; column++)
            {
                Add<TWidth, TVector, TPower, Four>(row, last, column, apart);
            }

            for (int column = Tuning.Streams * apart; column < columns; column++)
            {
                Add<TWidth, TVector, TPower, One>(row, last, column, 0);
            }

            return last;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Add<TWidth, TVector, TPower, TStreams>(nint row, nint last, nint column, nint apart)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TPower : ICount
            where TStreams : ICount
        {
            nint next = apart * targetStride,
                stop = end;
            double* perRow = factors,
                a0 = source + (column * sourceStride),
                a1 = a0 + (apart * sourceStride),
                a2 = a1 + (apart * sourceStride),
                a3 = a2 + (apart * sourceStride);
            for (; row < last; row += TWidth.Lanes)
            {
                double* to = target + row + (column * targetStride);
                TVector s0 = TWidth.Load(to),
                    s1 = TWidth.Load(to + next),
                    s2 = TWidth.Load(to + (2 * next)),
                    s3 = TWidth.Load(to + (3 * next));
                for (nint i = start + row; i < stop; i += Lanes)
                {
                    TVector factor = TPower.Value == 1 ? TWidth.Load(perRow + i) : default;
                    s0 = Combination.Term<TWidth, TVector, TPower>(TWidth.Load(a0 + i), factor, s0);
                    if (TStreams.Value > 1)
                    {
                        s1 = Combination.Term<TWidth, TVector, TPower>(TWidth.Load(a1 + i), factor, s1);
                        s2 = Combination.Term<TWidth, TVector, TPower>(TWidth.Load(a2 + i), factor, s2);
                        s3 = Combination.Term<TWidth, TVector, TPower>(TWidth.Load(a3 + i), factor, s3);
                    }
                }

                TWidth.Store(s0, to);
                if (TStreams.Value > 1)
                {
                    TWidth.Store(s1, to + next);
                    TWidth.Store(s2, to + (2 * next));
                    TWidth.Store(s3, to + (3 * next));
                }
            }
        }
    }
}
