using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mvga.Numerics.Kernels;

/// <summary>Runs a kernel at the widest width allowed, and its tail at each narrower one.</summary>
internal static class Dispatch
{
    /// <summary>Tests give a width in bits. Otherwise it is 0, for that of the processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(ref TKernel kernel, int rows, int bits)
        where TKernel : struct, IKernel
    {
        int widest = bits == 0 ? Tuning.VectorBits : bits;
        int row = 0;
        if (widest >= 512 && rows >= Width512.Lanes)
        {
            row = kernel.Run<Width512, Vector512<double>>(row);
        }

        if (widest >= 256 && rows - row >= Width256.Lanes)
        {
            row = kernel.Run<Width256, Vector256<double>>(row);
        }

        if (widest >= 128 && rows - row >= Width128.Lanes)
        {
            row = kernel.Run<Width128, Vector128<double>>(row);
        }

        if (row < rows)
        {
            kernel.Run<Width64, double>(row);
        }
    }

    /// <summary>The kernels use pointers, so this check is all that keeps them inside their blocks.</summary>
    public static void RequireShapes(bool agree)
    {
        if (!agree)
        {
            throw new InvalidOperationException("The blocks given to a kernel do not fit together.");
        }
    }
}
