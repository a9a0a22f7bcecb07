using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Mvga.Numerics;

/// <summary>Every block size in one place. None depends on the machine, because they fix the order of rounding.</summary>
internal static class Tuning
{
    /// <summary>The doubles in a cache line, and in a vector of the widest kind.</summary>
    public const int Line = 8;

    /// <summary>Three vectors of the widest kind: tiles and panels are multiples of this, so that they have no tails.</summary>
    public const int Strip = 24;

    /// <summary>How many terms of a product are summed in registers; a strip of that depth stays in the first-level cache.</summary>
    public const int Depth = 192;

    /// <summary>How many distant columns a pass over stored members reads at once. The processor prefetches each by itself, which doubles the speed of memory.</summary>
    public const int Streams = 4;

    /// <summary>The rows or columns that one thread takes from a product of small dense matrices, and the columns of a right factor that stay in the second-level cache.</summary>
    public const int Panel = 4 * Strip;

    /// <summary>Below this many multiplications, waking another thread costs more than it saves.</summary>
    public const double ParallelWork = 2e6;

    /// <summary>The widest vectors that this processor runs, in bits.</summary>
    /// <remarks>The runtime calls Vector512 unaccelerated on processors that throttle under it, but dense FMA code still gains there.</remarks>
    public static int VectorBits =>
        Avx512F.IsSupported || Vector512.IsHardwareAccelerated ? 512
        : Vector256.IsHardwareAccelerated ? 256
        : 128;

    /// <summary>Rounds a number of rows up to whole vectors of the widest kind: rows of zeros cost less than a tail.</summary>
    public static int Padded(int rows) => (rows + 7) / 8 * 8;

    /// <summary>The nodes in one tile, given how many numbers are held for each node.</summary>
    public static int TileNodes(double numbersPerNode) =>
        numbersPerNode <= 128 ? 8 * Strip
        : numbersPerNode <= 8192 ? 4 * Strip
        : Strip;
}
