using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>What the usual row of a table looks like, by which other lines are told from rows.</summary>
internal sealed partial class Shape
{
    private readonly HashSet<string> _labelPatterns;

    /// <summary>The fewest cells that a row may have.</summary>
    private readonly int _shortest;

    private Shape(Record[] rows, char separator)
    {
        Separator = separator;
        Rows = IsSheet
            ? rows
            : [.. rows.GroupBy(row => row.Count).MaxBy(group => (group.Sum(row => row.Quantities), group.Key))!];
        Width = Rows.Max(row => row.Count);
        NumberColumns = [.. Enumerable.Range(0, Width).Where(IsMostlyNumbers)];
        PastNumbers = NumberColumns.LastOrDefault(-1) + 1;
        _labelPatterns = [.. Rows.Where(row => !row.IsMarked).Select(row => PatternOf(row[0]))];

        // A length that several rows have is the file's habit. But between blanks, nothing shows which cell is lacking.
        ILookup<int, Record> lengths = rows.Where(row => row.Count > 1 && !HasText(row)).ToLookup(row => row.Count);
        IEnumerable<int> OfAtLeast(int count) => lengths.Where(same => same.Count() >= count).Select(same => same.Key);
        _shortest = OfAtLeast(Math.Max(2, rows.Length / 10)).Where(_ => separator != ' ').Append(PastNumbers).Min();
        Longest = OfAtLeast(2).Append(Width).Max();
    }

    public char Separator { get; }

    /// <summary>Whether each cell has its place, so that no row is too short or too long.</summary>
    public bool IsSheet => Separator == Source.NoSeparator;

    /// <summary>The rows of the most common length.</summary>
    public Record[] Rows { get; }

    public int Width { get; }

    /// <summary>The columns that mostly hold numbers or dates.</summary>
    public int[] NumberColumns { get; }

    /// <summary>The position after the last of them.</summary>
    public int PastNumbers { get; }

    /// <summary>The most cells that several rows have.</summary>
    public int Longest { get; }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    /// <summary>A mark and a blank start a comment, unless a number follows, as in "# 12".</summary>
    [GeneratedRegex(@"^[#%/]+([^\s#%/]|\s+[0-9]+$)")]
    private static partial Regex MarkedLabel { get; }

    /// <summary>The shape of the rows among these records, or null if there is no column of numbers.</summary>
    public static Shape? Of(IEnumerable<Record> records, char separator)
    {
        Record[] rows = [.. records.Where(MayBeRow)];
        Record[] unmarked = [.. rows.Where(row => !row.IsMarked)];
        Shape? shape = rows.Length > 0 ? new Shape(unmarked.Length > 1 ? unmarked : rows, separator) : null;
        return shape?.NumberColumns.Length > 0 ? shape : null;
    }

    /// <summary>Every label may start with a mark, as in #1, #2, #3.</summary>
    public static bool MayBeRow(Record record) =>
        record.IsMarked ? MarkedLabel.IsMatch(record[0]) && record.Quantities > 1 : record.Quantities > 0;

    /// <summary>Whether it is beyond doubt a row: of the right length, with no text where numbers belong.</summary>
    public bool IsSound(Record record) => Fits(record) && NumberColumns.Any(record.HasQuantity) && !IsComment(record);

    /// <summary>Whether it lacks a cell, so that later ones may be out of place. Notes may be left off.</summary>
    public bool IsShort(Record record)
    {
        int last = record.Count - 1;
        bool endsInNote = record.Count < Width && NumberColumns.Contains(last) && record.HasText(last);
        return !IsSheet && (record.Count < _shortest || endsInNote);
    }

    /// <summary>Whether it has a cell too many, which pushed a number out of its column. Notes may be added.</summary>
    public bool IsLong(Record record, int columns) =>
        !IsSheet && record.Count > columns && record.Filled > columns && record.HasQuantity(PastNumbers);

    /// <summary>Whether it is a comment, and not a row that starts with #N/A or with a label such as #12.</summary>
    public bool IsComment(Record record)
    {
        if (!record.IsMarked || (Fits(record) && Cell.IsVacant(record[0])))
        {
            return false;
        }

        // A row that was put out of use has a label like the others behind its mark.
        string label = ColumnName.Unmarked(record[0]);
        bool isRow = Fits(record) && NumberColumns.Any(record.HasQuantity) && MarkedLabel.IsMatch(record[0]);
        return !isRow || _labelPatterns.Contains(PatternOf(label)) || SummaryWatch.IsSummaryLabel(label);
    }

    /// <summary>S1 and S23 have one pattern, and so have all words without digits.</summary>
    private static string PatternOf(string label) => Digits.IsMatch(label) ? Digits.Replace(label, "0") : "word";

    private bool Fits(Record record) => !IsShort(record) && !IsLong(record, Longest) && !HasText(record);

    private bool HasText(Record record) => NumberColumns.Any(record.HasText);

    private bool IsMostlyNumbers(int column) =>
        Rows.Count(row => row.HasQuantity(column)) > Rows.Count(row => row.HasText(column));
}
