namespace Mvga.Data;

/// <summary>Settles what a file leaves open. Start from <see cref="Default"/>; each With method returns a changed copy.</summary>
public sealed class TableOptions
{
    /// <summary>In the order in which they win a tie.</summary>
    internal const string Separators = "\t;,| ";

    private TableOptions(char? separator, char? decimalMark, int skippedLines) =>
        (Separator, DecimalMark, SkippedLines) = (separator, decimalMark, skippedLines);

    /// <summary>Everything is found from the file itself.</summary>
    public static TableOptions Default { get; } = new(null, null, 0);

    internal char? Separator { get; }

    internal char? DecimalMark { get; }

    internal int SkippedLines { get; }

    /// <summary>The separator option: a comma, a semicolon, a tab, a bar, or a space for any run of blanks.</summary>
    public TableOptions WithSeparator(char separator) =>
        Separators.Contains(separator)
            ? new(separator, DecimalMark, SkippedLines)
            : throw new ArgumentException(
                $"The separator is '{separator}'; it must be a comma, a semicolon, a tab, a bar or a space."
            );

    /// <summary>The decimal option: a point or a comma.</summary>
    public TableOptions WithDecimalMark(char decimalMark) =>
        decimalMark is '.' or ','
            ? new(Separator, decimalMark, SkippedLines)
            : throw new ArgumentException($"The decimal mark is '{decimalMark}'; it must be a point or a comma.");

    /// <summary>The skip-lines option: ignores the first lines, for a preamble that holds rows of numbers itself.</summary>
    public TableOptions WithSkippedLines(int count) =>
        count >= 0
            ? new(Separator, DecimalMark, count)
            : throw new ArgumentException(
                FormattableString.Invariant($"The number of lines to skip is {count}; it cannot be negative.")
            );
}
