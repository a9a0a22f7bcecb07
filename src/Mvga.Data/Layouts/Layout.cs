using static System.FormattableString;

namespace Mvga.Data;

/// <summary>All that the start of a table says about how to read the rest.</summary>
internal sealed class Layout
{
    /// <summary>As many as a spreadsheet has.</summary>
    public const int MostColumns = 16_384;

    private readonly Outline _outline;
    private readonly Grid? _grid;

    public Layout(Source source, Outline outline, TableOptions options, string[] wanted)
    {
        if (outline.Shape.Width > MostColumns)
        {
            Record row = outline.Shape.Rows[0];
            throw source.Fault(
                Invariant($"line {row.Line} has {row.Count:N0} columns; the limit is {MostColumns:N0}.")
            );
        }

        Source = source;
        Options = options;
        if (options.IsGrid)
        {
            _grid = Grid.Of(outline, source);
            Record[] unfolded = [.. _grid.Unfold(outline.Records, source).Take(MostColumns)];
            Shape shape = Shape.Of(unfolded, outline.Separator) ?? throw source.Fault("the grid has no rows.");
            outline = new Outline(outline.Separator, unfolded, shape, new Header(_grid.Top, _grid.NamesFor(wanted)), 0);
        }

        _outline = outline;
        Names = NamesOf(outline);
        DecimalMark = options.DecimalMark ?? DecimalMarks.Of(outline, source);
    }

    public Source Source { get; }

    public TableOptions Options { get; }

    /// <summary>One for each column. A column without one has its number, from 1.</summary>
    public string[] Names { get; }

    /// <summary>Null if the first rows do not settle it.</summary>
    public char? DecimalMark { get; }

    public char Separator => _outline.Separator;

    public Shape Shape => _outline.Shape;

    public Header? Header => _outline.Header;

    /// <summary>The line of the first row. Captions stand between the header and it.</summary>
    public long FirstRowLine => _outline.Records[_outline.FirstRow].Line;

    /// <summary>The number of lines above the header, or above the rows if there is none.</summary>
    public long PreambleLines => (Header?.Record.Line ?? FirstRowLine) - 1;

    /// <summary>What stands above the first row, the header included.</summary>
    public Record[] Above => _outline.Records[.._outline.FirstRow];

    /// <summary>Every record after the header.</summary>
    public IEnumerable<Record> Body()
    {
        long firstLine = PreambleLines + 1 + (Header?.Record.LineCount ?? 0);
        IEnumerable<Record> records = Tokenizer.Split(Source, Separator, firstLine);
        return _grid?.Unfold(records, Source) ?? records;
    }

    /// <summary>The positions of columns, each given by its name or by its number from 1.</summary>
    public int[] Find(string[] wanted)
    {
        // Under a header such as "time,1,2", the numbers 1, 2 and 3 together can only be positions.
        int[] positions = [.. wanted.Select(name => ColumnName.PositionOf(name, Names.Length))];
        bool arePositions = !positions.Contains(-1) && !ColumnName.AreAllIn(Names, wanted);
        int[] columns = arePositions ? positions : Array.ConvertAll(wanted, Find);
        if (
            !positions.Contains(-1)
            && wanted.Length == 3
            && columns.Contains(0)
            && _grid is null
            && Grid.IsLikely(_outline)
        )
        {
            throw Source.Fault(
                $"line {Header!.Record.Line} and the first column look like the coordinates of a grid. "
                    + "To read it so, set the grid option; to fit columns as they stand, give them names."
            );
        }

        return columns;
    }

    /// <summary>What the user should know about the lines above the rows.</summary>
    public IEnumerable<string> Doubts(int[] columns)
    {
        if (Header?.Doubt is { } doubt)
        {
            yield return doubt;
        }

        Record[] likeRows =
        [
            .. Above.Where(record =>
                record.Line <= PreambleLines
                && !record.IsMarked
                && columns.All(column => Cell.IsQuantity(record[column]))
            ),
        ];
        if (likeRows.Length > 0)
        {
            string others = likeRows.Length > 1 ? Invariant($", and so do {likeRows.Length - 1} more,") : "";
            yield return Invariant(
                $"line {likeRows[0].Line} has numbers in these columns{others} but the table was taken to start "
            ) + $"on line {PreambleLines + 1}.";
        }
    }

    /// <summary>A spare separator at the end of every row makes no column.</summary>
    private static string[] NamesOf(Outline outline)
    {
        string[] given = outline.Header?.Names ?? [];
        int named = Array.FindLastIndex(given, name => name.Length > 0) + 1;
        int width = Math.Max(named, outline.Shape.Rows.Max(row => row.Filled));
        string NameOf(int column) =>
            column < named && given[column].Length > 0 ? given[column] : ColumnName.OfPosition(column);
        return [.. Enumerable.Range(0, width).Select(NameOf)];
    }

    private int Find(string name)
    {
        int[] found = ColumnName.Matches(Names, name);
        if (found.Length > 1)
        {
            string numbers = string.Join(" and ", found.Select(ColumnName.OfPosition));
            throw new ArgumentException($"The name '{name}' fits columns {numbers}. Give the column's number instead.");
        }

        int column = found.FirstOrDefault(ColumnName.PositionOf(name, Names.Length));
        return column >= 0
            ? column
            : throw new ArgumentException(
                $"There is no column '{name}' in '{Source.Name}'. "
                    + $"The columns are: {ColumnName.Listed(Names)}.{WhyNot(name)}"
            );
    }

    /// <summary>If the name stands above the rows after all, why that line is not the header.</summary>
    private string WhyNot(string name)
    {
        int index = Outline.LinesWith([name], Above, Separator).LastOrDefault(-1);
        if (index < 0)
        {
            return _grid is null && Grid.IsLikely(_outline) ? " If the table is a grid, set the grid option." : "";
        }

        Record record = Above[index];
        if (record.Count == Shape.Width || record.IsMarked)
        {
            return Invariant($" Line {record.Line} has that name; if it is the header, set the header-line option.");
        }

        return Invariant(
                $" Line {record.Line} has that name, but it has {record.Count} cells and the rows have {Shape.Width}."
            ) + " Name every column, set the separator option, or quote cells that hold the separator.";
    }
}
