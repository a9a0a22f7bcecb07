namespace Mvga.Workflows.Streaming;

/// <summary>Enough rows to be worth the fixed costs of a pass: one large chunk, or many small ones joined.</summary>
internal sealed record Batch(Problem Problem, ConditionKey[] Keys)
{
    private const int Worthwhile = 8192;

    public static IEnumerable<Batch> Of(IEnumerable<Problem> chunks, CancellationToken cancellation)
    {
        List<(ConditionKey Key, Condition Condition)> waiting = [];
        (long index, long rows, int dimension) = (0, 0, 0);
        foreach (Problem chunk in chunks)
        {
            cancellation.ThrowIfCancellationRequested();
            chunk.RequireNoBounds("A streamed fit");
            dimension = index == 0 ? chunk.Dimension : dimension;
            Require.That(
                chunk.Dimension == dimension,
                $"Chunk {index} has dimension {chunk.Dimension}, but chunk 0 has dimension {dimension}."
            );
            waiting.AddRange(
                chunk.Conditions.Select(
                    (condition, i) =>
                        (
                            new ConditionKey(
                                condition.Name,
                                chunk.Conditions.Take(i).Count(earlier => earlier.Name == condition.Name),
                                condition.IsExact
                            ),
                            condition
                        )
                )
            );
            (index, rows) = (index + 1, rows + chunk.RowCount);
            if (rows >= Worthwhile)
            {
                yield return Joined(waiting);
                (waiting, rows) = ([], 0);
            }
        }

        if (rows > 0)
        {
            yield return Joined(waiting);
        }
    }

    /// <summary>A hash of the node of each row.</summary>
    public static ulong[] NodeHashes(Nodes nodes)
    {
        ulong[] hashes = new ulong[nodes.Count];
        foreach (double[] column in nodes.Columns)
        {
            for (int node = 0; node < hashes.Length; node++)
            {
                hashes[node] = Mixing.Mix(hashes[node], column[node]);
            }
        }

        return hashes;
    }

    /// <summary>See <see cref="Totals.Checksum"/>.</summary>
    public ulong Checksum()
    {
        ulong sum = 0;
        foreach (Condition condition in Problem.Conditions)
        {
            (RowBlock rows, double[] data, ulong[] hashes) = (
                condition.Rows,
                condition.DataArray,
                NodeHashes(condition.Nodes)
            );
            ulong kind = rows
                .Derivatives.SelectMany(derivative => derivative.ToArray())
                .Aggregate(rows.IsExact ? 1UL : 0, (hash, order) => Mixing.Mix(hash, order));
            for (int row = 0; row < data.Length; row++)
            {
                ulong hash = Mixing.Mix(Mixing.Mix(hashes[row] + kind, data[row]), rows.Weight(row));
                foreach (BoundTerm term in rows.Terms)
                {
                    hash = Mixing.Mix(hash, term.At(row));
                }

                sum += hash;
            }
        }

        return sum;
    }

    private static Batch Joined(List<(ConditionKey Key, Condition Condition)> parts)
    {
        var alike = parts
            .GroupBy(part => (part.Key, string.Concat(part.Condition.Rows.Derivatives)), part => part.Condition)
            .ToArray();
        return new Batch(
            Problem.Of([.. alike.Select(group => Joined([.. group]))]),
            [.. alike.Select(group => group.Key.Key)]
        );
    }

    private static Condition Joined(Condition[] parts)
    {
        if (parts.Length == 1)
        {
            return parts[0];
        }

        double[] All(Func<RowBlock, int, double> entry) =>
            [.. parts.SelectMany(part => Enumerable.Range(0, part.Rows.Count).Select(row => entry(part.Rows, row)))];
        RowBlock first = parts[0].Rows;
        RowBlock joined = first with
        {
            Nodes = new Nodes([
                .. Enumerable
                    .Range(0, first.Nodes.Dimension)
                    .Select(axis => All((rows, row) => rows.Nodes.Columns[axis][row])),
            ]),
            Terms =
            [
                .. first.Terms.Select(
                    (term, i) =>
                        term.PerNode is null && parts.All(part => part.Rows.Terms[i] == term)
                            ? term
                            : new BoundTerm(term.Derivative, 1, All((rows, row) => rows.Terms[i].At(row)))
                ),
            ],
            Weights = parts.All(part => part.Rows.Weights is null) ? null : All((rows, row) => rows.Weight(row)),
        };
        return new Condition(joined, [.. parts.SelectMany(part => part.DataArray)], parts[0].Name);
    }
}
