using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary><see cref="Folding"/> to about 32 digits, with all three blocks extended. Its twin is <see cref="Plain.ExtendedFolding"/>.</summary>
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
        fixed (
            double* to = &target[0, 0],
                from = &source[0, 0],
                perRow = &factors[0, 0]
        )
        {
            // The first lanes may have one row more than the rest.
            int longer = source.Rows % Folding.Lanes;
            var kernel = new Kernel(to, from, perRow, target, source, factors.LowShift, 0, longer);
            Dispatch.Run(ref kernel, longer, bits);
            kernel = new Kernel(to, from, perRow, target, source, factors.LowShift, longer, Folding.Lanes);
            Dispatch.Run(ref kernel, source.Rows > longer ? Folding.Lanes - longer : 0, bits);
        }
    }

    private readonly struct Kernel(
        double* to,
        double* from,
        double* perRow,
        Block target,
        Block source,
        nint factorsLow,
        int firstLane,
        int endLane
    ) : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            int last = endLane - ((endLane - firstLane - row) % TWidth.Lanes);
            nint targetLow = target.LowShift,
                sourceLow = source.LowShift,
                rows = source.Rows;
            for (nint column = 0; column < source.Columns; column++)
            {
                for (nint lane = firstLane + row; lane < last; lane += TWidth.Lanes)
                {
                    double* total = to + lane + (column * target.Stride),
                        entries = from + (column * source.Stride);
                    TVector sum = TWidth.Load(total),
                        error = TWidth.Load(total + targetLow);
                    for (nint i = lane; i < rows; i += Folding.Lanes)
                    {
                        TVector high = TWidth.Load(entries + i);
                        Compensated<TWidth, TVector>.MultiplyAdd(
                            high,
                            TWidth.Load(entries + i + sourceLow),
                            TWidth.Load(perRow + i),
                            ref sum,
                            ref error
                        );
                        error = TWidth.Fma(high, TWidth.Load(perRow + i + factorsLow), error);
                    }

                    Compensated<TWidth, TVector>.Store(sum, error, total, targetLow);
                }
            }

            return last - firstLane;
        }
    }
}
