using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>
/// A diagonal matrix times a block: a coordinate times polynomials, a coefficient times a derivative, a copy or a sum.
/// </summary>
internal static unsafe class RowScaling
{
    /// <summary>
    /// Writes the source into the target with row i multiplied by constant × factors[i], or by the constant alone if
    /// there are no factors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(
        in Block target,
        in Block source,
        double constant,
        ReadOnlySpan<double> factors,
        Into into,
        int bits = 0
    )
    {
        Dispatch.RequireShapes(
            target.Rows == source.Rows
                && target.Columns == source.Columns
                && (factors.IsEmpty || factors.Length == target.Rows)
        );
        if (target.IsEmpty)
        {
            return;
        }

        fixed (double* targetStart = target)
        fixed (double* sourceStart = source)
        fixed (double* perRow = factors)
        {
            var kernel = new Kernel
            {
                Target = targetStart,
                Source = sourceStart,
                Factors = perRow,
                TargetStride = target.Stride,
                SourceStride = source.Stride,
                TargetLow = target.LowShift,
                SourceLow = source.LowShift,
                Rows = target.Rows,
                Columns = target.Columns,
                Constant = into == Into.Subtract ? -constant : constant,
                Replaces = into == Into.Replace,
            };
            Dispatch.Run(ref kernel, target.Rows, bits);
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
        public int Rows;
        public int Columns;
        public double Constant;
        public bool Replaces;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            if (TargetLow != 0)
            {
                return Extended<TWidth, TVector>(row);
            }

            if (Factors is null)
            {
                return Replaces ? Standard<TWidth, TVector, One, One>(row) : Standard<TWidth, TVector, One, Two>(row);
            }

            return Replaces ? Standard<TWidth, TVector, Two, One>(row) : Standard<TWidth, TVector, Two, Two>(row);
        }

        /// <summary>The counts are of the factors, with the constant, and of the terms, with the old entry.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly int Standard<TWidth, TVector, TFactors, TTerms>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TFactors : ICount
            where TTerms : ICount
        {
            nint end = Rows - ((Rows - row) % TWidth.Lanes);
            TVector constant = TWidth.Broadcast(Constant);
            double* target = Target;
            double* source = Source;
            double* factors = Factors;
            for (int column = 0; column < Columns; column++)
            {
                for (nint i = row; i < end; i += TWidth.Lanes)
                {
                    TVector factor =
                        TFactors.Value == 1 ? constant : TWidth.Multiply(constant, TWidth.Load(factors + i));
                    TVector old = TTerms.Value == 1 ? default : TWidth.Load(target + i);
                    TWidth.Store(TWidth.Fma(TWidth.Load(source + i), factor, old), target + i);
                }

                target += TargetStride;
                source += SourceStride;
            }

            return (int)end;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly int Extended<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            int end = Rows - ((Rows - row) % TWidth.Lanes);
            TVector constant = TWidth.Broadcast(Constant);
            double* target = Target;
            double* source = Source;
            double* factors = Factors;
            bool replaces = Replaces;
            nint targetLow = TargetLow;
            nint sourceLow = SourceLow;
            for (int column = 0; column < Columns; column++)
            {
                for (nint i = row; i < end; i += TWidth.Lanes)
                {
                    TVector factor = factors is null ? constant : TWidth.Multiply(constant, TWidth.Load(factors + i));
                    TVector sum = replaces ? default : TWidth.Load(target + i);
                    TVector error = replaces ? default : TWidth.Load(target + i + targetLow);
                    TVector high = TWidth.Load(source + i);
                    TVector low = sourceLow == 0 ? default : TWidth.Load(source + i + sourceLow);
                    Compensated<TWidth, TVector>.MultiplyAdd(high, low, factor, ref sum, ref error);
                    Compensated<TWidth, TVector>.Store(sum, error, target + i, targetLow);
                }

                target += TargetStride;
                source += SourceStride;
            }

            return end;
        }
    }
}
