using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Mvga.Data;

/// <summary>A sheet of a workbook, and those of its rows that hold something, which are read anew each time.</summary>
internal sealed record Sheet(string Title, string? State, IEnumerable<Record> Rows);

/// <summary>The sheets of an Excel workbook as sources, with a line for each row.</summary>
internal static partial class Workbook
{
    /// <summary>From the epoch of 1899 to that of 1904, which old Macintosh workbooks count from.</summary>
    public const int DaysTo1904 = 1462;

    /// <summary>What in a number format is only shown: quoted or escaped text, padding, a colour, a locale.</summary>
    [GeneratedRegex(@"""[^""]*""|[\\_*].|\[(?![hms]+\])[^\]]*\]|General", Cell.AnyCase)]
    private static partial Regex Ornament { get; }

    /// <summary>The sheet with a given name or number, or else all that are visible.</summary>
    public static Source[] Sheets(string name, Func<Stream> open, string? wanted)
    {
        Sheet[] sheets = Guarded(name, () => XmlWorkbook.Sheets(open) ?? BinarySheets(open));
        string[] titles = Array.ConvertAll(sheets, sheet => sheet.Title);
        Source SourceOf(Sheet sheet) =>
            new(name, (_, firstLine) => Lines(name, sheet, firstLine))
            {
                Sheet = sheets.Length > 1 ? sheet.Title : null,
                IsWorkbook = true,
            };

        if (wanted is null)
        {
            Source[] visible = [.. sheets.Where(sheet => sheet.State is null or "visible").Select(SourceOf)];
            return visible.Length > 0 ? visible : throw Source.Fault(name, "the workbook has no visible sheet.");
        }

        int found = ColumnName.Matches(titles, wanted).FirstOrDefault(ColumnName.PositionOf(wanted, titles.Length));
        return found >= 0
            ? [SourceOf(sheets[found])]
            : throw new ArgumentException($"There is no sheet '{wanted}' among {ColumnName.Listed(titles)}.");
    }

    /// <summary>What the numbers count that are shown in a format such as "h:mm".</summary>
    public static QuantityKind KindOf(string format)
    {
        string codes = Ornament.Replace(format, "").ToLowerInvariant();
        if (codes.Any("hs[".Contains) && !codes.Any("yd".Contains))
        {
            return QuantityKind.Time;
        }

        return codes.Any("ymd".Contains) ? QuantityKind.Date : QuantityKind.Number;
    }

    /// <summary>The row whose cells hold these texts and quantities, by their columns.</summary>
    public static Record RowOf(long line, List<(int Column, object Content)> filled, bool isHidden)
    {
        string[] cells = [.. Enumerable.Repeat("", filled.Max(cell => cell.Column) + 1)];
        var stored = new Quantity?[cells.Length];
        foreach ((int column, object content) in filled)
        {
            stored[column] = content as Quantity?;
            cells[column] = content is Quantity(double number, QuantityKind kind)
                ? Dates.Write(number, kind) ?? number.ToString(CultureInfo.InvariantCulture)
                : content.ToString()!.Trim();
        }

        return cells.Sum(cell => (long)cell.Length) <= Tokenizer.LongestLine
            ? new Record(line, string.Join('\t', cells), cells) { Stored = stored, IsHidden = isHidden }
            : throw new InvalidDataException($"row {line} is past the limit of 1,000,000 characters");
    }

    /// <summary>The rows, and one blank record for each gap between them.</summary>
    private static IEnumerable<Record> Lines(string name, Sheet sheet, long firstLine)
    {
        using IEnumerator<Record> rows = sheet.Rows.Where(row => row.Line >= firstLine).GetEnumerator();
        for (long next = firstLine; Guarded(name, rows.MoveNext); next = rows.Current.Line + 1)
        {
            if (rows.Current.Line > next)
            {
                yield return new Record(next, "", []) { LineCount = rows.Current.Line - next };
            }

            yield return rows.Current;
        }
    }

    private static Sheet[] BinarySheets(Func<Stream> open)
    {
        // ExcelDataReader asks for Windows-1252 even where it has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using Stream bytes = open();
        using IExcelDataReader book = ExcelReaderFactory.CreateReader(bytes);
        List<Sheet> sheets = [];
        do
        {
            sheets.Add(new Sheet(book.Name, book.VisibleState, BinaryRows(open, sheets.Count)));
        } while (book.NextResult());
        return [.. sheets];
    }

    private static IEnumerable<Record> BinaryRows(Func<Stream> open, int sheet)
    {
        using IExcelDataReader rows = ExcelReaderFactory.CreateReader(open());
        for (int passed = 0; passed < sheet; passed++)
        {
            rows.NextResult();
        }

        if ((long)rows.RowCount * rows.FieldCount > 100_000_000)
        {
            throw new InvalidDataException("a binary sheet is past the limit of 100,000,000 cells");
        }

        // Dates come back in the calendar, to the millisecond, and so do times: as dates just after the book's epoch.
        object ContentOf(int column) =>
            rows.GetValue(column) switch
            {
                double or int => new Quantity(Convert.ToDouble(rows.GetValue(column), null), QuantityKind.Number),
                TimeSpan span => new Quantity(span.TotalDays, QuantityKind.Time),
                DateTime { Year: < 1905 } time when KindOf(rows.GetNumberFormatString(column)) == QuantityKind.Time =>
                    new Quantity(time.ToOADate() - (time.Year < 1902 ? 1 : DaysTo1904), QuantityKind.Time),
                DateTime date => new Quantity(date.ToOADate(), QuantityKind.Date),
                var other => other ?? "",
            };

        for (long line = 1; rows.Read(); line++)
        {
            List<(int, object)> filled =
            [
                .. Enumerable.Range(0, rows.FieldCount).Select(ContentOf).Index().Where(cell => cell.Item is not ""),
            ];
            if (filled.Count > 0)
            {
                yield return RowOf(line, filled, isHidden: rows.RowHeight == 0);
            }
        }
    }

    /// <summary>The readers of archives, XML and binary workbooks meet damage with many kinds of exception.</summary>
    private static T Guarded<T>(string name, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            string cause = $"the workbook cannot be read: {fault.Message.TrimEnd('.')}";
            throw Source.Fault(name, $"{cause}. Save the table alone as CSV or .xlsx, with no password.");
        }
    }
}
