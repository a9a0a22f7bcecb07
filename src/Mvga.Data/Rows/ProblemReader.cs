namespace Mvga.Data;

/// <summary>Gathers the rows of a table into problems.</summary>
/// <remarks>The chosen columns are the coordinates, then each measurement, and then each sigma that there is.</remarks>
internal sealed class ProblemReader
{
    private readonly Layout _layout;
    private readonly ColumnRoles _roles;
    private readonly int[] _columns;

    /// <summary>For each measurement, the position of its sigma among the chosen columns, or −1.</summary>
    private readonly int[] _sigmas;

    public ProblemReader(Layout layout, ColumnRoles roles)
    {
        _layout = layout;
        _roles = roles;
        _columns = layout.Find(roles.Columns);

        int nextSigma = Dimension + roles.Measurements.Length;
        foreach ((int column, int count) in _columns[..nextSigma].CountBy(column => column))
        {
            if (count > 1)
            {
                throw new ArgumentException(
                    $"The column '{layout.Names[column]}' is given twice; each can have one role."
                );
            }
        }

        _sigmas = Array.ConvertAll(roles.Measurements, measured => measured.Sigma is null ? -1 : nextSigma++);
    }

    private int Dimension => _roles.Coordinates.Length;

    public IEnumerable<TableRows> Chunks(int rowsPerChunk)
    {
        var reader = new RowReader(
            _layout,
            _columns,
            new Needs(Dimension, _roles.Measurements.Length, _roles.SkipsIncomplete)
        );
        List<double>[] numbers = Array.ConvertAll(_columns, _ => new List<double>());
        List<long> lines = [];
        long incompleteBefore = 0;
        foreach (Record record in reader.Rows())
        {
            CheckSigmas(reader, record);

            // A chunk is let go only when a row follows it, so that the last one can tell of the lines at the very end.
            if (lines.Count == rowsPerChunk)
            {
                yield return Gather(reader, numbers, lines, reader.IncompleteRows - incompleteBefore);
                incompleteBefore = reader.IncompleteRows;
                Array.ForEach(numbers, column => column.Clear());
                lines.Clear();
            }

            lines.Add(record.Line);
            for (int i = 0; i < numbers.Length; i++)
            {
                numbers[i].Add(reader.Numbers[i]);
            }
        }

        if (lines.Count == 0)
        {
            string[] names = Array.ConvertAll(_columns, column => _layout.Names[column]);
            throw _layout.Source.Fault($"no row has numbers in the columns {ColumnName.Listed(names)}.");
        }

        yield return Gather(reader, numbers, lines, reader.IncompleteRows - incompleteBefore);
    }

    private void CheckSigmas(RowReader reader, Record record)
    {
        for (int i = 0; i < _sigmas.Length; i++)
        {
            bool isNeeded = _sigmas[i] >= 0 && !double.IsNaN(reader.Numbers[Dimension + i]);
            if (isNeeded && !(reader.Numbers[_sigmas[i]] > 0))
            {
                throw reader.Cells[_sigmas[i]].Fault(record, "a standard deviation must be there, and above 0.");
            }
        }
    }

    private TableRows Gather(RowReader reader, List<double>[] numbers, List<long> lines, long incomplete)
    {
        var nodes = Nodes.FromColumns([.. numbers[..Dimension].Select(column => column.ToArray())]);
        List<Condition> conditions = [];
        List<long[]> linesOfConditions = [];
        foreach ((int i, Measured measured) in _roles.Measurements.Index())
        {
            List<double> data = numbers[Dimension + i];
            int[] rows = [.. Enumerable.Range(0, data.Count).Where(row => !double.IsNaN(data[row]))];
            Nodes where = rows.Length == data.Count ? nodes : nodes.Subset(rows);
            Condition condition = Condition
                .Of(measured.Operator, where, Array.ConvertAll(rows, row => data[row]))
                .WithName(_layout.Names[_columns[Dimension + i]]);
            if (_sigmas[i] >= 0)
            {
                condition = condition.WithWeights(Array.ConvertAll(rows, row => 1 / numbers[_sigmas[i]][row]));
            }

            conditions.Add(condition);
            linesOfConditions.Add(Array.ConvertAll(rows, row => lines[row]));
        }

        return new TableRows(Problem.Of([.. conditions]), [.. linesOfConditions])
        {
            InputNames = [.. _columns[..Dimension].Select(column => _layout.Names[column])],
            InputKinds = [.. reader.Cells.Take(Dimension).Select(cell => cell.Kind ?? Dates.Kind.Number)],
            Sheet = _layout.Source.Sheet,
            RowCount = lines.Count,
            SkippedRows = incomplete,
            Skipped = reader.Ledger.Take(),
            Warnings = reader.Warnings,
        };
    }
}
