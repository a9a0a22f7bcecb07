using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>The product of an extended block and a plain one, to about 32 digits. Call it through <see cref="Product"/>.</summary>
internal static unsafe class ExtendedProduct
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block left, in Block right, Into into, int bits)
    {
        Dispatch.RequireShapes(left.IsExtended);
        _ = into == Into.Replace ? target.Clear() : target;
        fixed (
            double* c = &target[0, 0],
                a = &left[0, 0],
                b = &right[0, 0]
        )
        {
            var kernel = new Kernel(c, a, b, target, left, right.Stride, into == Into.Subtract ? -1 : 1);
            Dispatch.Run(ref kernel, target.Rows, bits);
        }
    }

    private readonly struct Kernel(double* c, double* a, double* b, Block target, Block left, nint strideB, double sign)
        : IKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            for (; row + TWidth.Lanes <= target.Rows; row += TWidth.Lanes)
            {
                int column = 0;
                for (; column + 2 <= target.Columns; column += 2)
                {
                    Patch<TWidth, TVector, Two>(row, column);
                }

                if (column < target.Columns)
                {
                    Patch<TWidth, TVector, One>(row, column);
                }
            }

            return row;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private void Patch<TWidth, TVector, TWide>(int row, int column)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TWide : ICount
        {
            nint lowC = target.LowShift,
                lowA = left.LowShift,
                strideA = left.Stride,
                depth = left.Columns;
            double* c0 = c + row + (column * (nint)target.Stride),
                c1 = c0 + ((TWide.Value - 1) * target.Stride);
            double* source = a + row,
                b0 = b + (column * strideB),
                b1 = b0 + strideB;

            // To subtract, add to the negated target and negate the result: changes of sign are exact.
            TVector signs = TWidth.Broadcast(sign);
            TVector sum0 = TWidth.Multiply(signs, TWidth.Load(c0)),
                error0 = TWidth.Multiply(signs, TWidth.Load(c0 + lowC));
            TVector sum1 = TWidth.Multiply(signs, TWidth.Load(c1)),
                error1 = TWidth.Multiply(signs, TWidth.Load(c1 + lowC));
            for (nint k = 0; k < depth; k++, source += strideA)
            {
                TVector high = TWidth.Load(source),
                    low = TWidth.Load(source + lowA);
                Compensated<TWidth, TVector>.MultiplyAdd(high, low, TWidth.Broadcast(b0[k]), ref sum0, ref error0);
                if (TWide.Value > 1)
                {
                    Compensated<TWidth, TVector>.MultiplyAdd(high, low, TWidth.Broadcast(b1[k]), ref sum1, ref error1);
                }
            }

            Compensated<TWidth, TVector>.Store(TWidth.Multiply(signs, sum0), TWidth.Multiply(signs, error0), c0, lowC);
            if (TWide.Value > 1)
            {
                Compensated<TWidth, TVector>.Store(
                    TWidth.Multiply(signs, sum1),
                    TWidth.Multiply(signs, error1),
                    c1,
                    lowC
                );
            }
        }
    }
}
