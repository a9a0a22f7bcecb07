using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Mvga.Kernels;

/// <summary>The matrix product, where nearly all of the time goes. Its twin is <see cref="Plain.Product"/>.</summary>
internal static unsafe class Product
{
    /// <summary>Writes left × right into the target, which must overlap neither.</summary>
    /// <remarks>An extended target needs an extended left factor. Of the right factor only the high part is read.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in Block target, in Block left, in Block right, Into into, int bits = 0)
    {
        Dispatch.RequireShapes(target.Rows == left.Rows && left.Columns == right.Rows && right.Columns == target.Columns);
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
            fixed (double* c = &target[0, 0], a = &left[0, 0], b = &right[0, 0])
            {
                for (int k = 0; k < left.Columns; k += Tuning.Depth)
                {
                    var kernel = new Kernel
                    {
                        C = c,
                        A = a + ((nint)k * left.Stride),
                        B = b + k,
                        StrideC = target.Stride,
                        StrideA = left.Stride,
                        StrideB = right.Stride,
                        Rows = target.Rows,
                        Columns = target.Columns,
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
        public double* C, A, B;
        public nint StrideC, StrideA, StrideB;
        public int Rows, Columns, Depth;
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
            int column = 0;
            for (; column + 4 <= Columns; column += 4)
            {
                Patch<TWidth, TVector, THigh, Four>(row, column);
            }

            switch (Columns - column)
            {
                case 3:
                    Patch<TWidth, TVector, THigh, Three>(row, column);
                    break;
                case 2:
                    Patch<TWidth, TVector, THigh, Two>(row, column);
                    break;
                case 1:
                    Patch<TWidth, TVector, THigh, One>(row, column);
                    break;
            }

            return THigh.Value * TWidth.Lanes;
        }

        /// <summary>Up to 3 vectors by 4 columns: 12 sums, 3 vectors of A and one entry of B fill AVX2's 16 registers.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
        private readonly void Patch<TWidth, TVector, THigh, TWide>(int row, int column)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged
            where THigh : ICount
            where TWide : ICount
        {
            TVector s00 = default, s10 = default, s20 = default, s01 = default, s11 = default, s21 = default;
            TVector s02 = default, s12 = default, s22 = default, s03 = default, s13 = default, s23 = default;
            nint strideA = StrideA, depth = Depth;
            double* a = A + row, b0 = B + (column * StrideB), b1 = b0 + StrideB, b2 = b1 + StrideB, b3 = b2 + StrideB;

            // The processor does not foresee so long a stride. The patches of a strip take turns to fetch the lines of the next.
            nint ahead = (THigh.Value * TWidth.Lanes) + (column / 4 % 3 * 8), k = 0;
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
            }
            while (++k < depth);

            double* c = C + row + (column * StrideC);
            Write<TWidth, TVector, THigh>(c, s00, s10, s20);
            if (TWide.Value > 1)
            {
                Write<TWidth, TVector, THigh>(c + StrideC, s01, s11, s21);
            }

            if (TWide.Value > 2)
            {
                Write<TWidth, TVector, THigh>(c + (2 * StrideC), s02, s12, s22);
            }

            if (TWide.Value > 3)
            {
                Write<TWidth, TVector, THigh>(c + (3 * StrideC), s03, s13, s23);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Accumulate<TWidth, TVector, THigh>(TVector a0, TVector a1, TVector a2, double entry, ref TVector s0, ref TVector s1, ref TVector s2)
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
            Write<TWidth, TVector>(c, s0);
            if (THigh.Value > 1)
            {
                Write<TWidth, TVector>(c + TWidth.Lanes, s1);
            }

            if (THigh.Value > 2)
            {
                Write<TWidth, TVector>(c + (2 * TWidth.Lanes), s2);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private readonly void Write<TWidth, TVector>(double* c, TVector sum)
            where TWidth : IWidth<TVector>
            where TVector : unmanaged =>
            TWidth.Store(Replaces ? sum : TWidth.Fma(TWidth.Broadcast(Sign), sum, TWidth.Load(c)), c);
    }
}
