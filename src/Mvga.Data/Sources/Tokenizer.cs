using System.Buffers;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Mvga.Data;

/// <summary>Cuts text into records.</summary>
/// <remarks>
/// Sep splits the lines that have no quotes. Its own reading of quotes is off, as it lets an inch or ditto mark swallow
/// the rows that follow. Here a quote that does not enclose a whole cell is only a character.
/// </remarks>
internal static partial class Tokenizer
{
    /// <summary>As a separator, it stands for any run of blanks.</summary>
    public const char Blanks = ' ';

    /// <summary>Room for a spreadsheet's 16,384 columns with 60 characters each.</summary>
    public const int LongestLine = 1_000_000;

    /// <summary>Form feeds, the Ctrl-Z that ends old files, and the byte-order marks of joined files.</summary>
    private const string Debris = "\f\v\u001A\uFEFF\u200B";

    private const int MostLinesInCell = 100;

    private static readonly SearchValues<char> Invisible = SearchValues.Create(Debris);
    private static readonly SearchValues<char> InvisibleOrBlank = SearchValues.Create(Debris + "\t\u00A0\u3000");

    [GeneratedRegex("""\G *"(?<inside>(?>[^"]+|"")*)(?<end>"(?!") *)?""")]
    private static partial Regex Quoted { get; }

    /// <summary>Fortran's fixed widths leave no blank before a minus sign.</summary>
    [GeneratedRegex(@"-(?<=[0-9][EeDd][-+][0-9]{2,3}-)(?=[0-9]*\.[0-9]+[EeDd])")]
    private static partial Regex MinusAfterNumber { get; }

    /// <summary>The cells of a text on its own.</summary>
    public static string[] Split(string text, char separator) =>
        Cut([new Record(1, text, [])], _ => false, separator).Cells;

    /// <summary>The records from a given line on, blank ones included.</summary>
    public static IEnumerable<Record> Split(string name, Func<TextReader> open, char separator, long firstLine)
    {
        using IEnumerator<Record> lines = Lines(name, open, separator)
            .Where(line => line.Line >= firstLine)
            .GetEnumerator();
        List<Record> ahead = [];
        bool IsAhead(int index)
        {
            if (index == ahead.Count && lines.MoveNext())
            {
                ahead.Add(lines.Current);
            }

            return index < ahead.Count;
        }

        while (IsAhead(0))
        {
            Record record =
                separator == Blanks || ahead[0].Text.Contains('"') ? Cut(ahead, IsAhead, separator) : ahead[0];
            ahead.RemoveRange(0, (int)record.LineCount);
            yield return record;
        }
    }

    private static IEnumerable<Record> Lines(string name, Func<TextReader> open, char separator)
    {
        long line = 1;
        Exception TooLong() => Source.Fault(name, $"line {line} is too long. The limit is 1,000,000 characters.");

        using var text = new RationedReader(open(), TooLong, separator == Blanks ? InvisibleOrBlank : Invisible);
        var options = new SepReaderOptions(Sep.New(separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = true,
        };
        using SepReader reader = options.From(text);
        for (; reader.MoveNext(); line++)
        {
            text.Renew();
            string whole = reader.Current.Span.Length <= LongestLine ? reader.Current.Span.ToString() : throw TooLong();
            string[] cells = new string[separator == Blanks ? 0 : reader.Current.ColCount];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = reader.Current[column].Span.Trim().ToString();
            }

            yield return new Record(line, whole, cells);
        }
    }

    /// <summary>The record that starts on the first of the lines ahead.</summary>
    private static Record Cut(List<Record> ahead, Func<int, bool> isAhead, char separator)
    {
        string text = separator == Blanks ? MinusAfterNumber.Replace(ahead[0].Text, " -") : ahead[0].Text;
        int lineCount = 1;
        List<string> cells = [];
        for (int start = 0; start <= text.Length; )
        {
            string longer = text;
            int taken = lineCount;
            Match quoted = Quoted.Match(text, start);
            while (quoted.Success && !quoted.Groups["end"].Success && MayGoOn(quoted, taken) && isAhead(taken))
            {
                longer += "\n" + ahead[taken++].Text;
                quoted = Quoted.Match(longer, start);
            }

            int end = start + quoted.Length;
            bool endsCell =
                end == longer.Length || longer[end] == separator || (separator == Blanks && quoted.Value.EndsWith(' '));
            if (quoted.Groups["end"].Success && endsCell && (taken == lineCount || MayGoOn(quoted, taken)))
            {
                cells.Add(quoted.Groups["inside"].Value.Replace("\"\"", "\"").Trim());
                (text, lineCount, start) = (longer, taken, separator == Blanks ? end : end + 1);
                continue;
            }

            end = text.IndexOf(separator, start) is >= 0 and var next ? next : text.Length;
            if (separator != Blanks || end > start)
            {
                cells.Add(text[start..end].Trim());
            }

            start = end + 1;
        }

        return new Record(ahead[0].Line, text, [.. cells]) { LineCount = lineCount };

        // Quotes across lines that enclose two numbers, an input and a value, would hide a row.
        bool MayGoOn(Match quoted, int lines) =>
            lines < MostLinesInCell
            && quoted.Length <= LongestLine
            && quoted.Groups["inside"].Value.Split([separator, '\n', ';', '\t', '|']).Count(Cell.IsNumber) < 2;
    }
}
