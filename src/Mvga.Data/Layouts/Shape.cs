using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>What the usual row of a table looks like, by which other lines are told from rows.</summary>
internal sealed partial class Shape
{
    /// <summary>
    /// A length that this share of the rows has, and at least two, is the file's habit and not damage.
    /// </summary>
    private const double Habit = 0.1;

    private readonly HashSet<string> _labelPatterns;

    private Shape(Record[] rows, char separator)
    {
        Width = rows.GroupBy(row => row.Count).MaxBy(group => (group.Sum(QuantitiesIn), group.Key))!.Key;
        Rows = [.. rows.Where(row => row.Count == Width)];
        NumberColumns = [.. Enumerable.Range(0, Width).Where(IsMostlyNumbers)];
        PastNumbers = NumberColumns.LastOrDefault(-1) + 1;

        // Between blanks, nothing shows which cell a short row lacks.
        KeyValuePair<int, int>[] lengths =
        [
            .. rows.Where(StartsLikeRow).CountBy(row => row.Count).Where(length => length.Value >= 2),
        ];
        IEnumerable<int> habits = lengths
            .Where(length => length.Value >= Habit * rows.Length)
            .Select(length => length.Key);
        Shortest = separator == Tokenizer.Blanks ? PastNumbers : habits.Append(PastNumbers).Min();
        Longest = lengths.Select(length => length.Key).Append(Width).Max();
        _labelPatterns = [.. Rows.Where(row => !row.IsMarked).Select(row => PatternOf(row[0]))];
    }

    /// <summary>The most common number of cells.</summary>
    public int Width { get; }

    /// <summary>The rows of that width.</summary>
    public Record[] Rows { get; }

    /// <summary>The columns that mostly hold numbers or dates.</summary>
    public int[] NumberColumns { get; }

    /// <summary>The position after the last of them.</summary>
    public int PastNumbers { get; }

    /// <summary>The most cells that several rows have.</summary>
    public int Longest { get; }

    /// <summary>The fewest cells that a row may have.</summary>
    private int Shortest { get; }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Digits { get; }

    /// <summary>The shape of the rows among these records, or null if there is no column of numbers.</summary>
    public static Shape? Of(IEnumerable<Record> records, char separator)
    {
        Record[] withNumbers = [.. records.Where(record => QuantitiesIn(record) > 0)];
        Record[] rows = [.. withNumbers.Where(record => !record.IsMarked)];
        if (rows.Length < 2)
        {
            // Perhaps every label starts with a mark, as in #1, #2, #3.
            rows =
            [
                .. withNumbers.Where(record =>
                    !record.IsMarked || (MayBeLabel(record[0]) && QuantitiesIn(record) >= 2)
                ),
            ];
        }

        Shape? shape = rows.Length > 0 ? new Shape(rows, separator) : null;
        return shape?.NumberColumns.Length > 0 ? shape : null;
    }

    public static int QuantitiesIn(Record record) =>
        Enumerable.Range(0, record.Count).Count(column => Cell.IsQuantity(record[column]));

    /// <summary>Whether it is beyond doubt a row: of the right length, with no text where numbers belong.</summary>
    public bool IsSound(Record record) =>
        !IsComment(record)
        && !IsShort(record)
        && !IsLong(record, Longest)
        && HasNumber(record)
        && NumberColumns.All(column => !Cell.IsText(record[column]));

    public bool HasNumber(Record record) => NumberColumns.Any(column => Cell.IsQuantity(record[column]));

    /// <summary>
    /// Whether it lacks a cell, so that those after the gap may be in the wrong columns. Only notes at the end may be
    /// left off.
    /// </summary>
    public bool IsShort(Record record)
    {
        if (record.Count < Shortest)
        {
            return true;
        }

        int last = record.Count - 1;
        return record.Count < Width && NumberColumns.Contains(last) && Cell.IsText(record[last]);
    }

    /// <summary>
    /// Whether it has a cell too many, which pushed a number out of the columns of numbers. Notes may be added at the
    /// end.
    /// </summary>
    public bool IsLong(Record record, int columns) =>
        record.Count > columns && record.Filled > columns && Cell.IsQuantity(record[PastNumbers]);

    /// <summary>
    /// Whether a line that starts with a comment mark is a comment, and not a row that starts with #N/A or a label such
    /// as #12.
    /// </summary>
    public bool IsComment(Record record)
    {
        if (!record.IsMarked)
        {
            return false;
        }

        if (IsShort(record) || IsLong(record, Longest) || !HasNumber(record))
        {
            return true;
        }

        if (NumberColumns.Any(column => Cell.IsText(record[column])))
        {
            return true;
        }

        if (Cell.IsVacant(record[0]))
        {
            return false;
        }

        // A row that was put out of use has a label like the others behind its mark.
        ReadOnlySpan<char> label = Unmarked(record[0]);
        return !MayBeLabel(record[0])
            || _labelPatterns.Contains(PatternOf(label))
            || SummaryWatch.IsSummaryLabel(label);
    }

    public static ReadOnlySpan<char> Unmarked(ReadOnlySpan<char> text) => text.TrimStart().TrimStart("#%/").TrimStart();

    /// <summary>A mark and a blank start a comment, unless a number follows, as in "# 12".</summary>
    private static bool MayBeLabel(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> rest = cell.TrimStart("#%/");
        return !rest.IsEmpty && (!char.IsWhiteSpace(rest[0]) || Cell.WholeNumber.IsMatch(rest.TrimStart()));
    }

    /// <summary>S1 and S23 have one pattern, and so have all words without digits.</summary>
    private static string PatternOf(ReadOnlySpan<char> label) =>
        Digits.IsMatch(label) ? Digits.Replace(label.ToString(), "0") : "word";

    private bool IsMostlyNumbers(int column) =>
        Rows.Count(row => Cell.IsQuantity(row[column])) > Rows.Count(row => Cell.IsText(row[column]));

    /// <summary>
    /// Whether the cells that it has are like those of a row, as those of a line of settings are not.
    /// </summary>
    private bool StartsLikeRow(Record record) =>
        record.Count >= 2 && NumberColumns.All(column => !Cell.IsText(record[column]));
}
