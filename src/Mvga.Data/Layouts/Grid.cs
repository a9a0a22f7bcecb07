namespace Mvga.Data;

/// <summary>A table of values, with coordinates in its first row and its first column.</summary>
/// <param name="Top">The first row, whose last cells are the coordinates.</param>
/// <param name="Width">The number of cells in the other rows.</param>
internal sealed record Grid(Record Top, int Width)
{
    /// <summary>The grid whose first row is the first line of numbers.</summary>
    public static Grid Of(Outline outline, Source source)
    {
        int width = outline.Shape.PastNumbers;
        bool IsTop(Record record) =>
            record is { IsMarked: false, Filled: > 1 }
            && width - record.Filled is 0 or 1
            && Enumerable.Range(1, record.Filled - 1).All(record.HasQuantity);

        return Array.Find(outline.Records, IsTop) is { } top
            ? new Grid(top, width)
            : throw source.Fault($"no line has the coordinates of a grid's {width - 1} columns.");
    }

    /// <summary>Whether a table that was not said to be a grid has the looks of one.</summary>
    public static bool IsLikely(Outline outline) =>
        outline is { Header.Record: { Filled: >= 3 } top, Shape.NumberColumns: [0, ..] }
        && top.Cells[1..top.Filled].All(Cell.IsNumber)
        && Captions.IsMonotone(Captions.ColumnOf(outline.Rows, 0));

    /// <summary>From a corner such as "depth\time", or else the three names that were asked for.</summary>
    public string[] NamesFor(string[] wanted)
    {
        string[] names = Top[0].Split('\\') is [var row, var column]
            ? [ColumnName.Tidy(row), ColumnName.Tidy(column), "value"]
            : ["row", "column", "value"];
        bool IsNew(string name) => ColumnName.PositionOf(name, 3) < 0 && ColumnName.Matches(names, name).Length == 0;

        return wanted.Length == 3
            ? [.. (wanted[..2].All(IsNew) ? wanted : names)[..2], IsNew(wanted[2]) ? wanted[2] : names[2]]
            : names;
    }

    /// <summary>A record for each value of a row: the row's coordinate, the column's, and the value.</summary>
    public IEnumerable<Record> Unfold(Record row, Source source)
    {
        if (row.IsMarked || row.IsHidden || !row.HasQuantity(0))
        {
            return [row];
        }

        if ((row.Count < Width && !source.IsWorkbook) || row.Filled > Width)
        {
            throw source.Fault($"line {row.Line} has {row.Count} cells where the grid has {Width}.");
        }

        int shift = Width - Top.Filled;
        Record Of(int column) =>
            new(row.Line, row.Text, [row[0], Top[column - shift], row[column]])
            {
                Stored = [row.StoredAt(0), Top.StoredAt(column - shift), row.StoredAt(column)],
            };
        return Enumerable.Range(1, Width - 1).Select(Of);
    }
}
