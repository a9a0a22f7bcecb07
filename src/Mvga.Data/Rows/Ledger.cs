using System.Collections.Immutable;

namespace Mvga.Data;

/// <summary>Counts the lines that were passed over, by reason.</summary>
internal sealed class Ledger
{
    private const int LinesNamed = 10;

    private readonly SortedDictionary<SkipReason, SkippedLines> _entries = [];

    public ImmutableArray<SkippedLines> Entries => [.. _entries.Values];

    public void Add(SkipReason reason, long firstLine, long count)
    {
        IEnumerable<int> offsets = Enumerable.Range(0, (int)Math.Min(count, LinesNamed));
        Add(new SkippedLines(reason, count, [.. offsets.Select(offset => firstLine + offset)]));
    }

    public void Add(SkippedLines more)
    {
        if (_entries.TryGetValue(more.Reason, out SkippedLines? old))
        {
            more = new(
                more.Reason,
                old.Count + more.Count,
                [.. old.FirstLines.Concat(more.FirstLines).Take(LinesNamed)]
            );
        }

        if (more.Count > 0)
        {
            _entries[more.Reason] = more;
        }
    }
}
