using System.Runtime.CompilerServices;

namespace Mvga.Numerics.Kernels;

/// <summary>An extended block times a plain one, to about 32 digits. Call it through <see cref="Product"/>.</summary>
internal static unsafe class ExtendedProduct
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block left, in Block right, Into into, int bits)
    {
        Dispatch.RequireShapes(left.IsExtended);
        if (into == Into.Replace)
        {
            target.Clear();
        }

        fixed (double* targetStart = target)
        fixed (double* leftStart = left)
        fixed (double* rightStart = right)
        {
            var kernel = new Kernel
            {
                Target = targetStart,
                Left = leftStart,
                Right = rightStart,
                TargetStride = target.Stride,
                LeftStride = left.Stride,
                RightStride = right.Stride,
                TargetLow = target.LowShift,
                LeftLow = left.LowShift,
                Rows = target.Rows,
                Columns = target.Columns,
                Depth = left.Columns,
                Sign = into == Into.Subtract ? -1 : 1,
            };
            Dispatch.Run(ref kernel, target.Rows, bits);
        }
    }

    private struct Kernel : IKernel
    {
        public double* Target;
        public double* Left;
        public double* Right;
        public nint TargetStride;
        public nint LeftStride;
        public nint RightStride;
        public nint TargetLow;
        public nint LeftLow;
        public int Rows;
        public int Columns;
        public int Depth;
        public double Sign;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            for (; row + TWidth.Lanes <= Rows; row += TWidth.Lanes)
            {
                for (int column = 0; column + 2 <= Columns; column += 2)
                {
                    Patch<TWidth, TVector, Two>(row, column);
                }

                if (Columns % 2 == 1)
                {
                    Patch<TWidth, TVector, One>(row, Columns - 1);
                }
            }

            return row;
        }

        /// <summary>
        /// One vector by one or two columns. A compensated sum has arithmetic enough to hide its loads.
        /// </summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly void Patch<TWidth, TVector, TWide>(nint row, nint column)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where TWide : ICount
        {
            double* target0 = Target + row + (column * TargetStride);
            double* target1 = target0 + ((TWide.Value - 1) * TargetStride);
            double* right0 = Right + (column * RightStride);
            double* right1 = right0 + RightStride;

            // To subtract, add to the negated target and negate the result: changes of sign are exact.
            TVector sign = TWidth.Broadcast(Sign);
            TVector sum0 = TWidth.Multiply(sign, TWidth.Load(target0));
            TVector sum1 = TWidth.Multiply(sign, TWidth.Load(target1));
            TVector error0 = TWidth.Multiply(sign, TWidth.Load(target0 + TargetLow));
            TVector error1 = TWidth.Multiply(sign, TWidth.Load(target1 + TargetLow));

            double* left = Left + row;
            for (nint k = 0; k < Depth; k++)
            {
                TVector high = TWidth.Load(left);
                TVector low = TWidth.Load(left + LeftLow);
                TVector factor = TWidth.Broadcast(right0[k]);
                Compensated<TWidth, TVector>.MultiplyAdd(high, low, factor, ref sum0, ref error0);
                if (TWide.Value > 1)
                {
                    factor = TWidth.Broadcast(right1[k]);
                    Compensated<TWidth, TVector>.MultiplyAdd(high, low, factor, ref sum1, ref error1);
                }

                left += LeftStride;
            }

            Write<TWidth, TVector>(target0, sign, sum0, error0);
            if (TWide.Value > 1)
            {
                Write<TWidth, TVector>(target1, sign, sum1, error1);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Write<TWidth, TVector>(double* target, TVector sign, TVector sum, TVector error)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            TVector signedSum = TWidth.Multiply(sign, sum);
            TVector signedError = TWidth.Multiply(sign, error);
            Compensated<TWidth, TVector>.Store(signedSum, signedError, target, TargetLow);
        }
    }
}
