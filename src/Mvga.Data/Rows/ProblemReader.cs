namespace Mvga.Data;

/// <summary>Gathers the rows of a table into problems.</summary>
internal sealed class ProblemReader
{
    private readonly Layout _layout;
    private readonly ColumnRoles _roles;
    private readonly int _dimension;

    /// <summary>The coordinates, then each measurement, and then each sigma that there is.</summary>
    private readonly int[] _columns;

    /// <summary>For each measurement, the position of its sigma among those, or −1.</summary>
    private readonly int[] _sigmas;

    public ProblemReader(Layout layout, ColumnRoles roles)
    {
        (_layout, _roles, _dimension) = (layout, roles, roles.Coordinates.Length);
        _columns = layout.Find(roles.Columns);
        int nextSigma = _dimension + roles.Measurements.Length;
        if (_columns[..nextSigma].CountBy(column => column).MaxBy(uses => uses.Value) is (int twice, > 1))
        {
            throw new ArgumentException($"The column '{layout.Names[twice]}' is given twice; each can have one role.");
        }

        _sigmas = Array.ConvertAll(roles.Measurements, measured => measured.Sigma is null ? -1 : nextSigma++);
    }

    public IEnumerable<TableRows> Chunks(int rowsPerChunk)
    {
        var reader = new RowReader(_layout, _columns, _dimension, _sigmas.Length, _roles.SkipsIncomplete);
        List<double>[] numbers = Array.ConvertAll(_columns, _ => new List<double>());
        List<long> lines = [];
        foreach (Record record in reader.Rows())
        {
            for (int i = 0; i < _sigmas.Length; i++)
            {
                bool isNeeded = _sigmas[i] >= 0 && !double.IsNaN(reader.Numbers[_dimension + i]);
                if (isNeeded && !(reader.Numbers[_sigmas[i]] > 0))
                {
                    throw reader.Cells[_sigmas[i]].Fault(record, "a standard deviation must be there, and above 0.");
                }
            }

            // A chunk is let go only when a row follows it, so that the last one can tell of the lines at the very end.
            if (lines.Count == rowsPerChunk)
            {
                yield return Gather(reader, numbers, lines);
                reader.Ledger = new Ledger();
                Array.ForEach(numbers, column => column.Clear());
                lines.Clear();
            }

            lines.Add(record.Line);
            for (int i = 0; i < numbers.Length; i++)
            {
                numbers[i].Add(reader.Numbers[i]);
            }
        }

        yield return Gather(reader, numbers, lines);
    }

    private TableRows Gather(RowReader reader, List<double>[] numbers, List<long> lines)
    {
        var nodes = Nodes.FromColumns([.. numbers[.._dimension].Select(column => column.ToArray())]);
        var conditions = new Condition[_sigmas.Length];
        var linesOfConditions = new long[_sigmas.Length][];
        for (int i = 0; i < conditions.Length; i++)
        {
            List<double> data = numbers[_dimension + i];
            int[] rows = [.. Enumerable.Range(0, data.Count).Where(row => !double.IsNaN(data[row]))];
            Nodes where = rows.Length == data.Count ? nodes : nodes.Subset(rows);
            Condition condition = Condition
                .Of(_roles.Measurements[i].Operator, where, Array.ConvertAll(rows, row => data[row]))
                .WithName(_layout.Names[_columns[_dimension + i]]);
            conditions[i] =
                _sigmas[i] < 0 ? condition : condition.WithWeights(rows.Select(row => 1 / numbers[_sigmas[i]][row]));
            linesOfConditions[i] = Array.ConvertAll(rows, row => lines[row]);
        }

        return new TableRows(Problem.Of(conditions), linesOfConditions)
        {
            InputNames = [.. _columns[.._dimension].Select(column => _layout.Names[column])],
            InputKinds = [.. reader.Cells[.._dimension].Select(cell => cell.Kind ?? QuantityKind.Number)],
            RowCount = lines.Count,
            Skipped = reader.Ledger.Entries,
            Warnings = reader.Warnings,
        };
    }
}
