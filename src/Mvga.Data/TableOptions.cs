using System.Text;

namespace Mvga.Data;

/// <summary>
/// Settles what a file leaves open. Start from <see cref="Default"/>; each With method returns a changed copy.
/// </summary>
public sealed class TableOptions
{
    /// <summary>In the order in which they win a tie.</summary>
    internal const string Separators = "\t;,| ";

    private TableOptions() { }

    /// <summary>Everything is found from the file itself.</summary>
    public static TableOptions Default { get; } = new();

    internal char? Separator { get; private set; }

    internal char? DecimalMark { get; private set; }

    internal int SkippedLines { get; private set; }

    internal int? HeaderLine { get; private set; }

    internal string[] MissingMarkers { get; private set; } = [];

    /// <summary>An order or a format.</summary>
    internal string? DateOption { get; private set; }

    internal Encoding? Encoding { get; private set; }

    internal string? Sheet { get; private set; }

    internal bool IsGrid { get; private set; }

    /// <summary>The separator option: a comma, a semicolon, a tab, a bar, or a space for any run of blanks.</summary>
    public TableOptions WithSeparator(char separator) =>
        Separators.Contains(separator)
            ? With(copy => copy.Separator = separator)
            : throw new ArgumentException(
                $"The separator is '{separator}'; it must be a comma, a semicolon, a tab, a bar or a space."
            );

    /// <summary>The decimal option: a point or a comma.</summary>
    public TableOptions WithDecimalMark(char decimalMark) =>
        decimalMark is '.' or ','
            ? With(copy => copy.DecimalMark = decimalMark)
            : throw new ArgumentException($"The decimal mark is '{decimalMark}'; it must be a point or a comma.");

    /// <summary>The skip-lines option: ignores the first lines, for a preamble that holds rows of numbers.</summary>
    public TableOptions WithSkippedLines(int count) =>
        count >= 0
            ? With(copy => copy.SkippedLines = count)
            : throw new ArgumentException($"The number of lines to skip is {count}; it cannot be negative.");

    /// <summary>The header-line option: the line that names the columns, counted from 1, or 0 if none does.</summary>
    public TableOptions WithHeaderLine(int line) =>
        line >= 0
            ? With(copy => copy.HeaderLine = line)
            : throw new ArgumentException($"The header's line is {line}; it must be 1 or more, or 0 for none.");

    /// <summary>
    /// The missing option: words or numbers, such as "-9999", that stand for no number. Rows that they leave incomplete
    /// are skipped and counted.
    /// </summary>
    public TableOptions WithMissingMarkers(params string[] markers)
    {
        ArgumentNullException.ThrowIfNull(markers);
        return markers.Any(string.IsNullOrWhiteSpace)
            ? throw new ArgumentException("A marker is empty; an empty cell is missing without one.")
            : With(copy => copy.MissingMarkers = Array.ConvertAll(markers, marker => marker.Trim()));
    }

    /// <summary>The dates option: "day-first", "month-first", "year-first", or a format such as "yyyyMMdd".</summary>
    public TableOptions WithDates(string dates) =>
        dates is "day-first" or "month-first" or "year-first" || Dates.IsFormat(dates)
            ? With(copy => copy.DateOption = dates)
            : throw new ArgumentException(
                $"'{dates}' is not day-first, month-first, year-first or a format such as dd.MM.yyyy HH:mm."
            );

    /// <summary>The encoding option: a name such as "windows-1250". A byte-order mark overrules it.</summary>
    public TableOptions WithEncoding(string name)
    {
        try
        {
            Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
            return With(copy => copy.Encoding = encoding);
        }
        catch (ArgumentException)
        {
            throw new ArgumentException($"There is no encoding '{name}'. Names are like windows-1250 or shift_jis.");
        }
    }

    /// <summary>Whether 01/02/2024 is the first of February, or else the second of January.</summary>
    public TableOptions WithDayFirst(bool isDayFirst) => WithDates(isDayFirst ? "day-first" : "month-first");

    /// <summary>The sheet option: by its name or its number from 1. By default, the first with the columns.</summary>
    public TableOptions WithSheet(string sheet)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(sheet);
        return With(copy => copy.Sheet = sheet);
    }

    /// <summary>The grid option: the first row and column hold coordinates, and the other cells values.</summary>
    /// <remarks>
    /// The table then has the columns "row", "column" and "value", and empty cells are skipped. A corner such as
    /// <c>depth\time</c> names the first two.
    /// </remarks>
    public TableOptions WithGrid() => With(copy => copy.IsGrid = true);

    private TableOptions With(Action<TableOptions> change)
    {
        var copy = (TableOptions)MemberwiseClone();
        change(copy);
        return copy;
    }
}
