namespace Mvga.Bases.Tiles;

/// <summary>
/// Repeatable samples that are spread evenly, yet do not fall in step with nodes that are listed as a grid.
/// </summary>
internal static class StratifiedSample
{
    /// <summary>One position from each of some equal stretches of 0 … count − 1, or all if there are no more.</summary>
    public static int[] Of(int count, int stretches)
    {
        if (count <= stretches)
        {
            return [.. Enumerable.Range(0, count)];
        }

        int[] picks = new int[stretches];
        for (int i = 0; i < picks.Length; i++)
        {
            long first = (long)i * count / picks.Length;
            long end = (i + 1L) * count / picks.Length;
            picks[i] = (int)(first + (long)(Mixing.Unit((ulong)i) * (end - first)));
        }

        return picks;
    }
}
