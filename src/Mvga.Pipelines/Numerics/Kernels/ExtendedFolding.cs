using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary><see cref="Folding"/> to about 32 digits, with all three blocks extended.</summary>
internal static unsafe class ExtendedFolding
{
    /// <summary>Adds source[i, j] × factors[i, 0] to target[i mod 8, j].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block source, in Block factors, int bits = 0)
    {
        Dispatch.RequireShapes(
            target.Rows == Folding.Lanes && target.Columns == source.Columns && factors.Rows == source.Rows
        );
        if (source.IsEmpty)
        {
            return;
        }

        Dispatch.RequireShapes(target.IsExtended && source.IsExtended && factors.IsExtended);
        fixed (double* targetStart = target)
        fixed (double* sourceStart = source)
        fixed (double* factorsStart = factors)
        {
            // The first lanes may have one row more than the rest, and so cannot share a vector with them.
            int longerLanes = source.Rows % Folding.Lanes;
            var kernel = new Kernel
            {
                Target = targetStart,
                Source = sourceStart,
                Factors = factorsStart,
                TargetStride = target.Stride,
                SourceStride = source.Stride,
                TargetLow = target.LowShift,
                SourceLow = source.LowShift,
                FactorsLow = factors.LowShift,
                Rows = source.Rows,
                Columns = source.Columns,
                EndLane = longerLanes,
            };
            Dispatch.Run(ref kernel, longerLanes, bits);

            kernel.FirstLane = longerLanes;
            kernel.EndLane = Math.Min(Folding.Lanes, source.Rows);
            Dispatch.Run(ref kernel, kernel.EndLane - kernel.FirstLane, bits);
        }
    }

    private struct Kernel : IKernel
    {
        public double* Target;
        public double* Source;
        public double* Factors;
        public nint TargetStride;
        public nint SourceStride;
        public nint TargetLow;
        public nint SourceLow;
        public nint FactorsLow;
        public int Rows;
        public int Columns;
        public int FirstLane;
        public int EndLane;

        /// <summary>The rows of this kernel are the lanes, counted from the first.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            int start = FirstLane + row;
            int end = EndLane - ((EndLane - start) % TWidth.Lanes);
            for (nint column = 0; column < Columns; column++)
            {
                for (nint lane = start; lane < end; lane += TWidth.Lanes)
                {
                    Fold<TWidth, TVector>(lane, column);
                }
            }

            return end - FirstLane;
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Fold<TWidth, TVector>(nint lane, nint column)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            double* total = Target + lane + (column * TargetStride);
            double* highs = Source + (column * SourceStride);
            double* lows = highs + SourceLow;
            double* factorHighs = Factors;
            double* factorLows = Factors + FactorsLow;
            TVector sum = TWidth.Load(total);
            TVector error = TWidth.Load(total + TargetLow);
            for (nint i = lane; i < Rows; i += Folding.Lanes)
            {
                TVector high = TWidth.Load(highs + i);
                TVector low = TWidth.Load(lows + i);
                Compensated<TWidth, TVector>.MultiplyAdd(high, low, TWidth.Load(factorHighs + i), ref sum, ref error);
                error = TWidth.Fma(high, TWidth.Load(factorLows + i), error);
            }

            Compensated<TWidth, TVector>.Store(sum, error, total, TargetLow);
        }
    }
}
