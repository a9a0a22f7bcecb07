namespace Mvga.Streaming;

/// <summary>The sampled rows that involve one set of derivatives, in order of priority.</summary>
internal sealed record Stratum(MultiIndex[] Derivatives, SingleRow[] Rows)
{
    public string Key { get; } = string.Concat(Derivatives);
}

/// <summary>The distinct rows of lowest priority, for each kind of operator.</summary>
/// <remarks>Which rows those are does not depend on the order or the cuts of the stream.</remarks>
/// <param name="Capacity">The most rows in one stratum.</param>
/// <param name="Strata">One for each set of derivatives.</param>
internal sealed record RowSample(int Capacity, Stratum[] Strata)
{
    public static RowSample Empty { get; } = new(0, []);

    /// <summary>
    /// Adds the rows of a block, by a priority for each. A row whose priority is infinite is left out.
    /// </summary>
    public RowSample Add(RowBlock rows, Func<int, double> priorityOf, int capacity)
    {
        var added = new Stratum(rows.Derivatives, []);
        Stratum? known = Array.Find(Strata, stratum => stratum.Key == added.Key);
        double cutoff = known?.Rows.Length >= capacity ? known.Rows[^1].Priority : double.MaxValue;
        List<(double Priority, int Row)> contenders = [];
        for (int row = 0; row < rows.Count; row++)
        {
            double priority = priorityOf(row);
            if (priority <= cutoff && SingleRow.LengthOf(rows, row) > 0)
            {
                contenders.Add((priority, row));
            }
        }

        // Copies of a row share its priority, and all of them count toward its weight.
        contenders.Sort();
        List<SingleRow> best = [];
        int distinct = 0;
        foreach ((double priority, int row) in contenders)
        {
            bool isCopy = best.Count > 0 && priority == best[^1].Priority;
            distinct += isCopy ? 0 : 1;
            if (distinct > capacity)
            {
                break;
            }

            best.Add(SingleRow.Of(rows, row, priority));
        }

        return Merge(new RowSample(capacity, [added with { Rows = [.. best] }]));
    }

    public RowSample Merge(RowSample other)
    {
        int capacity = Math.Max(Capacity, other.Capacity);
        List<Stratum> merged = [];
        foreach (IEnumerable<Stratum> alike in Strata.Concat(other.Strata).GroupBy(stratum => stratum.Key))
        {
            merged.Add(alike.First() with { Rows = Best(alike.SelectMany(stratum => stratum.Rows), capacity) });
        }

        return new RowSample(capacity, [.. merged]);
    }

    /// <summary>The rows as blocks of L.</summary>
    /// <param name="standsForAll">
    /// Whether priorities are uniform in [0, 1]. The last one kept is then the fraction of the rows that was sampled,
    /// and weights make up for the rest.
    /// </param>
    public IEnumerable<RowBlock> ToBlocks(bool standsForAll)
    {
        IEnumerable<Stratum> filled = Strata.Where(stratum => stratum.Rows.Length > 0);
        foreach (Stratum stratum in filled.OrderBy(stratum => stratum.Key, StringComparer.Ordinal))
        {
            bool lacksRows = standsForAll && stratum.Rows.Length == Capacity;
            double weight = lacksRows ? 1 / Math.Sqrt(stratum.Rows[^1].Priority) : 1;
            yield return SingleRow.ToBlock(stratum.Derivatives, stratum.Rows, weight, isExact: false);
        }
    }

    private static SingleRow[] Best(IEnumerable<SingleRow> rows, int capacity)
    {
        Dictionary<ulong, SingleRow> distinct = [];
        foreach (SingleRow row in rows)
        {
            distinct[row.Id] = distinct.TryGetValue(row.Id, out SingleRow? earlier) ? earlier.And(row) : row;
        }

        return [.. distinct.Values.OrderBy(row => (row.Priority, row.Id)).Take(capacity)];
    }
}
