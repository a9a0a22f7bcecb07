using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Mvga.Numerics.Kernels;

/// <summary>The matrix product, where nearly all of the time goes. Its twin is <see cref="Plain.Product"/>.</summary>
internal static unsafe class Product
{
    /// <summary>Writes left × right into the target, which must overlap neither.</summary>
    /// <remarks>An extended target needs an extended left factor. Of the right factor only the high part is read.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block left, in Block right, Into into, int bits = 0)
    {
        Dispatch.RequireShapes(
            target.Rows == left.Rows && left.Columns == right.Rows && right.Columns == target.Columns
        );
        if (target.IsEmpty || left.Columns == 0)
        {
            _ = into == Into.Replace ? target.Clear() : target;
        }
        else if (target.IsExtended)
        {
            ExtendedProduct.Apply(target, left, right, into, bits);
        }
        else
        {
            fixed (
                double* c = &target[0, 0],
                    a = &left[0, 0],
                    b = &right[0, 0]
            )
            {
                for (int k = 0; k < left.Columns; k += Tuning.Depth)
                {
                    for (int column = 0; column < target.Columns; column += Tuning.Panel)
                    {
                        var kernel = new Kernel
                        {
                            C = c + ((nint)column * target.Stride),
                            A = a + ((nint)k * left.Stride),
                            B = b + k + ((nint)column * right.Stride),
                            StrideC = target.Stride,
                            StrideA = left.Stride,
                            StrideB = right.Stride,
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
    }

    private struct Kernel : IKernel
    {
        public double* C,
            A,
            B;
        public nint StrideC,
            StrideA,
            StrideB;
        public int Rows,
            Columns,
            Depth;
        public bool Replaces;
        public double Sign;

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public readonly int Run<TWidth, TVector>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
        {
            // Four vectors go as two and two: a lone vector has too few sums in flight to hide their latency.
            for (int vectors = (Rows - row) / TWidth.Lanes; vectors > 0; vectors = (Rows - row) / TWidth.Lanes)
            {
                row += vectors switch
                {
                    1 => Strip<TWidth, TVector, One>(row),
                    2 or 4 => Strip<TWidth, TVector, Two>(row),
                    _ => Strip<TWidth, TVector, Three>(row),
                };
            }

            return row;
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private readonly int Strip<TWidth, TVector, THigh>(int row)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where THigh : ICount
        {
            // For the same reason, a last five columns go as three and two, and six as three and three.
            int fours = 4 * Math.Max(0, (Columns / 4) - (Columns % 4 is 1 or 2 ? 1 : 0)),
                threes = Columns - ((Columns - fours) % 3);
            Patches<TWidth, TVector, THigh, Four>(row, 0, fours);
            if (threes > fours)
            {
                Patches<TWidth, TVector, THigh, Three>(row, fours, threes);
            }

            switch (Columns - threes)
            {
                case 2:
                    Patches<TWidth, TVector, THigh, Two>(row, threes, Columns);
                    break;
                case 1:
                    Patches<TWidth, TVector, THigh, One>(row, threes, Columns);
                    break;
            }

            return THigh.Value * TWidth.Lanes;
        }

        /// <summary>Up to 3 vectors by 4 columns at a time: 12 sums, 3 vectors of A and one entry of B fill AVX2's 16 registers.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly void Patches<TWidth, TVector, THigh, TWide>(nint row, nint column, nint end)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where THigh : ICount
            where TWide : ICount
        {
            // The processor does not foresee so long a stride. The patches of a strip take turns to fetch the lines of the next.
            for (nint turn = 0; column < end; column += TWide.Value, turn = turn == 16 ? 0 : turn + 8)
            {
                TVector s00 = default,
                    s10 = default,
                    s20 = default,
                    s01 = default,
                    s11 = default,
                    s21 = default;
                TVector s02 = default,
                    s12 = default,
                    s22 = default,
                    s03 = default,
                    s13 = default,
                    s23 = default;
                nint strideA = StrideA,
                    strideC = StrideC,
                    depth = Depth,
                    ahead = (THigh.Value * TWidth.Lanes) + turn,
                    k = 0;
                double* a = A + row,
                    b0 = B + (column * StrideB),
                    b1 = b0 + StrideB,
                    b2 = b1 + StrideB,
                    b3 = b2 + StrideB,
                    c = C + row + (column * strideC);
                Fetch(c, strideC, THigh.Value * TWidth.Lanes, TWide.Value);
                do
                {
                    if (Sse.IsSupported && TWidth.Lanes > 1)
                    {
                        Sse.Prefetch1(a + ahead);
                    }

                    TVector a0 = TWidth.Load(a);
                    TVector a1 = THigh.Value > 1 ? TWidth.Load(a + TWidth.Lanes) : default;
                    TVector a2 = THigh.Value > 2 ? TWidth.Load(a + (2 * TWidth.Lanes)) : default;
                    Accumulate<TWidth, TVector, THigh>(a0, a1, a2, b0[k], ref s00, ref s10, ref s20);
                    if (TWide.Value > 1)
                    {
                        Accumulate<TWidth, TVector, THigh>(a0, a1, a2, b1[k], ref s01, ref s11, ref s21);
                    }

                    if (TWide.Value > 2)
                    {
                        Accumulate<TWidth, TVector, THigh>(a0, a1, a2, b2[k], ref s02, ref s12, ref s22);
                    }

                    if (TWide.Value > 3)
                    {
                        Accumulate<TWidth, TVector, THigh>(a0, a1, a2, b3[k], ref s03, ref s13, ref s23);
                    }

                    a += strideA;
                } while (++k < depth);

                Write<TWidth, TVector, THigh>(c, s00, s10, s20);
                if (TWide.Value > 1)
                {
                    Write<TWidth, TVector, THigh>(c + strideC, s01, s11, s21);
                }

                if (TWide.Value > 2)
                {
                    Write<TWidth, TVector, THigh>(c + (2 * strideC), s02, s12, s22);
                }

                if (TWide.Value > 3)
                {
                    Write<TWidth, TVector, THigh>(c + (3 * strideC), s03, s13, s23);
                }
            }
        }

        /// <summary>The target is first needed when the sums are done, which leaves time to fetch it.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Fetch(double* c, nint stride, int rows, int columns)
        {
            for (int j = 0; Sse.IsSupported && j < columns; j++, c += stride)
            {
                Sse.Prefetch0(c);
                Sse.Prefetch0(c + (rows / 2));
                Sse.Prefetch0(c + rows - 1);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Accumulate<TWidth, TVector, THigh>(
            TVector a0,
            TVector a1,
            TVector a2,
            double entry,
            ref TVector s0,
            ref TVector s1,
            ref TVector s2
        )
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where THigh : ICount
        {
            TVector b = TWidth.Broadcast(entry);
            s0 = TWidth.Fma(a0, b, s0);
            if (THigh.Value > 1)
            {
                s1 = TWidth.Fma(a1, b, s1);
            }

            if (THigh.Value > 2)
            {
                s2 = TWidth.Fma(a2, b, s2);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Write<TWidth, TVector, THigh>(double* c, TVector s0, TVector s1, TVector s2)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where THigh : ICount
        {
            if (!Replaces)
            {
                TVector sign = TWidth.Broadcast(Sign);
                s0 = TWidth.Fma(sign, s0, TWidth.Load(c));
                s1 = THigh.Value > 1 ? TWidth.Fma(sign, s1, TWidth.Load(c + TWidth.Lanes)) : default;
                s2 = THigh.Value > 2 ? TWidth.Fma(sign, s2, TWidth.Load(c + (2 * TWidth.Lanes))) : default;
            }

            TWidth.Store(s0, c);
            if (THigh.Value > 1)
            {
                TWidth.Store(s1, c + TWidth.Lanes);
            }

            if (THigh.Value > 2)
            {
                TWidth.Store(s2, c + (2 * TWidth.Lanes));
            }
        }
    }
}
