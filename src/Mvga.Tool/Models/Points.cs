using Mvga.Data;

namespace Mvga.Tool;

/// <summary>The rows of a table at which a model is to predict. It is read through at once, to find any fault.</summary>
internal sealed class Points
{
    private const int RowsPerChunk = 10_000;

    private readonly Func<RowReader> _reader;

    /// <param name="table">The table.</param>
    /// <param name="inputs">The column of each input.</param>
    /// <param name="sigma">Any column with the standard deviation of a measurement at each point.</param>
    /// <param name="skipsIncomplete">Whether rows that lack a number are passed over.</param>
    public Points(Table table, string[] inputs, string? sigma, bool skipsIncomplete)
    {
        string[] wanted = sigma is null ? inputs : [.. inputs, sigma];
        Layout = table.LayoutFor(wanted);
        int[] columns = Layout.Find(wanted);
        Columns = columns[..inputs.Length];
        if (Columns.Distinct().Count() < Columns.Length)
        {
            throw new ArgumentException($"The inputs {ColumnName.Listed(inputs)} name one column twice.");
        }

        _reader = () => new RowReader(Layout, columns, columns.Length, 0, skipsIncomplete);
        RowReader reader = _reader();
        Width = Layout.Names.Length;
        foreach (Record row in reader.Rows())
        {
            Count++;
            Width = Math.Max(Width, row.Filled);
            if (sigma is not null && reader.Numbers[^1] <= 0)
            {
                throw reader.Cells[^1].Fault(row, "a standard deviation must be above 0.");
            }
        }

        Account = new Account(reader.Ledger.Entries, reader.Warnings);
        DecimalMark = reader.Cells.Select(cell => cell.DecimalMark).Max() ?? Layout.ProvenMark();
    }

    public Layout Layout { get; }

    /// <summary>The column of each input.</summary>
    public int[] Columns { get; }

    public long Count { get; }

    /// <summary>The most cells that a row has.</summary>
    public int Width { get; }

    /// <summary>Null if the table shows none.</summary>
    public char? DecimalMark { get; }

    public Account Account { get; }

    /// <summary>The columns that have the model's names. Positions serve only where one side has no names.</summary>
    /// <param name="table">The table.</param>
    /// <param name="names">What the fitted table called the inputs: their numbers, if it had no header.</param>
    /// <param name="positions">The numbers of the columns in that table, if they are known.</param>
    public static string[] ColumnsFor(Table table, string[] names, string[] positions)
    {
        Layout layout = table.LayoutFor(names);
        if (layout.Header is not null && !names.All(Cell.IsWhole))
        {
            // With even one name in common, going by position could swap the axes.
            bool sharesNames = names.Any(name => ColumnName.Matches(layout.Names, name).Length > 0);
            return !sharesNames && positions.Length > 0 && positions.All(Cell.IsWhole) ? positions : names;
        }

        if (layout.Names.Length == names.Length && !ColumnName.AreAllIn(layout.Names, names))
        {
            return [.. Enumerable.Range(0, names.Length).Select(ColumnName.OfPosition)];
        }

        return positions.Length > 0 ? positions : names;
    }

    /// <summary>Such as "Predicted 9 points; 2 unsupported …".</summary>
    public static string Summary(long count, long unsupported, IReadOnlyList<long> firstLines)
    {
        string more = unsupported > firstLines.Count ? ", …" : "";
        string lines =
            firstLines.Count == 0
                ? ""
                : $" ({(unsupported == 1 ? "line" : "lines")} {string.Join(", ", firstLines)}{more})";
        string verdict = unsupported == 0 ? "" : $"{lines}: too far from the data to be trusted";
        return $"Predicted {Wording.Count(count, "point")}; {unsupported:N0} unsupported{verdict}.";
    }

    /// <summary>The rows, their points, and 1/σ or else 1 for each.</summary>
    public IEnumerable<(Record[] Rows, Nodes Nodes, double[] Weights)> Chunks()
    {
        RowReader reader = _reader();
        IEnumerable<(Record Row, double[] Numbers)> rows = reader.Rows().Select(row => (row, reader.Numbers.ToArray()));
        foreach ((Record Row, double[] Numbers)[] chunk in rows.Chunk(RowsPerChunk))
        {
            yield return (
                Array.ConvertAll(chunk, entry => entry.Row),
                Nodes.FromRows(Array.ConvertAll(chunk, entry => entry.Numbers[..Columns.Length])),
                Array.ConvertAll(chunk, entry => entry.Numbers.Length > Columns.Length ? 1 / entry.Numbers[^1] : 1)
            );
        }
    }
}
