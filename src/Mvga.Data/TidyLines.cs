using System.Text;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Mvga.Data;

/// <summary>
/// Passes text on to Sep as strict CSV, line for line, so that line numbers hold. Titles and comments become empty lines,
/// runs of blanks become one tab if blanks separate, and a quote inside a bare cell, as in 5" pipe, becomes harmless:
/// Sep would take it to open a quoted cell and swallow the rows after it.
/// </summary>
internal sealed partial class TidyLines(TextReader source, char separator, int firstLine) : TextReader
{
    /// <summary>Stands in for a stray quote.</summary>
    public const char Inch = '″';

    private readonly StringBuilder _builder = new();
    private string _line = "";
    private int _used;
    private int _lineNumber;

    /// <summary>The line on which a quoted cell began that has not ended yet, or 0.</summary>
    public int OpenQuoteLine { get; private set; }

    public static bool IsComment(ReadOnlySpan<char> line) =>
        line.TrimStart() is ['#' or '%', ..] or ['/', '/', ..] && !SpreadsheetError().IsMatch(line);

    /// <summary>The cells of one line on its own, trimmed.</summary>
    public static string[] Split(string line, char separator)
    {
        using SepReader reader = new TidyLines(new StringReader(line), separator, 1).Cells();
        return reader.MoveNext() ? Array.ConvertAll(reader.Current[..].ToStringsArray(), cell => cell.Trim()) : [];
    }

    public SepReader Cells() =>
        Sep.New(separator == ' ' ? '\t' : separator)
            .Reader(options => options with { HasHeader = false, DisableColCountCheck = true, Unescape = true })
            .From(this);

    public override int Read(char[] buffer, int index, int count) => Read(buffer.AsSpan(index, count));

    public override int Read(Span<char> buffer)
    {
        int written = 0;
        while (written < buffer.Length && (_used < _line.Length || Advance()))
        {
            int count = Math.Min(buffer.Length - written, _line.Length - _used);
            _line.AsSpan(_used, count).CopyTo(buffer[written..]);
            (written, _used) = (written + count, _used + count);
        }

        return written;
    }

    protected override void Dispose(bool disposing)
    {
        source.Dispose();
        base.Dispose(disposing);
    }

    [GeneratedRegex(@"^\s*#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)")]
    private static partial Regex SpreadsheetError();

    private bool Advance()
    {
        if (source.ReadLine() is not { } line)
        {
            return false;
        }

        // Old programs end a file with Ctrl-Z, and files that were joined have byte-order marks inside.
        line = line.Trim('\x1A', '\uFEFF');
        bool isSkipped = ++_lineNumber < firstLine || (OpenQuoteLine == 0 && IsComment(line));
        (_line, _used) = (
            isSkipped ? "\n"
            : separator != ' ' && OpenQuoteLine == 0 && !line.Contains('"') ? line + "\n"
            : Tidy(line),
            0
        );
        return true;
    }

    private string Tidy(ReadOnlySpan<char> line)
    {
        _builder.Clear();
        line = separator == ' ' ? line.Trim() : line;
        bool atStart = OpenQuoteLine == 0;
        for (int i = 0; i < line.Length; i++)
        {
            char next = line[i];
            if (OpenQuoteLine != 0)
            {
                bool isDoubled = line[i..].StartsWith("\"\"");
                _builder.Append(line.Slice(i, isDoubled ? 2 : 1));
                (i, OpenQuoteLine) = isDoubled ? (i + 1, OpenQuoteLine) : (i, next == '"' ? 0 : OpenQuoteLine);
            }
            else if (separator == ' ' ? char.IsWhiteSpace(next) : next == separator)
            {
                _builder.Append(separator != ' ' ? separator : '\t', separator == ' ' && atStart ? 0 : 1);
                atStart = true;
            }
            else if (!atStart || !char.IsWhiteSpace(next))
            {
                _builder.Append(next == '"' && !atStart ? Inch : next);
                (OpenQuoteLine, atStart) = (next == '"' && atStart ? _lineNumber : 0, false);
            }
        }

        return _builder.Append('\n').ToString();
    }
}
