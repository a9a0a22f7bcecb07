namespace Mvga;

/// <summary>Scrambles integers by the SplitMix64 finalizer, whose constants these are.</summary>
/// <remarks>
/// Unlike <see cref="Random"/> and <see cref="HashCode"/>, it is the same in every process and version.
/// </remarks>
internal static class Mixing
{
    private const int SignificandBits = 53;

    public static ulong Mix(ulong value)
    {
        value += 0x9E3779B97F4A7C15;
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    /// <summary>Folds one more number into a hash. The two zeros count as one.</summary>
    public static ulong Mix(ulong hash, double value) => Mix(hash ^ BitConverter.DoubleToUInt64Bits(value + 0.0));

    /// <summary>A hash of the coordinates of each node.</summary>
    public static ulong[] HashesOf(Nodes nodes)
    {
        ulong[] hashes = new ulong[nodes.Count];
        foreach (double[] column in nodes.Columns)
        {
            for (int node = 0; node < hashes.Length; node++)
            {
                hashes[node] = Mix(hashes[node], column[node]);
            }
        }

        return hashes;
    }

    /// <summary>A number in [0, 1) that looks unrelated to those of other keys.</summary>
    public static double Unit(ulong key) => (Mix(key) >> (64 - SignificandBits)) / (double)(1UL << SignificandBits);

    /// <summary>The number at one position of the stream that a seed names.</summary>
    public static double Unit(int seed, long position) => Unit(Mix((ulong)seed) + (ulong)position);
}
