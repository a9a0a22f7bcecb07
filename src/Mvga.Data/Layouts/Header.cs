using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>A line read as the names of the columns.</summary>
/// <param name="Record">The line.</param>
/// <param name="Names">From the first column on; empty for a column that has none.</param>
internal sealed partial record Header(Record Record, string[] Names)
{
    /// <summary>Whether it has just as many names as the rows have cells.</summary>
    public bool IsExact { get; init; }

    /// <summary>What the user should know about this reading, if anything.</summary>
    public string? Doubt { get; init; }

    /// <summary>What stands before the names in "Data: y x" or "VARIABLES = x, y".</summary>
    [GeneratedRegex(@"^\p{L}[\p{L} ]{0,20}[:=]\s*")]
    private static partial Regex Introduction { get; }

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap { get; }

    [GeneratedRegex(@"\s+(?![\s(\[])")]
    private static partial Regex GapBeforeName { get; }

    /// <summary>The name of a last column that may well be empty in every row.</summary>
    [GeneratedRegex("^(notes?|comments?|remarks?|flags?)$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Notes { get; }

    /// <summary>
    /// The line as the header of rows of this shape, or null if its names cannot be matched with their columns.
    /// </summary>
    public static Header? Of(Record record, Shape shape, char separator)
    {
        string[][] spellings = [.. Spellings(record, separator)];
        if (Array.Find(spellings, names => names.Length == shape.Width) is { } exact)
        {
            return new Header(record, exact) { IsExact = true };
        }

        string[] plain = spellings[0];
        if (plain.Length == shape.Width - 1 && HasRowNames(record, shape, separator))
        {
            return new Header(record, ["", .. plain]);
        }

        // Between blanks, a word too many may be the second half of any name.
        bool isTooWide =
            separator == Tokenizer.Blanks && plain.Length > shape.Longest && !plain[shape.Longest..].All(Notes.IsMatch);
        return plain.Length >= shape.PastNumbers && !isTooWide ? new Header(record, plain) : null;
    }

    /// <summary>
    /// The ways to cut a line into names, the plainest first. People space a header more freely than the rows.
    /// </summary>
    public static IEnumerable<string[]> Spellings(Record record, char separator) =>
        UntidySpellings(record, separator)
            .Select(names => Array.ConvertAll(names, name => ColumnName.Tidy(name.TrimEnd(','))));

    private static IEnumerable<string[]> UntidySpellings(Record record, char separator)
    {
        // The percent sign of %RH is part of the name.
        bool isComment =
            record.IsMarked && !(record[0] is ['%', not (' ' or '%'), ..] && separator != Tokenizer.Blanks);
        string text = isComment ? WithoutMark(record.Text, separator) : record.Text;
        yield return isComment ? Tokenizer.Split(text, separator) : record.ToStrings();
        if (!isComment && separator != Tokenizer.Blanks)
        {
            yield break;
        }

        string names = Introduction.Replace(text.Trim(), "");
        if (names.Contains(','))
        {
            yield return Tokenizer.Split(names, ',');
        }

        yield return Tokenizer.Split(names, separator);
        yield return WideGap.Split(names);
        yield return GapBeforeName.Split(names);

        // The mark itself may name a column of row numbers.
        yield return record.ToStrings();
    }

    private static string WithoutMark(string text, char separator)
    {
        string rest = text.TrimStart().TrimStart('#', '%', '/');
        return separator == Tokenizer.Blanks ? rest.TrimStart() : rest.TrimStart(' ');
    }

    /// <summary>R and pandas write a name or number before each row, and nothing above it.</summary>
    private static bool HasRowNames(Record header, Shape shape, char separator)
    {
        if (shape.PastNumbers < shape.Width)
        {
            return false;
        }

        int indent = header.Text.Length - header.Text.TrimStart().Length;
        bool IsLeftOfHeader(Record row) =>
            separator == Tokenizer.Blanks && row.Text.Length - row.Text.TrimStart().Length + row[0].Length <= indent;

        return shape.Rows.All(row => row.Text.StartsWith('"') || Cell.IsText(row[0]) || IsLeftOfHeader(row));
    }
}
