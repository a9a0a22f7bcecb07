using Mvga.Data;

namespace Mvga.Tool;

/// <summary>What became of the lines of a table that are not rows, and any reasons to doubt the reading.</summary>
internal sealed record Account(IReadOnlyList<SkippedLines> Skipped, IReadOnlyList<string> Warnings)
{
    /// <summary>With those of one more chunk.</summary>
    public Account And(TableRows chunk)
    {
        var ledger = new Ledger();
        Array.ForEach([.. Skipped, .. chunk.Skipped], ledger.Add);
        return new Account(ledger.Entries, [.. Warnings, .. chunk.Warnings]);
    }

    /// <summary>Titles and comments above the header are no news. Numbers there have their own warning.</summary>
    public void Write(TextWriter text)
    {
        foreach (SkippedLines lines in Skipped.Where(lines => lines.Reason != SkipReason.Preamble))
        {
            text.WriteLine($"  skipped {lines}");
        }

        foreach (string warning in Warnings)
        {
            text.WriteLine($"  Warning: {Wording.Line(warning)}");
        }
    }
}
