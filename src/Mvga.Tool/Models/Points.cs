using Mvga.Data;

namespace Mvga.Tool;

/// <summary>
/// The rows of a table at which a model is to predict. It has been read through once, so it holds no fault.
/// </summary>
internal sealed class Points
{
    private const int RowsPerChunk = 10_000;

    private readonly Needs _needs;

    private Points(Layout layout, string[] wanted, bool skipsIncomplete)
    {
        Layout = layout;
        Columns = layout.Find(wanted);
        _needs = new Needs(wanted.Length, 0, skipsIncomplete);
        if (Columns.Distinct().Count() < Columns.Length)
        {
            throw new ArgumentException($"The inputs {ColumnName.Listed(wanted)} name one column twice.");
        }

        var reader = new RowReader(layout, Columns, _needs);
        foreach (Record row in reader.Rows())
        {
            Count++;
            Width = Math.Max(Width, row.Filled);
        }

        Width =
            Count > 0
                ? Math.Max(Width, layout.Names.Length)
                : throw layout.Source.Fault($"no row has numbers in the columns {ColumnName.Listed(wanted)}.");
        Account = new Account(reader.Ledger.Take(), reader.Warnings);
    }

    public Layout Layout { get; }

    /// <summary>The column of each input.</summary>
    public int[] Columns { get; }

    public long Count { get; }

    /// <summary>The most cells that a row has.</summary>
    public int Width { get; }

    public Account Account { get; }

    /// <summary>The points in the columns that the user named.</summary>
    public static Points In(Table table, string[] columns, bool skipsIncomplete) =>
        new(table.LayoutFor(columns), columns, skipsIncomplete);

    /// <summary>
    /// The points in the columns that have the model's names. Positions serve only where one side has no names.
    /// </summary>
    /// <param name="table">The table.</param>
    /// <param name="names">
    /// What the table that was fitted called the inputs: their numbers, if it had no header.
    /// </param>
    /// <param name="positions">The numbers of the columns in that table, if they are known.</param>
    /// <param name="skipsIncomplete">Whether rows that lack an input are passed over.</param>
    public static Points In(Table table, string[] names, string[] positions, bool skipsIncomplete)
    {
        Layout layout = table.LayoutFor(names);
        bool modelHasNames = !names.All(name => name.All(char.IsAsciiDigit));
        if (modelHasNames && layout.Header is not null)
        {
            // With even one name in common, going by position could swap the axes.
            bool sharesNames = names.Any(name => ColumnName.Matches(layout.Names, name).Length > 0);
            bool arePositions =
                positions.Length > 0 && positions.All(name => ColumnName.PositionOf(name, layout.Names.Length) >= 0);
            return In(table, sharesNames || !arePositions ? names : positions, skipsIncomplete);
        }

        if (layout.Names.Length == names.Length && !ColumnName.AreAllIn(layout.Names, names))
        {
            return In(table, [.. Enumerable.Range(0, names.Length).Select(ColumnName.OfPosition)], skipsIncomplete);
        }

        return In(table, positions.Length > 0 ? positions : names, skipsIncomplete);
    }

    /// <summary>Such as "Predicted 9 points; 2 are unsupported …".</summary>
    public static string Summary(long count, long unsupported, IReadOnlyList<long> firstLines)
    {
        string predicted = $"Predicted {Wording.Count(count, "point")}";
        if (unsupported == 0)
        {
            return $"{predicted}; 0 unsupported.";
        }

        string more = unsupported > firstLines.Count ? ", …" : "";
        string lines =
            firstLines.Count == 0
                ? ""
                : $" ({(unsupported == 1 ? "line" : "lines")} {string.Join(", ", firstLines)}{more})";
        return FormattableString.Invariant(
            $"{predicted}; {unsupported:N0} unsupported{lines}: too far from the data to be trusted."
        );
    }

    public IEnumerable<(Record[] Rows, Nodes Nodes)> Chunks()
    {
        var reader = new RowReader(Layout, Columns, _needs);
        IEnumerable<(Record Row, double[] Point)> rows = reader.Rows().Select(row => (row, reader.Numbers.ToArray()));
        foreach ((Record Row, double[] Point)[] chunk in rows.Chunk(RowsPerChunk))
        {
            yield return (
                Array.ConvertAll(chunk, entry => entry.Row),
                Nodes.FromRows(Array.ConvertAll(chunk, entry => entry.Point))
            );
        }
    }
}
