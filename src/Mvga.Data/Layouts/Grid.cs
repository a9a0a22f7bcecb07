namespace Mvga.Data;

/// <summary>
/// A table of values with the coordinates of its columns in the first row, and those of its rows in the first column.
/// </summary>
/// <param name="Top">The first row.</param>
/// <param name="Corner">What stands before its coordinates, if anything.</param>
/// <param name="Coordinates">One for each column of values.</param>
internal sealed record Grid(Record Top, string Corner, string[] Coordinates)
{
    /// <summary>The grid whose first row is the first line of numbers.</summary>
    public static Grid Of(Outline outline, Source source)
    {
        static bool IsTop(Record record) =>
            !record.IsMarked
            && record.Filled >= 2
            && record.ToStrings()[1..record.Filled].All(cell => Cell.IsQuantity(cell));

        int width = outline.Shape.PastNumbers;
        Record top = Array.Find(outline.Records, record =>
            IsTop(record) && (record.Filled == width || record.Filled == width - 1)
        ) ?? throw source.Fault($"no line holds the coordinates of the {width - 1} columns of a grid.");
        string[] cells = top.ToStrings()[..top.Filled];
        return top.Filled == width ? new Grid(top, cells[0], cells[1..]) : new Grid(top, "", cells);
    }

    /// <summary>Whether a table that was not said to be a grid has the looks of one.</summary>
    public static bool IsLikely(Outline outline)
    {
        if (outline.Header is not { Record: { Filled: >= 3 } top } || outline.Shape.NumberColumns[0] != 0)
        {
            return false;
        }

        return top.ToStrings()[1..top.Filled].All(cell => Cell.IsNumber(cell))
            && Captions.IsMonotone(Captions.ColumnOf(outline.Rows, 0));
    }

    /// <summary>From a corner such as "depth\time", or else the three names that were asked for.</summary>
    public string[] NamesFor(string[] wanted)
    {
        string[] axes = Corner.Split('\\', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        string[] names =
            axes.Length == 2
                ? [ColumnName.Tidy(axes[0]), ColumnName.Tidy(axes[1]), "value"]
                : ["row", "column", "value"];
        bool IsNew(string name) => ColumnName.PositionOf(name, 3) < 0 && ColumnName.Matches(names, name).Length == 0;

        if (wanted.Length == 3 && IsNew(wanted[0]) && IsNew(wanted[1]))
        {
            names[0] = wanted[0];
            names[1] = wanted[1];
        }

        if (wanted.Length == 3 && IsNew(wanted[2]))
        {
            names[2] = wanted[2];
        }

        return names;
    }

    /// <summary>
    /// Turns each row into a record for each of its values: the row's coordinate, the column's, and the value.
    /// </summary>
    public IEnumerable<Record> Unfold(IEnumerable<Record> records, Source source)
    {
        foreach (Record record in records.Where(record => record.Line > Top.Line))
        {
            if (record.IsMarked || !Cell.IsQuantity(record[0]))
            {
                yield return record;
                continue;
            }

            if (record.Count <= Coordinates.Length || record.Filled > Coordinates.Length + 1)
            {
                throw source.Fault(
                    $"line {record.Line} has {record.Count} cells where the grid has {Coordinates.Length + 1}."
                );
            }

            string[] cells = record.ToStrings();
            foreach ((int column, string coordinate) in Coordinates.Index())
            {
                yield return new Record(
                    record.Line,
                    "",
                    [cells[0].AsMemory(), coordinate.AsMemory(), cells[column + 1].AsMemory()]
                );
            }
        }
    }
}
