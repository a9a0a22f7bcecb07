using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Mvga.Numerics.Kernels;

/// <summary>The matrix product, where nearly all of the time goes.</summary>
/// <remarks>
/// A panel of the right factor stays in the second-level cache while strips of the left factor pass it. A strip stays
/// in the first-level cache while it meets the panel, and each patch of the target is summed in registers.
/// </remarks>
internal static unsafe class Product
{
    /// <summary>Writes left × right into the target, which must overlap neither.</summary>
    /// <remarks>
    /// An extended target needs an extended left factor. Of the right one only the high part is read.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block left, in Block right, Into into, int bits = 0)
    {
        Dispatch.RequireShapes(
            target.Rows == left.Rows && left.Columns == right.Rows && right.Columns == target.Columns
        );
        if (target.IsEmpty || left.Columns == 0)
        {
            if (into == Into.Replace)
            {
                target.Clear();
            }

            return;
        }

        if (target.IsExtended)
        {
            ExtendedProduct.Apply(target, left, right, into, bits);
            return;
        }

        fixed (double* targetStart = target)
        fixed (double* leftStart = left)
        fixed (double* rightStart = right)
        {
            for (int k = 0; k < left.Columns; k += Tuning.Depth)
            {
                for (int column = 0; column < target.Columns; column += Tuning.Panel)
                {
                    var kernel = new Kernel
                    {
                        Target = targetStart + ((nint)column * target.Stride),
                        Left = leftStart + ((nint)k * left.Stride),
                        Right = rightStart + k + ((nint)column * right.Stride),
                        TargetStride = target.Stride,
                        LeftStride = left.Stride,
                        RightStride = right.Stride,
                        Rows = target.Rows,
                        Columns = Math.Min(Tuning.Panel, target.Columns - column),
                        Depth = Math.Min(Tuning.Depth, left.Columns - k),
                        Replaces = into == Into.Replace && k == 0,
                        Sign = into == Into.Subtract ? -1 : 1,
                    };
                    Dispatch.Run(ref kernel, target.Rows, bits);
                }
            }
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
        public int Rows;
        public int Columns;
        public int Depth;
        public bool Replaces;
        public double Sign;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            while (Rows - row >= TWidth.Lanes)
            {
                // Four vectors go as two and two: a lone vector has too few sums in flight to hide their latency.
                int vectorsLeft = (Rows - row) / TWidth.Lanes;
                row += vectorsLeft switch
                {
                    1 => Strip<TWidth, TVector, One>(row),
                    2 or 4 => Strip<TWidth, TVector, Two>(row),
                    _ => Strip<TWidth, TVector, Three>(row),
                };
            }

            return row;
        }

        /// <summary>Covers a strip with patches, the widest first, and returns its number of rows.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly int Strip<TWidth, TVector, THigh>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where THigh : ICount
        {
            // Three vectors by four columns fill 16 registers. AVX-512 has 32.
            int column = 0;
            if (TWidth.Lanes == Width512.Lanes)
            {
                column = Cover<TWidth, TVector, THigh, Eight>(row, column);
            }

            column = Cover<TWidth, TVector, THigh, Four>(row, column);
            column = Cover<TWidth, TVector, THigh, Three>(row, column);
            column = Cover<TWidth, TVector, THigh, Two>(row, column);
            Cover<TWidth, TVector, THigh, One>(row, column);
            return THigh.Value * TWidth.Lanes;
        }

        /// <summary>Lays patches of one width from this column on, and returns the first column left.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly int Cover<TWidth, TVector, THigh, TWide>(int row, int column)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where THigh : ICount
            where TWide : ICount
        {
            // A last one or two columns would be slow too, so five go as three and two, and six as three and three.
            int leftOver = (Columns - column) % TWide.Value;
            if (TWide.Value >= Four.Value && leftOver is 1 or 2)
            {
                leftOver += TWide.Value;
            }

            int end = Columns - leftOver;
            if (end <= column)
            {
                return column;
            }

            Patches<TWidth, TVector, THigh, TWide>(row, column, end);
            return end;
        }

        /// <summary>Each column of a patch is a variable of its own, since only those are kept in registers.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly void Patches<TWidth, TVector, THigh, TWide>(nint row, nint column, nint end)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where THigh : ICount
            where TWide : ICount
        {
            int rows = THigh.Value * TWidth.Lanes;
            for (nint turn = 0; column < end; column += TWide.Value)
            {
                ColumnSum<TWidth, TVector, THigh> sum0 = default;
                ColumnSum<TWidth, TVector, THigh> sum1 = default;
                ColumnSum<TWidth, TVector, THigh> sum2 = default;
                ColumnSum<TWidth, TVector, THigh> sum3 = default;
                ColumnSum<TWidth, TVector, THigh> sum4 = default;
                ColumnSum<TWidth, TVector, THigh> sum5 = default;
                ColumnSum<TWidth, TVector, THigh> sum6 = default;
                ColumnSum<TWidth, TVector, THigh> sum7 = default;

                double* target = Target + row + (column * TargetStride);
                Fetch(target, TargetStride, rows, TWide.Value);

                // The processor does not foresee the long stride of the left factor, so the patches of a strip take
                // turns to fetch the cache lines of the next.
                nint ahead = rows + turn;
                turn = turn + Tuning.Line == Tuning.Strip ? 0 : turn + Tuning.Line;

                nint leftStride = LeftStride;
                nint next = RightStride;
                nint third = 3 * next;
                double* left = Left + row;
                double* right = Right + (column * next);
                double* farRight = right + (4 * next);
                double* rightEnd = right + Depth;
                do
                {
                    if (Sse.IsSupported && TWidth.Lanes > 1)
                    {
                        Sse.Prefetch1(left + ahead);
                    }

                    TVector top = TWidth.Load(left);
                    TVector middle = THigh.Value > 1 ? TWidth.Load(left + TWidth.Lanes) : default;
                    TVector bottom = THigh.Value > 2 ? TWidth.Load(left + (2 * TWidth.Lanes)) : default;
                    sum0.Add(top, middle, bottom, right[0]);
                    if (TWide.Value > 1)
                    {
                        sum1.Add(top, middle, bottom, right[next]);
                    }

                    if (TWide.Value > 2)
                    {
                        sum2.Add(top, middle, bottom, right[2 * next]);
                    }

                    if (TWide.Value > 3)
                    {
                        sum3.Add(top, middle, bottom, right[third]);
                    }

                    if (TWide.Value > 4)
                    {
                        sum4.Add(top, middle, bottom, farRight[0]);
                        sum5.Add(top, middle, bottom, farRight[next]);
                        sum6.Add(top, middle, bottom, farRight[2 * next]);
                        sum7.Add(top, middle, bottom, farRight[third]);
                        farRight++;
                    }

                    left += leftStride;
                    right++;
                } while (right < rightEnd);

                nint stride = TargetStride;
                TVector sign = TWidth.Broadcast(Sign);
                sum0.Write(target, Replaces, sign);
                if (TWide.Value > 1)
                {
                    sum1.Write(target + stride, Replaces, sign);
                }

                if (TWide.Value > 2)
                {
                    sum2.Write(target + (2 * stride), Replaces, sign);
                }

                if (TWide.Value > 3)
                {
                    sum3.Write(target + (3 * stride), Replaces, sign);
                }

                if (TWide.Value > 4)
                {
                    sum4.Write(target + (4 * stride), Replaces, sign);
                    sum5.Write(target + (5 * stride), Replaces, sign);
                    sum6.Write(target + (6 * stride), Replaces, sign);
                    sum7.Write(target + (7 * stride), Replaces, sign);
                }
            }
        }

        /// <summary>The target is first needed when the sums are done, which leaves time to fetch it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Fetch(double* target, nint stride, int rows, int columns)
        {
            for (int column = 0; Sse.IsSupported && column < columns; column++)
            {
                Sse.Prefetch0(target);
                Sse.Prefetch0(target + (rows / 2));
                Sse.Prefetch0(target + rows - 1);
                target += stride;
            }
        }
    }
}
