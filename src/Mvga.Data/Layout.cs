using static System.FormattableString;

namespace Mvga.Data;

/// <summary>How a file is laid out, as found from its first lines.</summary>
/// <param name="Separator">A space stands for any run of blanks.</param>
/// <param name="DecimalMark">Null if the first lines do not settle it.</param>
/// <param name="FirstLine">The first line of data, counted from 1.</param>
/// <param name="Names">One for each column; without a header they are "1", "2", …</param>
/// <param name="Passed">The lines above the data that were not taken for the header, with their cells.</param>
internal sealed record Layout(
    char Separator,
    char? DecimalMark,
    int FirstLine,
    string[] Names,
    (int Line, string[] Cells)[] Passed
)
{
    private const int LinesRead = 400;

    public static Layout Of(TextFile file, TableOptions options)
    {
        (int Number, string Text)[] lines =
        [
            .. file
                .Head.Split('\n')
                .Select((text, i) => (Number: i + 1, Text: text))
                .Skip(options.SkippedLines)
                .Where(line => !string.IsNullOrWhiteSpace(line.Text)),
        ];
        char? separator = options.Separator;
        if (
            lines.Length > 0
            && lines[0].Text.Trim('"') is ['s', 'e', 'p', '=', var declared]
            && TableOptions.Separators.Contains(declared)
        )
        {
            (separator, lines) = (separator ?? declared, lines[1..]);
        }

        int plain = 0;
        lines = [.. lines.TakeWhile(line => (plain += TidyLines.IsComment(line.Text) ? 0 : 1) <= LinesRead)];
        if (plain == 0)
        {
            throw file.Problem("there is nothing but blank lines and comments.");
        }

        Reading[] readings =
        [
            .. (separator is { } given ? [given] : TableOptions.Separators.ToCharArray()).Select(
                candidate => new Reading(lines, candidate)
            ),
        ];
        Reading best = readings
            .Where(reading => reading.Separator != ' ' || !readings.Any(other => other.HasPhrases))
            .MaxBy(reading => reading.Score)!;
        if (best.FirstData < 0)
        {
            throw file.Problem(
                $"no row of numbers was found in the first {Math.Min(plain, LinesRead)} line{(plain == 1 ? "" : "s")}. If there are some, set the separator option."
            );
        }

        string[] names = best.Header?.Cells ?? [];

        // A spare separator at the end of every row makes no column.
        int width = Math.Max(
            best.Rows.Skip(best.FirstData)
                .Select(row => row.Cells)
                .Append(names)
                .Max(cells => Array.FindLastIndex(cells, cell => cell.Length > 0)) + 1,
            1
        );
        names =
        [
            .. Enumerable
                .Range(0, Math.Min(width, best.Width))
                .Select(i => i < names.Length && Tidy(names[i]) is { Length: > 0 } name ? name : Invariant($"{i + 1}")),
        ];
        return new Layout(
            best.Separator,
            options.DecimalMark ?? MarkOf(best, file),
            best.Rows[best.FirstData].Line,
            names,
            [.. best.Rows.Take(best.FirstData).Where(row => row.Line != best.Header?.Line)]
        );
    }

    /// <summary>A name without the blanks around and doubled within it, and without the apostrophe that keeps it text in a spreadsheet.</summary>
    public static string Tidy(string name) =>
        string.Join(' ', name.Replace(TidyLines.Inch, '"').Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Normalize()
            is var tidy
        && tidy.StartsWith('\'')
            ? tidy[1..]
            : tidy;

    /// <summary>The position of a column, given its name in any case or its number from 1.</summary>
    public int IndexOf(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        string wanted = Tidy(name);
        int[] Matches(StringComparison comparison) =>
            [.. Enumerable.Range(0, Names.Length).Where(i => Names[i].Equals(wanted, comparison))];
        int[] found = Matches(StringComparison.Ordinal) is { Length: > 0 } exact
            ? exact
            : Matches(StringComparison.OrdinalIgnoreCase);
        return found.Length == 1 ? found[0]
            : found.Length > 1
                ? throw new ArgumentException(
                    $"The name '{name}' fits columns {string.Join(" and ", found.Select(i => i + 1))}. Give the column's number instead."
                )
            : int.TryParse(wanted, out int number) && number >= 1 && number <= Names.Length ? number - 1
            : throw new ArgumentException(
                $"There is no column '{name}'. The columns are: {string.Join(", ", Names)}.{WhyNot(wanted)}"
            );
    }

    /// <summary>Semicolons are what spreadsheets write where the comma is the decimal mark, so there even 1,234 is evidence.</summary>
    private static char? MarkOf(Reading reading, TextFile file)
    {
        string[] numbers =
        [
            .. reading.Rows.Skip(reading.FirstData).SelectMany(row => row.Cells).Where(cell => Cell.IsNumber(cell)),
        ];
        int points = numbers.Count(cell => cell.Contains('.')),
            commas = numbers.Count(cell => cell.Contains(',') && (reading.Separator == ';' || !Cell.IsAmbiguous(cell)));

        // There, too, 950 above 1.200 is a column of whole numbers, unless some number has other decimals.
        bool IsGrouped(string cell) => cell.Contains('.') && Cell.IsAmbiguous(cell.Replace('.', ','));
        string[] Column(int column) =>
            [
                .. reading
                    .Rows.Skip(reading.FirstData)
                    .Select(row => row.Cells.ElementAtOrDefault(column) ?? "")
                    .Where(cell => Cell.IsNumber(cell)),
            ];
        if (
            reading.Separator == ';'
            && numbers.Count(IsGrouped) == points
            && Enumerable
                .Range(0, reading.Width)
                .Select(Column)
                .FirstOrDefault(cells =>
                    cells.Any(IsGrouped) && cells.Any(cell => cell.Length is 2 or 3 && cell.All(char.IsAsciiDigit))
                )
                is { } mixed
        )
        {
            throw file.Problem(
                $"the point in '{mixed.First(IsGrouped)}' could mark decimals or thousands. For decimals, set the decimal option to a point; for thousands, save the file without them."
            );
        }

        return commas > points ? ','
            : points > 0 ? '.'
            : null;
    }

    private string WhyNot(string wanted) =>
        Array.Find(Passed, row => row.Cells.Any(cell => Tidy(cell).Equals(wanted, StringComparison.OrdinalIgnoreCase)))
            is not { Cells: not null } passed
            ? ""
        : passed.Cells.Length == Names.Length
            ? Invariant(
                $" Line {passed.Line} has that name, but the header must come just before the numbers on line {FirstLine}; start any line between them with #."
            )
        : Invariant(
            $" Line {passed.Line} has that name, but it has {passed.Cells.Length} cells and the rows have {Names.Length}. Set the separator option, or quote cells that hold the separator, such as numbers with decimal commas."
        );
}
