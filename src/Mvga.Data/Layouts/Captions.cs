using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>Tells the lines that describe the columns, with units, rules or numbers for names, from rows.</summary>
internal static partial class Captions
{
    private const string Symbol =
        "([pnuµμmcdhkMG]?(m|s|g|K|A|V|W|J|N|Pa|Hz|L|l|mol|bar|Ω|[Oo]hm|F|T|Wh|eV|rad)"
        + "|°[CF]?|deg[ _]?[CF]?|C|h|min|%|ppm|rpm|dB|psi|ft|in|lb)";
    private const string Power = @"(\^?-?[0-9]|[²³])?";
    private const string Word = "(?i:volts?|seconds?|sec|amps?|amperes?|met(er|re)s?|kelvin|celsius|degrees?|percent)";

    /// <summary>With fewer rows, a first one that differs from them proves nothing.</summary>
    private const int RowsToCompare = 3;

    [GeneratedRegex($@"^([(\[].*[)\]]|[-1]|{Word}|(1/)?{Symbol}{Power}([/*·. ]{Symbol}{Power})*)$")]
    private static partial Regex Unit { get; }

    /// <summary>A line drawn with dashes or the like.</summary>
    [GeneratedRegex(@"^[\s,;|:+]*[-=_~`─]{2}[-=_~`─\s,;|:+]*$")]
    public static partial Regex Rule { get; }

    /// <summary>
    /// Whether a line between the header and the first sound row says something about the columns, and is no damaged
    /// row.
    /// </summary>
    public static bool IsCaption(Record record, Shape shape)
    {
        string[] cells = [.. shape.NumberColumns.Select(column => record[column].ToString())];
        if (cells.All(cell => Cell.IsVacant(cell)))
        {
            return shape.IsShort(record) && !Cell.IsVacant(record[0]);
        }

        // The unit of a pure number is 1.
        if (
            cells.Any(cell => cell is not ("1" or "-" or ""))
            && cells.All(cell => cell.Length == 0 || Unit.IsMatch(cell))
        )
        {
            return true;
        }

        return !cells.Any(cell => Cell.IsQuantity(cell) || StartsLikeNumber(cell));
    }

    /// <summary>As 4O, 1.5 kg and -2.5.1 do, but not the unit 1/s.</summary>
    public static bool StartsLikeNumber(ReadOnlySpan<char> cell) =>
        cell.TrimStart("-+−.\"<>") is [>= '0' and <= '9', ..] && !Unit.IsMatch(cell);

    /// <summary>Whether these are more likely units than names.</summary>
    public static bool AreUnits(string[] names)
    {
        string[] given = [.. names.Where(name => name.Length > 0)];
        return given.Distinct().Count() < given.Length || 2 * given.Count(Unit.IsMatch) > given.Length;
    }

    /// <summary>
    /// Whether a first line with numbers in it names the columns, by wavelengths or years for instance.
    /// </summary>
    public static bool IsNumberedHeader(Record first, Shape shape)
    {
        Record[] below = [.. shape.Rows.Where(row => row.Line > first.Line)];
        int[] numbered = [.. shape.NumberColumns.Where(column => Cell.IsNumber(first[column]))];
        double[] labels = [.. numbered.Select(column => NumberIn(first, column))];
        if (labels.Length == 0 || below.Length == 0 || !IsMonotone(labels))
        {
            return false;
        }

        string[] words =
        [
            .. shape.NumberColumns.Select(column => first[column].ToString()).Where(cell => Cell.IsText(cell)),
        ];
        if (words.Length > 0)
        {
            bool isFirstInLine = Cell.IsText(first[shape.NumberColumns[0]]);
            bool areLabels = labels.Length >= 2 || Cell.WholeNumber.IsMatch(first[numbered[0]]);
            return isFirstInLine && areLabels && words.All(word => char.IsLetter(word[0]));
        }

        if (labels.Length < 2 || below.Length < RowsToCompare)
        {
            return false;
        }

        bool hasEmptyCorner = first[0].IsEmpty && below.All(row => !row[0].IsEmpty);
        if (hasEmptyCorner && (shape.NumberColumns[0] == 0 || Counts(labels)))
        {
            return Counts(labels) || IsMonotone(ColumnOf(below, 0));
        }

        bool IsFar(int column) => IsFarFrom(NumberIn(first, column), ColumnOf(below, column));
        bool IsOnlyWhole(int column) =>
            Cell.WholeNumber.IsMatch(first[column])
            && 4 * below.Count(row => Cell.WholeNumber.IsMatch(row[column])) < below.Length;

        bool startsSequence = IsMonotone([labels[0], .. ColumnOf(below, numbered[0])]);
        bool mayBeNames = Cell.IsText(first[0]) || Counts(labels);
        if (startsSequence || (!mayBeNames && labels.Length < 3))
        {
            return false;
        }

        return numbered.All(column => IsFar(column) || (mayBeNames && IsOnlyWhole(column)));
    }

    /// <summary>Whether they are 0, 1, 2, … or 1, 2, 3, …</summary>
    private static bool Counts(double[] labels) =>
        labels is [0 or 1, ..] && labels.Index().All(label => label.Item == labels[0] + label.Index);

    public static bool IsMonotone(double[] numbers) => Rises(numbers) || Rises([.. numbers.Reverse()]);

    public static double[] ColumnOf(IEnumerable<Record> rows, int column) =>
        [.. rows.Select(row => NumberIn(row, column)).Where(double.IsFinite)];

    private static double NumberIn(Record record, int column) =>
        Cell.TryParse(record[column], out double number) ? number : double.NaN;

    private static bool Rises(double[] numbers) => numbers.Zip(numbers.Skip(1)).All(pair => pair.First < pair.Second);

    /// <summary>Whether it lies farther from the column's range than that is long.</summary>
    private static bool IsFarFrom(double number, double[] column)
    {
        if (column.Length == 0)
        {
            return false;
        }

        double length = column.Max() - column.Min();
        return number > column.Max() + length || number < column.Min() - length;
    }
}
