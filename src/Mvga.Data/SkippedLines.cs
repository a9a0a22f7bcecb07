using System.Collections.Immutable;

namespace Mvga.Data;

/// <summary>The lines of a table that were passed over for one reason.</summary>
public sealed class SkippedLines
{
    internal SkippedLines(SkipReason reason, long count, ImmutableArray<long> firstLines)
    {
        Reason = reason;
        Count = count;
        FirstLines = firstLines;
    }

    /// <summary>Why they are not rows.</summary>
    public SkipReason Reason { get; }

    /// <summary>How many there are.</summary>
    public long Count { get; }

    /// <summary>The numbers, from 1, of up to ten of them.</summary>
    public ImmutableArray<long> FirstLines { get; }

    /// <summary>Such as "2 incomplete (lines 7, 19)".</summary>
    public override string ToString()
    {
        string kind = Reason switch
        {
            SkipReason.Preamble => "above the table",
            SkipReason.Blank => "blank",
            SkipReason.Comment => "of comment",
            SkipReason.CommentedRow => "commented out",
            SkipReason.Caption => "of units or captions",
            SkipReason.RepeatedHeader => "with a repeated header",
            SkipReason.Text => "of text",
            SkipReason.Hidden => "hidden in the workbook",
            _ => "incomplete",
        };
        string lines = (Count == 1 ? "line " : "lines ") + string.Join(", ", FirstLines);
        return FormattableString.Invariant($"{Count:N0} {kind} ({lines}{(Count > FirstLines.Length ? ", …" : "")})");
    }
}
