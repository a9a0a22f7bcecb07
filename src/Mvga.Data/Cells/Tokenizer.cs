using System.Text;
using System.Text.RegularExpressions;
using nietras.SeparatedValues;

namespace Mvga.Data;

/// <summary>
/// Cuts text into records. Whatever looks at a table, at its start or at all of it, sees it through this class.
/// </summary>
/// <remarks>
/// Sep cuts the text into lines, and each line into pieces at every separator. Pieces that a pair of quotes encloses
/// are then joined again. Sep's own reading of quotes is off, as it lets an inch or ditto mark swallow the rows that
/// follow.
/// </remarks>
internal sealed partial class Tokenizer : IDisposable
{
    /// <summary>As a separator, it stands for any run of blanks.</summary>
    public const char Blanks = ' ';

    /// <summary>A quote that is not closed within this many lines is a stray one.</summary>
    private const int MostLinesInCell = 100;

    /// <summary>
    /// A row has at least an input and a value, so quotes across lines and this many numbers hide a row.
    /// </summary>
    private const int NumbersOfRow = 2;

    private readonly char _separator;
    private readonly LineGuard _text;
    private readonly SepReader _reader;
    private readonly List<Line> _ahead = [];
    private long _linesRead;

    private Tokenizer(Source source, char separator)
    {
        _separator = separator;
        _text = new LineGuard(source.Open(), separator == Blanks, () => TooLong(source));
        try
        {
            _reader = Sep.New(separator)
                .Reader(options =>
                    options with
                    {
                        HasHeader = false,
                        DisableColCountCheck = true,
                        DisableQuotesParsing = true,
                    }
                )
                .From(_text);
        }
        catch
        {
            _text.Dispose();
            throw;
        }
    }

    /// <summary>The records from a given line on, blank ones included.</summary>
    public static IEnumerable<Record> Split(Source source, char separator, long firstLine = 1)
    {
        using var tokenizer = new Tokenizer(source, separator);
        while (tokenizer._linesRead < firstLine - 1 && tokenizer._reader.MoveNext())
        {
            tokenizer._linesRead++;
        }

        while (tokenizer.LookAhead(0))
        {
            yield return tokenizer.NextRecord();
        }
    }

    /// <summary>The cells of a text on its own.</summary>
    public static string[] Split(string text, char separator) =>
        Split(new Source("", () => new StringReader(text)), separator).FirstOrDefault()?.ToStrings() ?? [];

    public void Dispose()
    {
        _reader.Dispose();
        _text.Dispose();
    }

    /// <summary>Fortran's fixed widths leave no blank before a minus sign.</summary>
    [GeneratedRegex(@"(?<=^[-+.0-9EeDd]*\.[0-9]+[EeDd][-+][0-9]{2,3})(?=-[0-9]*\.[0-9]+[EeDd])")]
    private static partial Regex GapBetweenNumbers();

    private InvalidDataException TooLong(Source source) =>
        source.Fault(
            $"line {_linesRead + 1} is too long. The limits are "
                + FormattableString.Invariant(
                    $"{LineGuard.LongestLine:N0} characters and {Layout.MostColumns:N0} columns."
                )
        );

    /// <summary>Whether there is a line this far ahead, which is then at hand.</summary>
    private bool LookAhead(int lines)
    {
        while (_ahead.Count <= lines && _reader.MoveNext())
        {
            SepReader.Row row = _reader.Current;
            string text = row.Span.ToString();
            var pieces = new ReadOnlyMemory<char>[row.ColCount];
            int start = 0;
            for (int i = 0; i < pieces.Length; i++)
            {
                pieces[i] = text.AsMemory(start, row[i].Span.Length);
                start += pieces[i].Length + 1;
            }

            _linesRead++;
            _ahead.Add(new Line(_linesRead, text, pieces));
        }

        return lines < _ahead.Count;
    }

