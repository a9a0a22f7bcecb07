using System.Globalization;
using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>Reads the text of one cell, in the same way under every system locale.</summary>
internal static partial class Cell
{
    private static readonly NumberFormatInfo Point = NumberFormatInfo.InvariantInfo,
        Comma = new() { NumberDecimalSeparator = "," };

    /// <summary>Empty, or one of the words that programs write for a missing number.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => Missing().IsMatch(cell);

    /// <summary>Whether a comma in it could as well separate thousands, as in 1,234.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> cell) => Thousands().IsMatch(cell);

    /// <summary>Whether it is what spreadsheets and people write before a row of sums or means.</summary>
    public static bool IsSummaryLabel(ReadOnlySpan<char> cell) => Summary().IsMatch(cell);

    public static bool IsNumber(ReadOnlySpan<char> cell) => TryParse(cell, '.', out _) || TryParse(cell, ',', out _);

    /// <summary>Reads a finite number with this decimal mark and no marks between thousands. A typographic minus and Fortran's D exponent are allowed.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        NumberFormatInfo format = decimalMark == ',' ? Comma : Point;
        cell = cell.Trim();
        bool isParsed =
            double.TryParse(cell, NumberStyles.Float, format, out value)
            || (
                cell.ContainsAny("−Dd")
                && double.TryParse(
                    FortranExponent().Replace(cell.ToString().Replace('−', '-'), "e"),
                    NumberStyles.Float,
                    format,
                    out value
                )
            );
        return isParsed && double.IsFinite(value) && cell[^1] is not (',' or '\0');
    }

    [GeneratedRegex(@"^\s*(|-?NaN|NA|#?N/A|null|None)\s*$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Missing();

    [GeneratedRegex(@"^\s*[-+−]?[1-9][0-9]{0,2},[0-9]{3}\s*$")]
    private static partial Regex Thousands();

    [GeneratedRegex(
        @"^\s*((grand |sub)?totals?|sum|summe|gesamt|mean|average):?\s*$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Summary();

    [GeneratedRegex("[Dd](?=[-+][0-9])")]
    private static partial Regex FortranExponent();
}
