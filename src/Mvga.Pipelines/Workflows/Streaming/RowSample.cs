namespace Mvga.Workflows.Streaming;

/// <summary>The sampled rows that involve one set of derivatives, in order of priority.</summary>
internal sealed record Stratum(MultiIndex[] Derivatives, LooseRow[] Rows)
{
    public string Key { get; } = string.Concat(Derivatives);
}

/// <summary>The distinct rows of lowest priority, for each kind of operator. Which rows those are does not depend on the order or the cuts of the stream.</summary>
internal sealed record RowSample(int Capacity, Stratum[] Strata)
{
    public static RowSample Empty { get; } = new(0, []);

    /// <summary>Adds the rows of a block, by a priority for each. A row whose priority is infinite is left out.</summary>
    public RowSample Add(RowBlock rows, Func<int, double> priorityOf, int capacity)
    {
        var added = new Stratum(rows.Derivatives, []);
        double cutoff =
            Array.Find(Strata, stratum => stratum.Key == added.Key) is { } known && known.Rows.Length >= capacity
                ? known.Rows[^1].Priority
                : double.MaxValue;
        List<(double Priority, int Row)> contenders = [];
        for (int row = 0; row < rows.Count; row++)
        {
            if (priorityOf(row) is var priority && priority <= cutoff && LooseRow.LengthOf(rows, row) > 0)
            {
                contenders.Add((priority, row));
            }
        }

        contenders.Sort();
        int distinct = 0;
        IEnumerable<LooseRow> best = contenders
            .TakeWhile(
                (entry, i) => (distinct += i > 0 && entry.Priority == contenders[i - 1].Priority ? 0 : 1) <= capacity
            )
            .Select(entry => LooseRow.Of(rows, entry.Row, entry.Priority));
        return Merge(new RowSample(capacity, [added with { Rows = [.. best] }]));
    }

    public RowSample Merge(RowSample other)
    {
        int capacity = Math.Max(Capacity, other.Capacity);
        return new RowSample(
            capacity,
            [
                .. from stratum in Strata.Concat(other.Strata)
                group stratum by stratum.Key into alike
                select alike.First() with
                {
                    Rows = Best(alike.SelectMany(part => part.Rows), capacity),
                },
            ]
        );
    }

    /// <summary>The rows as blocks of L.</summary>
    /// <param name="standsForAll">Whether priorities are uniform in [0, 1], so that the last one kept is the fraction of rows sampled, and weights should make up for the rest.</param>
    public IEnumerable<RowBlock> ToBlocks(bool standsForAll) =>
        from stratum in Strata.OrderBy(stratum => stratum.Key, StringComparer.Ordinal)
        where stratum.Rows.Length > 0
        let factor = standsForAll && stratum.Rows.Length == Capacity ? 1 / Math.Sqrt(stratum.Rows[^1].Priority) : 1
        select LooseRow.ToBlock(stratum.Derivatives, stratum.Rows, factor, isExact: false);

    private static LooseRow[] Best(IEnumerable<LooseRow> rows, int capacity)
    {
        Dictionary<ulong, LooseRow> distinct = [];
        foreach (LooseRow row in rows)
        {
            distinct[row.Id] = distinct.TryGetValue(row.Id, out LooseRow? same)
                ? same with
                {
                    Norm = double.Hypot(same.Norm, row.Norm),
                    Priority = Math.Min(same.Priority, row.Priority),
                }
                : row;
        }

        return [.. distinct.Values.OrderBy(row => (row.Priority, row.Id)).Take(capacity)];
    }
}
