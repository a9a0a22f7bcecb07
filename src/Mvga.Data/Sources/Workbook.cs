using System.Globalization;
using System.Text;
using ExcelDataReader;

namespace Mvga.Data;

/// <summary>One sheet of an Excel workbook as text, with a line for each row and tabs between the cells.</summary>
internal sealed class Workbook : TextReader
{
    private readonly string _name;
    private readonly IExcelDataReader _rows;
    private ReadOnlyMemory<char> _unread;

    private Workbook(string name, Stream bytes, int sheet)
    {
        // ExcelDataReader asks for Windows-1252 even where it has no use for it.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        _name = name;
        try
        {
            _rows = Guarded(() => ExcelReaderFactory.CreateReader(bytes));
        }
        catch (InvalidDataException)
        {
            bytes.Dispose();
            throw;
        }

        for (int passed = 0; passed < sheet; passed++)
        {
            Guarded(_rows.NextResult);
        }
    }

    /// <summary>An .xlsx file is a zip archive, and an .xls file a compound document.</summary>
    public static bool Begins(ReadOnlySpan<byte> head) =>
        head is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheet with a given name or number, or else all that are visible.</summary>
    public static Source[] Sheets(string name, Func<Stream> open, string? wanted)
    {
        List<string> titles = [];
        List<int> visible = [];
        using (var book = new Workbook(name, open(), sheet: 0))
        {
            do
            {
                if (book._rows.VisibleState is null or "visible")
                {
                    visible.Add(titles.Count);
                }

                titles.Add(book._rows.Name ?? "");
            } while (book.Guarded(book._rows.NextResult));
        }

        Source SourceOf(int sheet) =>
            new(name, () => new Workbook(name, open(), sheet))
            {
                Sheet = titles.Count > 1 ? titles[sheet] : null,
                IsWorkbook = true,
            };

        if (wanted is null)
        {
            return [.. visible.DefaultIfEmpty().Select(SourceOf)];
        }

        int found = ColumnName.Matches(titles, wanted).FirstOrDefault(ColumnName.PositionOf(wanted, titles.Count));
        return found >= 0
            ? [SourceOf(found)]
            : throw new ArgumentException(
                $"There is no sheet '{wanted}'. The sheets are: {ColumnName.Listed(titles)}."
            );
    }

    public override int Read(Span<char> buffer)
    {
        if (_unread.IsEmpty && Guarded(_rows.Read))
        {
            _unread = LineOfRow().AsMemory();
        }

        int count = Math.Min(buffer.Length, _unread.Length);
        _unread.Span[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _rows.Dispose();
        base.Dispose(disposing);
    }

    private static string TextOf(object? cell) =>
        cell switch
        {
            null => "",
            double number => number.ToString(CultureInfo.InvariantCulture),
            DateTime { Year: < 1900 } time => TextOf(time.TimeOfDay),
            DateTime date => date.ToString("yyyy-MM-dd HH:mm:ss.FFF", CultureInfo.InvariantCulture),
            TimeSpan time => FormattableString.Invariant($@"{(long)time.TotalHours}:{time:mm\:ss\.fff}"),
            _ => Quoted(Convert.ToString(cell, CultureInfo.InvariantCulture)!.ReplaceLineEndings(" ")),
        };

    private static string Quoted(string text) =>
        text.AsSpan().ContainsAny('"', '\t') ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    private string LineOfRow()
    {
        // A shared string can fill every cell of a row, so the line stops growing where it is sure to be refused.
        var line = new StringBuilder();
        for (int column = 0; column < _rows.FieldCount && line.Length <= LineGuard.LongestLine; column++)
        {
            line.Append(column > 0 ? "\t" : "").Append(TextOf(_rows.GetValue(column)));
        }

        return line.Append('\n').ToString();
    }

    /// <summary>ExcelDataReader meets a damaged file with exceptions of many kinds.</summary>
    private T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not OutOfMemoryException)
        {
            throw Source.Fault(
                _name,
                $"there is no workbook that can be read ({fault.Message.TrimEnd('.')}). "
                    + "Save the table as CSV or .xlsx, with no password."
            );
        }
    }
}
