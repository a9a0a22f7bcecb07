using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>Tells the lines that describe the columns, with units or with numbers for names, from rows.</summary>
internal static partial class Captions
{
    private const string Symbol =
        "([pnuµμmcdhkMG]?(m|s|g|K|A|V|W|J|N|Pa|Hz|L|l|mol|bar|Ω|[Oo]hm|F|T|Wh|eV|rad)"
        + @"|°[CF]?|deg[ _]?[CF]?|C|h|min|%|ppm|rpm|dB|psi|ft|in|lb)(\^?-?[0-9]|[²³])?";

    /// <summary>The unit of a pure number is 1.</summary>
    [GeneratedRegex($@"^([(\[].*[)\]]|[-1]|(1/)?{Symbol}([/*·. ]{Symbol})*)$")]
    private static partial Regex Unit { get; }

    /// <summary>A line drawn with dashes or the like.</summary>
    [GeneratedRegex(@"^[\s,;|:+]*[-=_~`─]{2}[-=_~`─\s,;|:+]*$")]
    public static partial Regex Rule { get; }

    /// <summary>Whether a line above the first sound row says something about the columns, and is no damaged row.</summary>
    public static bool IsCaption(Record record, Shape shape)
    {
        string[] cells = [.. shape.NumberColumns.Select(column => record[column])];
        if (cells.All(Cell.IsVacant))
        {
            return shape.IsShort(record) && !Cell.IsVacant(record[0]);
        }

        bool areUnits =
            cells.Any(cell => cell is not ("1" or "-" or "")) && cells.All(cell => cell == "" || Unit.IsMatch(cell));
        return areUnits || !(shape.NumberColumns.Any(record.HasQuantity) || cells.Any(StartsLikeNumber));
    }

    /// <summary>As 4O, 1.5 kg and -2.5.1 do, but not the unit 1/s.</summary>
    public static bool StartsLikeNumber(string cell) =>
        cell.AsSpan().TrimStart("-+−.\"<>") is [>= '0' and <= '9', ..] && !Unit.IsMatch(cell);

    /// <summary>Whether these are more likely units than names.</summary>
    public static bool AreUnits(string[] names)
    {
        string[] given = [.. names.Where(name => name.Length > 0)];
        return given.Distinct().Count() < given.Length || 2 * given.Count(Unit.IsMatch) > given.Length;
    }

    /// <summary>Whether a first line with numbers in it names the columns, by wavelengths or years for instance.</summary>
    public static bool IsNumberedHeader(Record first, Shape shape)
    {
        Record[] below = [.. shape.Rows.Where(row => row.Line > first.Line)];
        int[] numbered = [.. shape.NumberColumns.Where(column => Cell.IsNumber(first[column]))];
        double[] labels = [.. numbered.Select(column => Cell.Number(first[column])!.Value)];
        if (labels.Length == 0 || below.Length == 0 || !IsMonotone(labels))
        {
            return false;
        }

        // Where the first column's number should be, a header has a name, and a grid or pandas an empty corner.
        string corner = first[shape.NumberColumns[0]];
        if (!Cell.IsQuantity(corner))
        {
            bool isName = first.HasText(shape.NumberColumns[0]) && char.IsLetter(corner[0]);
            return corner == ""
                ? labels.Length > 1 && IsMonotone(ColumnOf(below, 0))
                : isName && (labels.Length > 1 || Cell.IsWhole(first[numbered[0]]));
        }

        // Numbers alone must each be unlike their column: far from it, or whole above fractions.
        bool mayBeNames =
            first.HasText(0)
            || (labels[0] is 0 or 1 && labels.Index().All(label => label.Item == labels[0] + label.Index));
        bool IsUnlike(int column, double label) =>
            IsFarFrom(label, ColumnOf(below, column))
            || (
                mayBeNames
                && Cell.IsWhole(first[column])
                && 4 * below.Count(row => Cell.IsWhole(row[column])) < below.Length
            );

        bool startsSequence = IsMonotone([labels[0], .. ColumnOf(below, numbered[0])]);
        bool areEnough = below.Length >= 3 && labels.Length >= (mayBeNames ? 2 : 3);
        return areEnough && !startsSequence && numbered.Zip(labels, IsUnlike).All(isUnlike => isUnlike);
    }

    public static bool IsMonotone(double[] numbers) =>
        numbers.Zip(numbers.Skip(1), (one, next) => one.CompareTo(next)).Distinct().ToArray() is [] or [not 0];

    public static double[] ColumnOf(IEnumerable<Record> rows, int column) =>
        [.. rows.Select(row => Cell.Number(row[column])).OfType<double>()];

    /// <summary>Whether it lies farther from the column's range than that is long.</summary>
    private static bool IsFarFrom(double number, double[] column) =>
        column.Length > 0 && (number > (2 * column.Max()) - column.Min() || number < (2 * column.Min()) - column.Max());
}
