using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>A diagonal matrix times a block: a coordinate times polynomials, a coefficient times a derivative, a copy or a sum. Its twin is <see cref="Plain.RowScaling"/>.</summary>
internal static unsafe class RowScaling
{
    /// <summary>Writes the source into the target with row i multiplied by constant × factors[i], or by the constant alone if there are no factors.</summary>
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

        fixed (
            double* to = &target[0, 0],
                from = &source[0, 0],
                perRow = factors
        )
        {
            var kernel = new Kernel
            {
                Target = to,
                Source = from,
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
        public double* Target,
            Source,
            Factors;
        public nint TargetStride,
            SourceStride,
            TargetLow,
            SourceLow;
        public int Rows,
            Columns;
        public double Constant;
        public bool Replaces;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged =>
            (TargetLow != 0, Factors is null, Replaces) switch
            {
                (true, _, _) => Extended<TWidth, TVector>(row),
                (_, true, true) => Standard<TWidth, TVector, One, One>(row),
                (_, true, false) => Standard<TWidth, TVector, One, Two>(row),
                (_, false, true) => Standard<TWidth, TVector, Two, One>(row),
                _ => Standard<TWidth, TVector, Two, Two>(row),
            };

        /// <summary>The counts are of the factors, with the constant, and of the terms, with the target's old entry.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly int Standard<TWidth, TVector, TFactors, TTerms>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TFactors : ICount
            where TTerms : ICount
        {
            nint end = Rows - ((Rows - row) % TWidth.Lanes);
            TVector constant = TWidth.Broadcast(Constant);
            double* to = Target,
                from = Source,
                factors = Factors;
            for (int column = 0; column < Columns; column++, to += TargetStride, from += SourceStride)
            {
                for (nint i = row; i < end; i += TWidth.Lanes)
                {
                    TVector factor =
                        TFactors.Value == 1 ? constant : TWidth.Multiply(constant, TWidth.Load(factors + i));
                    TWidth.Store(
                        TWidth.Fma(TWidth.Load(from + i), factor, TTerms.Value == 1 ? default : TWidth.Load(to + i)),
                        to + i
                    );
                }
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
            double* to = Target,
                from = Source,
                factors = Factors;
            (bool replaces, nint toLow, nint fromLow) = (Replaces, TargetLow, SourceLow);
            for (int column = 0; column < Columns; column++, to += TargetStride, from += SourceStride)
            {
                for (nint i = row; i < end; i += TWidth.Lanes)
                {
                    TVector factor = factors is null ? constant : TWidth.Multiply(constant, TWidth.Load(factors + i));
                    TVector sum = replaces ? default : TWidth.Load(to + i),
                        error = replaces ? default : TWidth.Load(to + i + toLow);
                    TVector low = fromLow == 0 ? default : TWidth.Load(from + i + fromLow);
                    Compensated<TWidth, TVector>.MultiplyAdd(TWidth.Load(from + i), low, factor, ref sum, ref error);
                    Compensated<TWidth, TVector>.Store(sum, error, to + i, toLow);
                }
            }

            return end;
        }
    }
}