    private Record NextRecord()
    {
        Line first = _ahead[0];
        if (_separator != Blanks && !first.Text.Contains('"'))
        {
            // The usual line, whose pieces are its cells.
            _ahead.RemoveAt(0);
            return new Record(first.Number, first.Text, Array.ConvertAll(first.Pieces, piece => piece.Trim()));
        }

        List<ReadOnlyMemory<char>> cells = new(first.Pieces.Length);
        var place = new Place(0, 0);
        while (place.Piece < _ahead[place.Line].Pieces.Length)
        {
            ReadOnlyMemory<char> piece = PieceAt(place).Trim();
            if (piece.Span is ['"', ..] && ClosingQuote(place) is { } end)
            {
                cells.Add(Unquoted(place, end));
                place = end;
            }
            else
            {
                AddBare(cells, piece);
            }

            place = place with { Piece = place.Piece + 1 };
        }

        int lineCount = place.Line + 1;
        string text = lineCount == 1 ? first.Text : string.Join('\n', _ahead.Take(lineCount).Select(line => line.Text));
        _ahead.RemoveRange(0, lineCount);
        return new Record(first.Number, text, [.. cells]) { LineCount = lineCount };
    }

    private void AddBare(List<ReadOnlyMemory<char>> cells, ReadOnlyMemory<char> piece)
    {
        const int ShortestPair = 14;
        const int LongestRun = 2000;
        if (_separator != Blanks)
        {
            cells.Add(piece);
        }
        else if (piece.Length is >= ShortestPair and <= LongestRun && piece.Span.Count('.') > 1)
        {
            cells.AddRange(GapBetweenNumbers().Split(piece.ToString()).Select(number => number.AsMemory()));
        }
        else if (!piece.IsEmpty)
        {
            cells.Add(piece);
        }
    }

    /// <summary>
    /// The piece that ends the quoted cell which starts here, or null if the quote is only a character.
    /// </summary>
    private Place? ClosingQuote(Place start)
    {
        bool opensAlone = PieceAt(start).Span.Trim() is "\"";
        bool staysOnLine = opensAlone || Record.HasCommentMark(_ahead[0].Text);
        int numbers = 0;
        for (Place? next = start; next is { } place; next = After(place))
        {
            ReadOnlySpan<char> piece = PieceAt(place).Span.Trim();
            ReadOnlySpan<char> inside = place == start ? piece[1..] : piece;
            numbers += NumbersIn(inside);
            if (place.Line > start.Line && (staysOnLine || numbers >= NumbersOfRow))
            {
                return null;
            }

            int quote = IndexOfSingleQuote(inside);
            if (quote >= 0)
            {
                bool areDittos = opensAlone && piece is "\"";
                return quote == inside.Length - 1 && !areDittos ? place : null;
            }
        }

        return null;
    }

    /// <summary>A row that was pasted in may have another separator than the rest.</summary>
    private static int NumbersIn(ReadOnlySpan<char> piece)
    {
        int numbers = 0;
        foreach (Range part in piece.SplitAny(";\t|"))
        {
            numbers += Cell.IsNumber(piece[part].Trim()) ? 1 : 0;
        }

        return numbers;
    }

    /// <summary>Inside a quoted cell, two quotes stand for one.</summary>
    private static int IndexOfSingleQuote(ReadOnlySpan<char> text)
    {
        for (int i = 0; i < text.Length; i++)
        {
            if (text[i..] is ['"', '"', ..])
            {
                i++;
            }
            else if (text[i] == '"')
            {
                return i;
            }
        }

        return -1;
    }

    private ReadOnlyMemory<char> Unquoted(Place start, Place end)
    {
        var joined = new StringBuilder().Append(PieceAt(start));
        Place place = start;
        while (place != end)
        {
            place = After(place)!.Value;
            joined.Append(place.Piece == 0 ? '\n' : _separator).Append(PieceAt(place));
        }

        return joined.ToString().Trim()[1..^1].Replace("\"\"", "\"").AsMemory().Trim();
    }

    private Place? After(Place place)
    {
        if (place.Piece + 1 < _ahead[place.Line].Pieces.Length)
        {
            return place with { Piece = place.Piece + 1 };
        }

        return place.Line < MostLinesInCell && LookAhead(place.Line + 1) ? new Place(place.Line + 1, 0) : null;
    }

    private ReadOnlyMemory<char> PieceAt(Place place) => _ahead[place.Line].Pieces[place.Piece];

    private readonly record struct Line(long Number, string Text, ReadOnlyMemory<char>[] Pieces);

    /// <summary>A piece of one of the lines ahead.</summary>
    private readonly record struct Place(int Line, int Piece);
}
