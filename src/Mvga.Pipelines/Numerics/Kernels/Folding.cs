using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>The dot product of each column with one vector, or with itself, as eight partial sums.</summary>
/// <remarks>It reads <see cref="Tuning.Streams"/> columns at once.</remarks>
internal static unsafe class Folding
{
    /// <summary>One partial sum for each lane of the widest vector, so that narrower ones give the same bits.</summary>
    public const int Lanes = Tuning.Line;

    /// <summary>Adds source[i, j] × factors[i], or its square if there are no factors, to target[i mod 8, j].</summary>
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

        fixed (double* targetStart = target)
        fixed (double* sourceStart = source)
        fixed (double* perRow = factors)
        {
            // First the rows that fill every lane, then the few that are left.
            int leftOver = source.Rows % Lanes;
            var kernel = new Kernel
            {
                Target = targetStart,
                Source = sourceStart,
                Factors = perRow,
                TargetStride = target.Stride,
                SourceStride = source.Stride,
                Columns = source.Columns,
                EndRow = source.Rows - leftOver,
                UsedLanes = Lanes,
            };
            Dispatch.Run(ref kernel, Lanes, bits);

            kernel.FirstRow = kernel.EndRow;
            kernel.EndRow = source.Rows;
            kernel.UsedLanes = leftOver;
            Dispatch.Run(ref kernel, leftOver, bits);
        }
    }

    /// <summary>The whole dot products, or sums of squares, as a column in scratch memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block Dots(in Block source, ReadOnlySpan<double> factors)
    {
        Block partial = Scratch.Take(Lanes, source.Columns).Clear();
        Apply(partial, source, factors);
        return Totals(partial);
    }

    /// <summary>Adds up the partial sums of each column, in their precision, into a column in scratch memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Block Totals(in Block partial)
    {
        Block totals = Scratch.Take(partial.Columns, 1, partial.IsExtended);
        if (partial.IsExtended)
        {
            for (int lane = 0; lane < Lanes; lane++)
            {
                RowScaling.Apply(totals.AsRow(), partial.RowRange(lane, 1), 1, [], lane == 0 ? Into.Replace : Into.Add);
            }

            return totals;
        }

        for (int column = 0; column < partial.Columns; column++)
        {
            double sum = 0;
            foreach (double lane in partial.Column(column))
            {
                sum += lane;
            }

            totals[column, 0] = sum;
        }

        return totals;
    }

    /// <summary>The rows of this kernel are the lanes.</summary>
    private struct Kernel : IKernel
    {
        public double* Target;
        public double* Source;
        public double* Factors;
        public nint TargetStride;
        public nint SourceStride;
        public int Columns;
        public int FirstRow;
        public int EndRow;
        public int UsedLanes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged =>
            Factors is null ? Run<TWidth, TVector, Two>(row) : Run<TWidth, TVector, One>(row);

        /// <summary>The count is the power to which the source is raised.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly int Run<TWidth, TVector, TPower>(int firstLane)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TPower : ICount
        {
            int endLane = UsedLanes - ((UsedLanes - firstLane) % TWidth.Lanes);
            int apart = Columns / Tuning.Streams;
            for (int column = 0; column < apart; column++)
            {
                Add<TWidth, TVector, TPower, Four>(firstLane, endLane, column, apart);
            }

            for (int column = Tuning.Streams * apart; column < Columns; column++)
            {
                Add<TWidth, TVector, TPower, One>(firstLane, endLane, column, 0);
            }

            return endLane;
        }

        /// <summary>Folds one column, or four evenly spaced ones.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Add<TWidth, TVector, TPower, TStreams>(nint lane, nint endLane, nint column, nint apart)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TPower : ICount
            where TStreams : ICount
        {
            nint next = apart * TargetStride;
            nint endRow = EndRow;
            double* factors = Factors;
            double* stream0 = Source + (column * SourceStride);
            double* stream1 = stream0 + (apart * SourceStride);
            double* stream2 = stream1 + (apart * SourceStride);
            double* stream3 = stream2 + (apart * SourceStride);
            for (; lane < endLane; lane += TWidth.Lanes)
            {
                double* target = Target + lane + (column * TargetStride);
                TVector sum0 = TWidth.Load(target);
                TVector sum1 = TWidth.Load(target + next);
                TVector sum2 = TWidth.Load(target + (2 * next));
                TVector sum3 = TWidth.Load(target + (3 * next));
                for (nint i = FirstRow + lane; i < endRow; i += Lanes)
                {
                    TVector factor = TPower.Value == 1 ? TWidth.Load(factors + i) : default;
                    sum0 = Combination.Term<TWidth, TVector, TPower>(stream0 + i, factor, sum0);
                    if (TStreams.Value > 1)
                    {
                        sum1 = Combination.Term<TWidth, TVector, TPower>(stream1 + i, factor, sum1);
                        sum2 = Combination.Term<TWidth, TVector, TPower>(stream2 + i, factor, sum2);
                        sum3 = Combination.Term<TWidth, TVector, TPower>(stream3 + i, factor, sum3);
                    }
                }

                TWidth.Store(sum0, target);
                if (TStreams.Value > 1)
                {
                    TWidth.Store(sum1, target + next);
                    TWidth.Store(sum2, target + (2 * next));
                    TWidth.Store(sum3, target + (3 * next));
                }
            }
        }
    }
}
