namespace Mvga.Data;

/// <summary>The first records of a table under each separator that it may have, and the choice among those.</summary>
internal sealed class Head
{
    /// <summary>Enough to outvote a preamble. As many comments are kept besides, the latest of them.</summary>
    private const int RowsRead = 400;

    /// <summary>Room for a header and two rows of the greatest length.</summary>
    private const int CharactersRead = 3 * Tokenizer.LongestLine;

    private readonly TableOptions _options;
    private readonly (char Separator, Record[] Records)[] _readings;

    public Head(Source source, TableOptions options)
    {
        Source = source;
        _options = options;
        long firstLine = Math.Max(options.SkippedLines + 1L, options.HeaderLine ?? 0);
        char? separator = source.IsWorkbook ? Source.NoSeparator : options.Separator;

        // Excel lets a first line such as "sep=;" name the separator.
        string? first = source.Split('\t', firstLine).FirstOrDefault()?.Text.Trim('"');
        if (first is ['s', 'e', 'p', '=', var named, ..] && TableOptions.Separators.Contains(named))
        {
            separator ??= named;
            firstLine++;
        }

        // Of the separators that never occur, one is enough to try a single column.
        _readings =
        [
            .. (separator?.ToString() ?? TableOptions.Separators)
                .Select(candidate => (candidate, Records: StartOf(source.Records(candidate, firstLine, options))))
                .Where((reading, index) => index == 0 || reading.Records.Any(record => record.Count > 1)),
        ];
    }

    public Source Source { get; }

    /// <summary>The outline under the best separator, or null if none gives a column of numbers.</summary>
    public Outline? OutlineFor(string[] wanted) =>
        _readings
            .Select(reading => Outline.Of(reading.Records, reading.Separator, _options.HeaderLine, wanted))
            .OfType<Outline>()
            .MaxBy(outline => MeritOf(outline, wanted));

    /// <summary>Why there is no outline.</summary>
    public InvalidDataException NoRows() =>
        _readings[0].Records.All(record => record.IsMarked)
            ? Source.Fault("there is nothing but blank lines and comments.")
            : Source.Fault(
                $"no row of numbers was found up to line {_readings[0].Records[^1].Line}. "
                    + "If there are some, set the separator option or the header-line option."
            );

    /// <summary>What the right separator does, with the weightiest evidence first.</summary>
    private static IComparable MeritOf(Outline outline, string[] wanted)
    {
        Shape shape = outline.Shape;
        double shareOfRows = outline
            .Records.Where(record => record.Line > (outline.Header?.Record.Line ?? 0) && !shape.IsComment(record))
            .Select(record => shape.IsSound(record) ? 1.0 : 0)
            .DefaultIfEmpty()
            .Average();
        bool findsColumns = wanted.All(name => outline.HasName(name) || ColumnName.PositionOf(name, shape.Width) >= 0);
        int texts = Enumerable.Range(0, shape.Width).Except(shape.NumberColumns).Count(shape.Rows[0].HasText);

        // Commas and blanks occur inside numbers and phrases, so only the others prove themselves by regular rows.
        bool isRegular = shareOfRows > 0.5;
        return (
            findsColumns && isRegular,
            findsColumns,
            IsProven: isRegular && shape.Width > 1 && shape.Separator is not (',' or Tokenizer.Blanks),
            GivesNumbers: shape.NumberColumns.Length - texts,
            FindsHeader: outline.Header is not null,
            shape.Width
        );
    }

    private static Record[] StartOf(IEnumerable<Record> records)
    {
        List<Record> rows = [];
        Queue<Record> comments = [];
        long characters = 0;
        foreach (Record record in records.Where(record => record.Filled > 0))
        {
            if (record.IsMarked && !Shape.MayBeRow(record))
            {
                comments.Enqueue(record);
                characters -= comments.Count > RowsRead ? comments.Dequeue().Text.Length : 0;
            }
            else
            {
                rows.Add(record);
            }

            characters += record.Text.Length;
            if (rows.Count == RowsRead || characters > CharactersRead)
            {
                break;
            }
        }

        return [.. rows.Concat(comments).OrderBy(record => record.Line)];
    }
}
