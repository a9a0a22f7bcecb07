using System.Globalization;
using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>What the text of one cell means, in the same way under every system locale.</summary>
internal static partial class Cell
{
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    /// <summary>No number is this long, so longer text needs no second look.</summary>
    private const int LongestNumber = 400;

    private const int LongestQuotation = 40;

    private static readonly NumberFormatInfo WithComma = new() { NumberDecimalSeparator = "," };

    /// <summary>Empty, or one of the words that programs write for a missing number.</summary>
    [GeneratedRegex(@"^(|[-+]?NaN|<?NA>?|#?N/A|n\.a\.|#NV|#N/D|null|None|missing|NaT)$", AnyCase)]
    public static partial Regex Missing { get; }

    /// <summary>What a spreadsheet, in any language, or an instrument writes where it failed to get a number.</summary>
    [GeneratedRegex(
        @"^(#[^\s#]{2,14}[!?]|#{2,}|#\p{L}/\p{L}|\*{3,}"
            + "|Err(or)?(:? ?[0-9]+)?|fail(ed)?|over(flow|load|range)?|[-+]?Inf(inity)?)$",
        AnyCase
    )]
    public static partial Regex Failure { get; }

    /// <summary>A number whose comma could as well separate thousands, as in 1,234.</summary>
    [GeneratedRegex("^[-+−]?[1-9][0-9]{0,2},[0-9]{3}$")]
    public static partial Regex CommaMayGroup { get; }

    /// <summary>The same for a point.</summary>
    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}\.[0-9]{3}$")]
    public static partial Regex PointMayGroup { get; }

    /// <summary>Digits with no decimal mark.</summary>
    [GeneratedRegex("^[-+]?[0-9]+$")]
    public static partial Regex WholeNumber { get; }

    /// <summary>Fortran's D for the exponent, and a comment after the number.</summary>
    [GeneratedRegex("(?<=[0-9.,])[Dd](?=[-+]?[0-9])")]
    private static partial Regex FortranExponent { get; }

    [GeneratedRegex(@"\s+(#|//).*$")]
    private static partial Regex TrailingComment { get; }

    /// <summary>Missing or failed: a place for a number, with none in it.</summary>
    public static bool IsVacant(ReadOnlySpan<char> cell) => Missing.IsMatch(cell) || Failure.IsMatch(cell);

    public static bool IsNumber(ReadOnlySpan<char> cell) => TryParse(cell, out _);

    /// <summary>A number, a date or a time.</summary>
    public static bool IsQuantity(ReadOnlySpan<char> cell) => IsNumber(cell) || Dates.IsDateOrTime(cell);

    /// <summary>Neither a quantity nor a place for one.</summary>
    public static bool IsText(ReadOnlySpan<char> cell) => !IsQuantity(cell) && !IsVacant(cell);

    /// <summary>Reads a number with whichever decimal mark it has.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, out double value) =>
        TryParse(cell, cell.Contains('.') ? '.' : ',', out value);

    /// <summary>Reads a finite number with this decimal mark and no marks between thousands.</summary>
    public static bool TryParse(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        if (TryParsePlain(cell, decimalMark, out value))
        {
            return true;
        }

        bool mayBeRespelled = cell.Length is > 0 and <= LongestNumber && !char.IsLetter(cell[0]);
        return mayBeRespelled && TryParsePlain(Respelled(cell), decimalMark, out value);
    }

    /// <summary>The cell as a message shows it: short, and on one line.</summary>
    public static string Quotation(ReadOnlySpan<char> cell)
    {
        string shown = cell.Length <= LongestQuotation ? cell.ToString() : $"{cell[..LongestQuotation]}…";
        return string.Concat(shown.Select(letter => char.IsControl(letter) ? ' ' : letter));
    }

    private static bool TryParsePlain(ReadOnlySpan<char> cell, char decimalMark, out double value)
    {
        NumberFormatInfo format = decimalMark == ',' ? WithComma : NumberFormatInfo.InvariantInfo;

        // The framework would take a trailing comma for a decimal mark, and pass over trailing zero characters.
        return double.TryParse(cell, NumberStyles.Float, format, out value)
            && double.IsFinite(value)
            && cell[^1] is not (',' or '\0');
    }

    /// <summary>With typographic minus signs and the full-width digits of East Asian text in ASCII.</summary>
    private static string Respelled(ReadOnlySpan<char> cell)
    {
        static char Plain(char letter) =>
            letter switch
            {
                '−' or '–' => '-',
                >= '！' and <= '～' => (char)(letter - '！' + '!'),
                _ => letter,
            };

        string plain = string.Concat(cell.ToString().Select(Plain));
        return FortranExponent.Replace(TrailingComment.Replace(plain, ""), "e");
    }
}
