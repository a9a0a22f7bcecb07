using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Mvga.Numerics;

/// <summary>The shared block sizes. None depends on the machine, because they fix the order of rounding.</summary>
internal static class Tuning
{
    /// <summary>The doubles in a cache line, and in a vector of the widest kind.</summary>
    public const int Line = 8;

    /// <summary>Three such vectors. Tiles and panels are multiples of this, so that they have no tails.</summary>
    public const int Strip = 3 * Line;

    /// <summary>The terms of a product that are summed in registers. A strip so deep fits the first cache.</summary>
    public const int Depth = 192;

    /// <summary>
    /// How many distant columns a pass over stored members reads at once. The processor prefetches each by itself,
    /// which doubles the speed of memory.
    /// </summary>
    public const int Streams = 4;

    /// <summary>
    /// The rows or columns that one thread takes from a dense product, and the columns of a right factor that stay in
    /// the second-level cache.
    /// </summary>
    public const int Panel = 4 * Strip;

    /// <summary>Below this many multiplications, waking another thread costs more than it saves.</summary>
    public const double ParallelWork = 2e6;

    /// <summary>With so few numbers for each node, a tile must be long to repay the calls that it costs.</summary>
    private const int FewNumbers = 128;

    /// <summary>With more numbers than this for each node, a tile of a panel's length would fill every cache.</summary>
    private const int ManyNumbers = 8192;

    /// <summary>The widest vectors that this processor runs, in bits.</summary>
    public static int VectorBits
    {
        get
        {
            // The runtime calls Vector512 unaccelerated where it throttles the clock, but products still gain there.
            if (Avx512F.IsSupported || Vector512.IsHardwareAccelerated)
            {
                return 512;
            }

            if (Vector256.IsHardwareAccelerated)
            {
                return 256;
            }

            // Emulated vectors are far slower than plain numbers.
            return Vector128.IsHardwareAccelerated ? 128 : 64;
        }
    }

    /// <summary>Rounds a number of rows up to whole vectors: rows of zeros cost less than a tail.</summary>
    public static int Padded(int rows) => (rows + Line - 1) / Line * Line;

    /// <summary>The rows of each kind on which a stream builds a basis of so many members.</summary>
    public static int StreamSample(int members) => Math.Max(24 * members, 4096);

    /// <summary>The nodes in one tile, given how many numbers are held for each node.</summary>
    public static int TileNodes(double numbersPerNode) =>
        numbersPerNode switch
        {
            <= FewNumbers / 4 => 4 * Panel,
            <= FewNumbers => 2 * Panel,
            <= ManyNumbers => Panel,
            _ => Strip,
        };
}
