using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Mvga.Numerics.Kernels;

/// <summary>A loop over rows that can run at any vector width.</summary>
internal interface IKernel
{
    /// <summary>Handles as many rows from <paramref name="row"/> on as fill whole vectors, and returns the first one left.</summary>
    int Run<TWidth, TVector>(int row)
        where TWidth : IWidth<TVector>
        where TVector : unmanaged;
}

/// <summary>Runs a kernel at the widest width allowed, and its tail at each narrower one.</summary>
internal static class Dispatch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(ref TKernel kernel, int rows, int bits)
        where TKernel : struct, IKernel
    {
        bits = bits == 0 ? Tuning.VectorBits : bits;
        int row = 0;
        if (bits >= 512 && rows >= Width512.Lanes)
        {
            row = kernel.Run<Width512, Vector512<double>>(row);
        }

        if (bits >= 256 && rows - row >= Width256.Lanes)
        {
            row = kernel.Run<Width256, Vector256<double>>(row);
        }

        if (bits >= 128 && rows - row >= Width128.Lanes)
        {
            row = kernel.Run<Width128, Vector128<double>>(row);
        }

        if (row < rows)
        {
            kernel.Run<Width64, double>(row);
        }
    }

    public static void RequireShapes(bool agree)
    {
        if (!agree)
        {
            throw new InvalidOperationException("The blocks given to a kernel do not fit together.");
        }
    }
}

/// <summary>A small constant as a type, so that the compiler unrolls for it and drops the branches on it.</summary>
internal interface ICount
{
    static abstract int Value { get; }
}

internal readonly struct One : ICount
{
    public static int Value => 1;
}

internal readonly struct Two : ICount
{
    public static int Value => 2;
}

internal readonly struct Three : ICount
{
    public static int Value => 3;
}

internal readonly struct Four : ICount
{
    public static int Value => 4;
}

internal readonly struct Eight : ICount
{
    public static int Value => 8;
}
