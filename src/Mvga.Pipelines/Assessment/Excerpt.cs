using System.Numerics;

namespace Mvga.Assessment;

/// <summary>The rows of one kind by which a fit is judged: all of them, or a bounded sample of many.</summary>
/// <remarks>
/// A sample has the rows of greatest hash, those with the largest residuals, and the extremes of the data and of each
/// coordinate. So it is the same however the rows were ordered, or cut into the chunks of a stream.
/// </remarks>
/// <param name="Rows">The rows with their data.</param>
/// <param name="Residuals">Their weighted residuals, in units of the model's scale.</param>
/// <param name="Origins">Where each stood in its problem.</param>
internal sealed record Excerpt(Condition Rows, double[] Residuals, RowIndex[] Origins)
{
    private const int SampledValues = 1024;
    private const int SampledOthers = 256;
    private const int LargestResiduals = 16;

    /// <summary>Whether a problem is so small that its excerpts may wait, since it weighs no more than they do.</summary>
    public static bool CanWait(Problem problem) => problem.RowCount <= 4 * SampledValues;

    /// <summary>One excerpt for each kind of row.</summary>
    /// <param name="problem">The rows, without bounds.</param>
    /// <param name="residuals">For each condition, those of its rows.</param>
    public static Excerpt[] Of(Problem problem, double[][] residuals)
    {
        Excerpt OfCondition(Condition condition, int index) =>
            Sampled(condition, residuals[index], row => new RowIndex(index, row));

        return Merge(problem.Conditions.Select(OfCondition).Where(excerpt => excerpt.Origins.Length > 0));
    }

    /// <summary>The excerpts of several sets of rows, as those of their union.</summary>
    public static Excerpt[] Merge(IEnumerable<Excerpt> excerpts)
    {
        static Excerpt Union(Excerpt[] alike)
        {
            RowIndex[] origins = [.. alike.SelectMany(excerpt => excerpt.Origins)];
            Condition rows = ConditionRows.Joined(Array.ConvertAll(alike, excerpt => excerpt.Rows));
            return Sampled(rows, [.. alike.SelectMany(excerpt => excerpt.Residuals)], row => origins[row]);
        }

        Excerpt[] all = [.. excerpts];
        return all.Length == 1 ? all : [.. all.GroupBy(part => part.Rows.Kind()).Select(alike => Union([.. alike]))];
    }

    private static Excerpt Sampled(Condition rows, double[] residuals, Func<int, RowIndex> originOf)
    {
        int size = rows.IsValues() ? SampledValues : SampledOthers;
        if (residuals.Length <= size)
        {
            return new Excerpt(rows, residuals, [.. Enumerable.Range(0, residuals.Length).Select(originOf)]);
        }

        ulong[] hashes = Mixing.HashesOf(rows.Nodes);
        double[] data = rows.DataArray;
        for (int row = 0; row < hashes.Length; row++)
        {
            hashes[row] = Mixing.Mix(hashes[row], data[row]);
        }

        // Hashes are uniform, so those that can be among the greatest are known without sorting all.
        ulong cutoff = (ulong)(Math.Max(1 - (1.25 * size / hashes.Length), 0) * ulong.MaxValue);
        List<int> kept = Greatest(hashes, size, cutoff, hashes);
        kept = kept.Count < size ? Greatest(hashes, size, 0UL, hashes) : kept;

        double[] misses = Array.ConvertAll(residuals, Math.Abs);
        kept.AddRange(Greatest(misses, LargestResiduals, 0.0, hashes));
        foreach (double[] column in (double[][])[data, .. rows.Nodes.Columns])
        {
            kept.AddRange([Equal(column, column.Min(), hashes), Equal(column, column.Max(), hashes)]);
        }

        int[] indices = [.. kept.Distinct().Order()];
        return new Excerpt(
            rows.RowsAt(indices),
            Array.ConvertAll(indices, row => residuals[row]),
            Array.ConvertAll(indices, row => originOf(row))
        );
    }

    /// <summary>The rows with the greatest keys, of those that reach a cutoff. The hash breaks ties.</summary>
    private static List<int> Greatest<T>(T[] keys, int count, T cutoff, ulong[] hashes)
        where T : struct, IComparisonOperators<T, T, bool>
    {
        List<(T Key, ulong Hash, int Row)> greatest = [];
        for (int row = 0; row <= keys.Length; row++)
        {
            if (greatest.Count == 4 * count || row == keys.Length)
            {
                greatest.Sort();
                greatest.RemoveRange(0, Math.Max(greatest.Count - count, 0));
                cutoff = greatest.FirstOrDefault().Key;
            }

            if (row < keys.Length && keys[row] >= cutoff)
            {
                greatest.Add((keys[row], hashes[row], row));
            }
        }

        return greatest.ConvertAll(entry => entry.Row);
    }

    /// <summary>The row of greatest hash among those that have a given key.</summary>
    private static int Equal(double[] keys, double key, ulong[] hashes)
    {
        int best = Array.IndexOf(keys, key);
        for (int row = best; row >= 0; row = Array.IndexOf(keys, key, row + 1))
        {
            best = hashes[row] > hashes[best] ? row : best;
        }

        return best;
    }
}
