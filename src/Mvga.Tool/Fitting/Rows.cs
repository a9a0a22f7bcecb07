using Mvga.Data;

namespace Mvga.Tool;

/// <summary>
/// The rows of a table for one value: all of them in memory, or a sample of them and the means to read the rest again.
/// </summary>
internal sealed class Rows
{
    public const string Stage = "reading";

    /// <summary>
    /// Up to this many rows are always fitted in memory. For more, the model is chosen on a sample of this size.
    /// </summary>
    private const int MostHeld = 20_000;

    private readonly Table _table;
    private readonly ColumnRoles _roles;
    private readonly TableRows _first;

    private Rows(Table table, ColumnRoles roles, TableRows first)
    {
        _table = table;
        _roles = roles;
        _first = first;
    }

    /// <summary>The file's name, and the sheet's if there are several.</summary>
    public string Source => _first.Sheet is null ? _table.Name : $"{_table.Name}, sheet {_first.Sheet}";

    public string[] InputNames => [.. _first.InputNames];

    public string ValueName => _first.Problem.Conditions[0].Name;

    public IReadOnlyList<Dates.Kind> InputKinds => _first.InputKinds;

    public long Count { get; private set; }

    public Account Account { get; private set; } = Account.Empty;

    /// <summary>All rows, or a random sample of them.</summary>
    public Problem Held { get; private set; }

    public bool AreAllHeld => Count == _first.RowCount;

    public static Rows Read(Table table, ColumnRoles roles, bool holdsAll, IProgress<FitProgress> progress)
    {
        Rows? rows = null;
        var sample = new Sample(MostHeld);
        foreach (TableRows chunk in table.ReadChunks(roles, holdsAll ? int.MaxValue : MostHeld))
        {
            rows ??= new Rows(table, roles, chunk);
            rows.Count += chunk.RowCount;
            rows.Account = rows.Account.And(chunk);
            if (!holdsAll)
            {
                sample.Add(chunk);
            }

            if (!rows.AreAllHeld)
            {
                progress.Report(new FitProgress(Stage, rows.Count, 0));
            }
        }

        rows!.Held = rows.AreAllHeld ? rows._first.Problem : sample.ToProblem();
        return rows;
    }

    /// <summary>Every row, a chunk at a time.</summary>
    public IEnumerable<TableRows> Chunks() => AreAllHeld ? [_first] : _table.ReadChunks(_roles, MostHeld);

    /// <summary>Every row, as one problem.</summary>
    public Problem All() => AreAllHeld ? Held : _table.Read(_roles).Problem;

    /// <summary>
    /// A message with the lines of the file in place of the library's numbers for the rows that it names as outliers.
    /// </summary>
    public string WithLines(string message, Approximant fit)
    {
        foreach (RowIndex row in fit.Report.OutlierRows)
        {
            long line = Chunks().SelectMany(chunk => chunk.LinesOf(row.Condition)).ElementAt(row.Node);
            message = message.Replace($"{row} ", FormattableString.Invariant($"line {line} "));
        }

        return message;
    }

    /// <summary>The nodes of all conditions that are held, on one axis.</summary>
    public double[] Coordinates(int axis) => [.. Held.Conditions.SelectMany(condition => condition.Nodes.Column(axis))];
}
