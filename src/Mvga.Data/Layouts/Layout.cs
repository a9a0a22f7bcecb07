using System.Text;

namespace Mvga.Data;

/// <summary>All that the start of a table says about how to read the rest.</summary>
internal sealed class Layout
{
    /// <summary>As many as a spreadsheet has.</summary>
    private const int MostColumns = 16_384;

    private readonly Outline _outline;
    private readonly Grid? _grid;

    public Layout(Source source, Outline outline, TableOptions options, string[] wanted)
    {
        if (outline.Shape.Width > MostColumns)
        {
            throw source.Fault($"line {outline.Shape.Rows[0].Line} has too many columns; the limit is 16,384.");
        }

        Source = source;
        Options = options;
        if (options.IsGrid)
        {
            _grid = Grid.Of(outline, source);
            Record[] rows = [.. Unfolded(outline.Records.Where(row => row.Line > _grid.Top.Line)).Take(MostColumns)];
            Shape shape = Shape.Of(rows, outline.Shape.Separator) ?? throw source.Fault("the grid has no rows.");
            outline = new Outline(rows, shape, new Header(_grid.Top, _grid.NamesFor(wanted)), 0);
        }

        // A spare separator at the end of every row makes no column.
        _outline = outline;
        string[] given = Header?.Names ?? [];
        int width = Math.Max(Array.FindLastIndex(given, name => name != "") + 1, Shape.Rows.Max(row => row.Filled));
        string NameOf(int column) =>
            given.ElementAtOrDefault(column) is [_, ..] name ? name : ColumnName.OfPosition(column);
        Names = [.. Enumerable.Range(0, width).Select(NameOf)];
    }

    public Source Source { get; }

    public TableOptions Options { get; }

    /// <summary>One for each column. A column without one has its number, from 1.</summary>
    public string[] Names { get; }

    public Shape Shape => _outline.Shape;

    public Header? Header => _outline.Header;

    /// <summary>The line of the first row. Captions stand between the header and it.</summary>
    public long FirstRowLine => _outline.Records[_outline.FirstRow].Line;

    /// <summary>The number of lines above the header, or above the rows if there is none.</summary>
    public long PreambleLines => (Header?.Record.Line ?? FirstRowLine) - 1;

    /// <summary>What stands above the first row, the header included.</summary>
    public Record[] Above => _outline.Records[.._outline.FirstRow];

    /// <summary>Every record after the header.</summary>
    public IEnumerable<Record> Body() =>
        Unfolded(Source.Records(Shape.Separator, PreambleLines + 1 + (Header?.Record.LineCount ?? 0), Options));

    /// <summary>The texts that the first rows have in a column, but for cells whose numbers are stored.</summary>
    public IEnumerable<string> FirstCells(int column) =>
        _outline.Rows.Where(row => row.StoredAt(column) is null).Select(row => row[column]);

    /// <summary>The first decimal mark that those prove.</summary>
    public char? ProvenMark(int column) => FirstCells(column).Select(Cell.ProvenMark).FirstOrDefault(mark => mark > 0);

    /// <summary>The mark of all columns that prove one; null if none does, or they differ.</summary>
    public char? ProvenMark() =>
        Shape.NumberColumns.Select(ProvenMark).OfType<char>().Distinct().ToArray() is [var only] ? only : null;

    /// <summary>The positions of columns, each given by its name or by its number from 1.</summary>
    public int[] Find(string[] wanted)
    {
        // Under a header such as "time,1,2", the numbers 1, 2 and 3 together can only be positions.
        int[] positions = [.. wanted.Select(name => ColumnName.PositionOf(name, Names.Length))];
        if (positions is [0, > 0, > 0] && _grid is null && Grid.IsLikely(_outline))
        {
            throw Source.Fault(
                $"line {Header!.Record.Line} and the first column look like the coordinates of a grid. "
                    + "To read it so, set the grid option; to fit columns as they stand, give them names."
            );
        }

        return positions.Contains(-1) || ColumnName.AreAllIn(Names, wanted)
            ? Array.ConvertAll(wanted, Find)
            : positions;
    }

    /// <summary>What the user should know about the lines above the rows.</summary>
    public IEnumerable<string> Doubts(int[] columns)
    {
        if (Header is { IsNumbered: true, Record.Line: var line })
        {
            yield return $"line {line} holds numbers, but was taken for the header. "
                + "If it is a row, set the header-line option to 0.";
        }

        bool IsLikeRow(Record row) => row.Line <= PreambleLines && !row.IsMarked && columns.All(row.HasQuantity);
        if (Array.Find(Above, IsLikeRow) is { } first)
        {
            yield return $"line {first.Line} has numbers, but the table seems to start on line {PreambleLines + 1}.";
        }
    }

    private IEnumerable<Record> Unfolded(IEnumerable<Record> records) =>
        _grid is null ? records : records.SelectMany(record => _grid.Unfold(record, Source));

    private int Find(string name)
    {
        int[] found = ColumnName.Matches(Names, name);
        if (found.Length > 1)
        {
            string numbers = string.Join(" and ", found.Select(ColumnName.OfPosition));
            throw new ArgumentException($"The name '{name}' fits columns {numbers}. Give the column's number instead.");
        }

        int column = found.FirstOrDefault(ColumnName.PositionOf(name, Names.Length));
        string absent = $"There is no column '{name}' in '{Source.Name}'. The columns are: {ColumnName.Listed(Names)}.";
        return column >= 0 ? column : throw new ArgumentException(absent + WhyNot(name));
    }

    /// <summary>A likely reason why a name was not found.</summary>
    private string WhyNot(string name) =>
        Above.LastOrDefault(record => Outline.Mentions(record, Shape.Separator, [name])) switch
        {
            { IsMarked: false } line when line.Count != Shape.Width && !Shape.IsSheet =>
                $" Line {line.Line} has that name, but it has {line.Count} cells and the rows have {Shape.Width}. "
                    + "Name every column, set the separator option, or quote cells that hold the separator.",
            { } line => $" Line {line.Line} has that name; if it is the header, set the header-line option.",
            _ when _grid is null && Grid.IsLikely(_outline) => " If the table is a grid, set the grid option.",
            _ when !Shape.IsSheet && !Ascii.IsValid(name) => " If those are garbled, set the encoding option.",
            _ => "",
        };
}
