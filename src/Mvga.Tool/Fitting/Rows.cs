using Mvga.Data;

namespace Mvga.Tool;

/// <summary>The rows of a table for one value: all in memory, or a sample and the means to read them again.</summary>
internal sealed class Rows
{
    public const string Stage = "reading";

    /// <summary>So many rows are always fitted in memory. For more, the model is chosen on so many.</summary>
    public const int MostHeld = 20_000;

    private readonly Table _table;
    private readonly ColumnRoles _roles;
    private readonly TableRows _first;

    private Rows(Table table, ColumnRoles roles, TableRows first)
    {
        (_table, _roles, _first) = (table, roles, first);
    }

    public Layout Layout => _table.LayoutFor(_roles.Columns);

    /// <summary>The file's name, and the sheet's if there are several.</summary>
    public string Source => Layout.Source.Name + (Layout.Source.Sheet is { } sheet ? $", sheet {sheet}" : "");

    public string[] InputNames => [.. _first.InputNames];

    public string ValueName => _first.Problem.Conditions[0].Name;

    public IReadOnlyList<QuantityKind> InputKinds => _first.InputKinds;

    public long Count { get; private set; }

    public Account Account { get; private set; } = new([], []);

    /// <summary>All rows, or a random sample of them.</summary>
    public Problem Held { get; private set; }

    public bool AreAllHeld => Count == _first.RowCount;

    public static Rows Read(Table table, ColumnRoles roles, bool holdsAll, IProgress<FitProgress> progress)
    {
        Rows? rows = null;
        Sample? sample = null;
        foreach (TableRows chunk in table.ReadChunks(roles, holdsAll ? int.MaxValue : MostHeld))
        {
            rows ??= new Rows(table, roles, chunk);
            rows.Count += chunk.RowCount;
            rows.Account = rows.Account.And(chunk);
            if (!rows.AreAllHeld)
            {
                sample ??= new Sample(rows._first.Problem, MostHeld).Add(rows._first);
                sample.Add(chunk);
                progress.Report(new FitProgress(Stage, rows.Count, 0));
            }
        }

        rows!.Held = sample?.ToProblem() ?? rows._first.Problem;
        return rows;
    }

    /// <summary>Every row, a chunk at a time.</summary>
    public IEnumerable<TableRows> Chunks() => AreAllHeld ? [_first] : _table.ReadChunks(_roles, MostHeld);

    /// <summary>Every row, as one problem.</summary>
    public Problem All() => AreAllHeld ? Held : _table.Read(_roles).Problem;

    /// <summary>Refuses a logarithmic scale, of an input or last of the value, for a column that reaches 0.</summary>
    public void CheckSigns(AxisScale?[] scales)
    {
        foreach ((int axis, _) in scales.Index().Where(scale => scale.Item == AxisScale.Logarithmic))
        {
            double[] numbers = axis < Held.Dimension ? Coordinates(axis) : [.. Held.Conditions[0].Data];
            if (numbers.Any(number => number <= 0) && numbers.Any(number => number >= 0))
            {
                string name = axis < Held.Dimension ? InputNames[axis] : ValueName;
                throw new ArgumentException(
                    $"--log needs a column of one sign, and '{name}' runs from {numbers.Min()} to {numbers.Max()}."
                );
            }
        }
    }

    /// <summary>Says what was read.</summary>
    public void Write(TextWriter output)
    {
        output.WriteLine(
            Wording.Printable(
                $"Read {Wording.Count(Count, "row")} of {Source}: {ValueName} against {string.Join(", ", InputNames)}"
            )
        );
        Account.Write(output);
        foreach ((int axis, string name) in InputNames.Index())
        {
            if (InputKinds[axis] != QuantityKind.Number)
            {
                string origin =
                    InputKinds[axis] == QuantityKind.Time ? "midnight" : "30 December 1899, as in a spreadsheet";
                output.WriteLine($"  {name} is counted in days from {origin}");
            }

            if (AreAllHeld && Count > 1 && Coordinates(axis).Distinct().Count() == 1)
            {
                output.WriteLine($"  Warning: the column {name} is constant, so it cannot show what that input does.");
            }
        }
    }

    /// <summary>A message with lines of the file in place of the library's numbers for outlying rows.</summary>
    public string WithLines(string message, Approximant fit)
    {
        foreach (RowIndex row in fit.Report.OutlierRows)
        {
            long line = Chunks().SelectMany(chunk => chunk.LinesOf(row.Condition)).ElementAt(row.Node);
            message = message.Replace($"{row} ", $"line {line} ");
        }

        return message;
    }

    /// <summary>The nodes of all conditions that are held, on one axis.</summary>
    public double[] Coordinates(int axis) => [.. Held.Conditions.SelectMany(condition => condition.Nodes.Column(axis))];
}
