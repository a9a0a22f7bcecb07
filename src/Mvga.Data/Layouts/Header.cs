using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>A line read as the names of the columns.</summary>
/// <param name="Record">The line.</param>
/// <param name="Names">From the first column on; empty for a column that has none.</param>
/// <param name="IsNumbered">Whether it holds numbers, and only its looks say that it is no row.</param>
internal sealed partial record Header(Record Record, string[] Names, bool IsNumbered = false)
{
    /// <summary>What stands before the names in "Data: y x" or "VARIABLES = x, y".</summary>
    [GeneratedRegex(@"^\p{L}[\p{L} ]{0,20}[:=]\s*")]
    private static partial Regex Introduction { get; }

    [GeneratedRegex(@"\s{2,}")]
    private static partial Regex WideGap { get; }

    [GeneratedRegex(@"\s+(?![\s(\[])")]
    private static partial Regex GapBeforeName { get; }

    /// <summary>The line as the header of such rows, or null if its names do not match their columns.</summary>
    public static Header? Of(Record record, Shape shape)
    {
        string[][] spellings = [.. Spellings(record, shape.Separator)];
        string[] plain = spellings[0];
        if (shape.IsSheet)
        {
            return new Header(record, [.. plain, .. Enumerable.Repeat("", Math.Max(shape.Width - plain.Length, 0))]);
        }

        if (Array.Find(spellings, names => names.Length == shape.Width) is { } exact)
        {
            return new Header(record, exact);
        }

        if (plain.Length == shape.Width - 1 && HasRowNames(record, shape))
        {
            return new Header(record, ["", .. plain]);
        }

        // Between blanks, a word too many may be the second half of any name.
        bool isTooWide = shape.Separator == Tokenizer.Blanks && plain.Length > shape.Longest;
        return plain.Length >= shape.PastNumbers && !isTooWide ? new Header(record, plain) : null;
    }

    /// <summary>The ways to cut a line into names, the plainest first. People space a header freely.</summary>
    public static IEnumerable<string[]> Spellings(Record record, char separator)
    {
        // The percent sign of %RH is part of the name.
        bool isAligned = separator == Tokenizer.Blanks;
        bool isComment =
            record.IsMarked
            && separator != Source.NoSeparator
            && (isAligned || record[0] is not ['%', not (' ' or '%'), ..]);
        string text = isComment ? ColumnName.Unmarked(record.Text) : record.Text;
        List<string[]> spellings = [isComment ? Tokenizer.Split(text, separator) : record.Cells];
        if (isComment || isAligned)
        {
            // The mark itself may name a column of row numbers, so the cells as they stand come last.
            string names = Introduction.Replace(text.Trim(), "");
            spellings.Add(Tokenizer.Split(names, names.Contains(',') ? ',' : separator));
            spellings.AddRange(WideGap.Split(names), GapBeforeName.Split(names), record.Cells);
        }

        return spellings.Select(names => Array.ConvertAll(names, name => ColumnName.Tidy(name.TrimEnd(','))));
    }

    /// <summary>R and pandas write a name or number before each row, and nothing above it.</summary>
    private static bool HasRowNames(Record header, Shape shape)
    {
        static int Indent(Record record) => record.Text.Length - record.Text.TrimStart().Length;
        bool IsName(Record row) =>
            row.Text.StartsWith('"') || row.HasText(0) || Indent(row) + row[0].Length <= Indent(header);

        return shape.PastNumbers == shape.Width && shape.Rows.All(IsName);
    }
}
