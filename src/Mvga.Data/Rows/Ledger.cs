using System.Collections.Immutable;

namespace Mvga.Data;

/// <summary>Counts the lines that were passed over, by reason.</summary>
internal sealed class Ledger
{
    private const int LinesNamed = 10;

    private readonly SortedDictionary<SkipReason, (long Count, List<long> Lines)> _entries = [];

    public void Add(SkipReason reason, long firstLine, long lineCount)
    {
        (long count, List<long> lines) = _entries.GetValueOrDefault(reason, (0, []));
        for (long line = firstLine; line < firstLine + lineCount && lines.Count < LinesNamed; line++)
        {
            lines.Add(line);
        }

        _entries[reason] = (count + lineCount, lines);
    }

    /// <summary>The entries since they were last taken.</summary>
    public ImmutableArray<SkippedLines> Take()
    {
        ImmutableArray<SkippedLines> taken =
        [
            .. _entries
                .Where(entry => entry.Value.Count > 0)
                .Select(entry => new SkippedLines(entry.Key, entry.Value.Count, [.. entry.Value.Lines])),
        ];
        _entries.Clear();
        return taken;
    }

    /// <summary>The entries of several chunks as one account.</summary>
    public static ImmutableArray<SkippedLines> Merged(IEnumerable<SkippedLines> entries) =>
        [
            .. entries
                .GroupBy(entry => entry.Reason)
                .OrderBy(group => group.Key)
                .Select(group => new SkippedLines(
                    group.Key,
                    group.Sum(entry => entry.Count),
                    [.. group.SelectMany(entry => entry.FirstLines).Take(LinesNamed)]
                )),
        ];
}
