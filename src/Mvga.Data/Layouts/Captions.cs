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

    /// <summary>Whether a line above the first sound row describes the columns, and is no damaged row.</summary>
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

    /// <summary>Whether a first line of rising numbers names the columns, as wavelengths or years may.</summary>
    public static bool IsNumberedHeader(Record first, Shape shape)
    {
        Record[] below = [.. shape.Rows.Where(row => row.Line > first.Line)];
        int[] numbered = [.. shape.NumberColumns.Where(column => Cell.IsNumber(first[column]))];
        double[] labels = [.. numbered.Select(column => Cell.Number(first[column])!.Value)];
        if (labels.Length < 2 || below.Length == 0 || !IsMonotone(labels))
        {
            return false;
        }

        // Where the first column's number should be, a header has a name, and a grid or pandas an empty corner.
        int corner = shape.NumberColumns[0];
        if (!first.HasQuantity(corner))
        {
            return first[corner] == "" ? IsMonotone(ColumnOf(below, corner)) : first.HasText(corner);
        }

        // Otherwise it must count in even steps, and each number be far from its column, or whole above fractions.
        bool IsUnlike(int column) =>
            IsFarFrom(Cell.Number(first[column])!.Value, ColumnOf(below, column))
            || (Cell.IsWhole(first[column]) && 4 * below.Count(row => Cell.IsWhole(row[column])) < below.Length);
        double step = labels.Length > 2 || first.HasText(0) ? labels[1] - labels[0] : 1;
        bool counts = labels.Index().All(label => label.Item == labels[0] + (step * label.Index));
        return counts && numbered.All(IsUnlike) && !IsMonotone([labels[0], .. ColumnOf(below, corner)]);
    }

    public static bool IsMonotone(double[] numbers) =>
        numbers.Zip(numbers.Skip(1), (one, next) => one.CompareTo(next)).Distinct().ToArray() is [] or [not 0];

    public static double[] ColumnOf(IEnumerable<Record> rows, int column) =>
        [.. rows.Select(row => Cell.Number(row[column])).OfType<double>()];

    /// <summary>Whether it lies farther from the column's range than that is long.</summary>
    private static bool IsFarFrom(double number, double[] column) =>
        column.Length > 0 && (number > (2 * column.Max()) - column.Min() || number < (2 * column.Min()) - column.Max());
}
