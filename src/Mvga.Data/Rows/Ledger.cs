using System.Collections.Immutable;

namespace Mvga.Data;

/// <summary>Counts the lines that were passed over, by reason.</summary>
internal sealed class Ledger
{
    private const int LinesNamed = 10;

    private readonly Dictionary<SkipReason, SkippedLines> _entries = [];

    public ImmutableArray<SkippedLines> Entries => [.. _entries.Values.OrderBy(lines => (int)lines.Reason)];

    public void Add(SkipReason reason, long firstLine, long count)
    {
        IEnumerable<int> offsets = Enumerable.Range(0, (int)Math.Min(count, LinesNamed));
        Add(new SkippedLines(reason, count, [.. offsets.Select(offset => firstLine + offset)]));
    }

    public void Add(SkippedLines more)
    {
        SkippedLines old = _entries.GetValueOrDefault(more.Reason) ?? new(more.Reason, 0, []);
        IEnumerable<long> lines = old.FirstLines.Concat(more.FirstLines).Take(LinesNamed);
        if (more.Count > 0)
        {
            _entries[more.Reason] = new(more.Reason, old.Count + more.Count, [.. lines]);
        }
    }
}
