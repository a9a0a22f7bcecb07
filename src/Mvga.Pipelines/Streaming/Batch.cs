using Mvga.Assessment;

namespace Mvga.Streaming;

/// <summary>Enough rows to be worth the fixed costs of a pass: one large chunk, or many small ones joined.</summary>
/// <param name="Problem">The rows.</param>
/// <param name="Keys">For each of its conditions, the condition of the report that it is a part of.</param>
internal sealed record Batch(Problem Problem, ConditionKey[] Keys)
{
    private const int WorthwhileRows = 8192;

    public static IEnumerable<Batch> Of(IEnumerable<Problem> chunks, CancellationToken cancellation)
    {
        List<Part> waiting = [];
        long rows = 0;
        long index = 0;
        int? dimension = null;
        foreach (Problem chunk in chunks)
        {
            cancellation.ThrowIfCancellationRequested();
            chunk.RequireNoBounds("A streamed fit");
            dimension ??= chunk.Dimension;
            Require.That(
                chunk.Dimension == dimension,
                $"Chunk {index} has dimension {chunk.Dimension}, but chunk 0 has dimension {dimension}."
            );
            waiting.AddRange(PartsOf(chunk));
            rows += chunk.RowCount;
            index++;
            if (rows >= WorthwhileRows)
            {
                yield return Joined(waiting);
                waiting.Clear();
                rows = 0;
            }
        }

        if (rows > 0)
        {
            yield return Joined(waiting);
        }
    }

    /// <summary>See <see cref="Totals.Checksum"/>.</summary>
    public ulong Checksum() => Problem.Conditions.Aggregate(0UL, (sum, condition) => sum + ChecksumOf(condition));

    private static ulong ChecksumOf(Condition condition)
    {
        RowBlock rows = condition.Rows;
        ulong kind = rows.IsExact ? 1UL : 0;
        foreach (int order in rows.Derivatives.SelectMany(derivative => derivative.ToArray()))
        {
            kind = Mixing.Mix(kind, order);
        }

        double[] data = condition.DataArray;
        ulong[] nodeHashes = Mixing.HashesOf(condition.Nodes);
        ulong sum = 0;
        for (int row = 0; row < data.Length; row++)
        {
            ulong hash = Mixing.Mix(nodeHashes[row] + kind, data[row]);
            hash = Mixing.Mix(hash, rows.Weight(row));
            foreach (BoundTerm term in rows.Terms)
            {
                hash = Mixing.Mix(hash, term.At(row));
            }

            sum += hash;
        }

        return sum;
    }

    private static IEnumerable<Part> PartsOf(Problem chunk)
    {
        foreach ((int index, Condition condition) in chunk.Conditions.Index())
        {
            int occurrence = chunk.Conditions.Take(index).Count(earlier => earlier.Name == condition.Name);
            yield return new Part(new ConditionKey(condition.Name, occurrence, condition.IsExact), condition);
        }
    }

    /// <summary>Parts with the same key and the same derivatives become one condition.</summary>
    private static Batch Joined(List<Part> parts)
    {
        List<Condition> conditions = [];
        List<ConditionKey> keys = [];
        foreach (IEnumerable<Part> alike in parts.GroupBy(part => (part.Key, string.Concat(part.Rows.Derivatives))))
        {
            conditions.Add(ConditionRows.Joined([.. alike.Select(part => part.Condition)]));
            keys.Add(alike.First().Key);
        }

        return new Batch(Problem.Of([.. conditions]), [.. keys]);
    }

    /// <summary>One condition of one chunk.</summary>
    private readonly record struct Part(ConditionKey Key, Condition Condition)
    {
        public RowBlock Rows => Condition.Rows;
    }
}
