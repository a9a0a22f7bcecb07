namespace Mvga;

/// <summary>Repeatable samples that are spread evenly, yet do not fall in step with nodes that are listed as a grid.</summary>
internal static class Strata
{
    /// <summary>One position from each of <paramref name="wanted"/> equal stretches of 0 … count − 1, or all positions if there are no more.</summary>
    public static int[] Pick(int count, int wanted)
    {
        int[] picks = new int[Math.Min(count, wanted)];
        for (int i = 0; i < picks.Length; i++)
        {
            long first = (long)i * count / picks.Length,
                end = (i + 1L) * count / picks.Length;
            picks[i] = (int)(first + (long)(Mixing.Unit((ulong)i) * (end - first)));
        }

        return picks;
    }
}
