using System.Globalization;
using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>What the text of one cell means, in the same way under every system locale.</summary>
internal static partial class Cell
{
    public const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    private const int LongestNumber = 400;
    private const int LongestQuotation = 40;

    private static readonly NumberFormatInfo WithComma = new() { NumberDecimalSeparator = "," };

    /// <summary>What a spreadsheet, in any language, or an instrument writes where it failed to get a number.</summary>
    [GeneratedRegex(
        @"^(#[^\s#]{2,14}[!?]|#{2,}|\*{3,}|Err(or)?(:? ?[0-9]+)?|fail(ed)?|over(flow|load|range)?|[-+]?Inf(inity)?)$",
        AnyCase
    )]
    public static partial Regex Failure { get; }

    /// <summary>The words that programs write for a missing number.</summary>
    [GeneratedRegex(@"^([-+]?NaN|<?NA>?|N/A|n\.a\.|#NV|#\p{L}/\p{L}|null|None|missing|NaT)$", AnyCase)]
    private static partial Regex Missing { get; }

    /// <summary>The whole part of a number with marks between its thousands, or its lakhs.</summary>
    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}(?<mark>[.,'’\p{Zs}])([0-9]{3}\k<mark>|(?<=,)[0-9]{2},)*[0-9]{3}(?![0-9])")]
    private static partial Regex Grouped { get; }

    [GeneratedRegex(@"\s+(#|//).*$")]
    private static partial Regex TrailingComment { get; }

    /// <summary>Empty, missing or failed: a place for a number, with none in it.</summary>
    public static bool IsVacant(string cell) => cell.Length == 0 || Missing.IsMatch(cell) || Failure.IsMatch(cell);

    public static bool IsWhole(string cell) => long.TryParse(cell, CultureInfo.InvariantCulture, out _);

    public static bool IsNumber(string cell) => Number(cell) is not null;

    /// <summary>A number, a date or a time.</summary>
    public static bool IsQuantity(string cell) => cell.Length > 0 && (IsNumber(cell) || Dates.IsDateOrTime(cell));

    /// <summary>Reads a number with whichever decimal mark fits, and the point if both do.</summary>
    public static double? Number(string cell) => Number(cell, '.') ?? Number(cell, ',');

    /// <summary>Reads a finite number with this decimal mark, and any other between its thousands.</summary>
    public static double? Number(string cell, char decimalMark)
    {
        double? plain = Plain(cell, decimalMark);
        if (plain is not null || cell.Length is 0 or > LongestNumber || char.IsLetter(cell[0]))
        {
            return plain;
        }

        string text = TrailingComment.Replace(string.Concat(cell.Select(Respelled)), "");
        if (Grouped.Match(text) is { Success: true } whole && whole.Groups["mark"].Value[0] != decimalMark)
        {
            text = whole.Value.Replace(whole.Groups["mark"].Value, "") + text[whole.Length..];
        }

        return Plain(text, decimalMark);
    }

    /// <summary>Reads a finite number with this decimal mark, and nothing between its thousands.</summary>
    public static double? Plain(string cell, char decimalMark)
    {
        NumberFormatInfo format = decimalMark == ',' ? WithComma : NumberFormatInfo.InvariantInfo;
        bool isRead = double.TryParse(cell, NumberStyles.Float, format, out double number);

        // The framework would take a trailing comma for a decimal mark, and pass over trailing zero characters.
        return isRead && double.IsFinite(number) && cell[^1] is not (',' or '\0') ? number : null;
    }

    /// <summary>The one decimal mark under which the cell is a number. There is none for 12, or for 1,234.</summary>
    public static char? ProvenMark(string cell) =>
        (Number(cell, '.'), Number(cell, ',')) switch
        {
            (not null, null) => '.',
            (null, not null) => ',',
            _ => null,
        };

    /// <summary>The cell as a message shows it: short, and on one line.</summary>
    public static string Quotation(string cell)
    {
        string shown = cell.Length <= LongestQuotation ? cell : $"{cell[..LongestQuotation]}…";
        return string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter));
    }

    /// <summary>Typographic minus signs, Fortran's exponent, and the full-width digits of East Asian text.</summary>
    private static char Respelled(char letter) =>
        letter switch
        {
            '−' or '–' => '-',
            'D' or 'd' => 'e',
            >= '！' and <= '～' => (char)(letter - '！' + '!'),
            _ => letter,
        };
}
