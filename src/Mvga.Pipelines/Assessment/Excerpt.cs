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

        SortedSet<int> kept = [.. Greatest(size, [], 0, hashes)];
        kept.UnionWith(Greatest(LargestResiduals / 2, residuals, 1, hashes));
        kept.UnionWith(Greatest(LargestResiduals / 2, residuals, -1, hashes));
        foreach (double[] column in (double[][])[data, .. rows.Nodes.Columns])
        {
            kept.UnionWith([.. Greatest(1, column, 1, hashes), .. Greatest(1, column, -1, hashes)]);
        }

        int[] indices = [.. kept];
        return new Excerpt(
            rows.RowsAt(indices),
            Array.ConvertAll(indices, row => residuals[row]),
            Array.ConvertAll(indices, row => originOf(row))
        );
    }

    /// <summary>The rows at which sign × key is greatest. The hash breaks ties, and decides alone with no keys.</summary>
    private static IEnumerable<int> Greatest(int count, double[] keys, int sign, ulong[] hashes)
    {
        PriorityQueue<int, (double Key, ulong Hash)> greatest = new(count + 1);
        (double Key, ulong Hash) least = (double.NegativeInfinity, 0);
        for (int row = 0; row < hashes.Length; row++)
        {
            double key = sign == 0 ? 0 : sign * keys[row];
            if (key > least.Key || (key == least.Key && hashes[row] > least.Hash))
            {
                greatest.Enqueue(row, (key, hashes[row]));
                if (greatest.Count > count)
                {
                    greatest.TryDequeue(out _, out least);
                }
            }
        }

        return greatest.UnorderedItems.Select(item => item.Element);
    }
}
