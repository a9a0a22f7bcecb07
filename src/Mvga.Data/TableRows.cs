namespace Mvga.Data;

/// <summary>Rows of a table as a problem, with a count of those that were left out.</summary>
public sealed class TableRows
{
    private TableRows(Problem problem, long skippedRows) => (Problem, SkippedRows) = (problem, skippedRows);

    /// <summary>The values, and then each derivative at the nodes where it was measured. Conditions are named after their columns.</summary>
    public Problem Problem { get; }

    /// <summary>The rows that lacked a coordinate or the value; 0 unless <see cref="ColumnRoles.WithIncompleteRowsSkipped"/> allowed them.</summary>
    public long SkippedRows { get; }

    /// <summary>The problem and the number of rows skipped.</summary>
    public override string ToString() => FormattableString.Invariant($"{Problem}; {SkippedRows} skipped");

    /// <summary>The numbers of a row are the coordinates, each measurement, and then each sigma that there is.</summary>
    internal static IEnumerable<TableRows> Read(TextFile file, Layout layout, ColumnRoles roles, int rowsPerChunk)
    {
        int dimension = roles.Coordinates.Length,
            nextSigma = dimension + roles.Measurements.Length;
        int[] columns =
        [
            .. roles
                .Coordinates.Concat(roles.Measurements.Select(measured => measured.Column))
                .Concat(roles.Measurements.Select(measured => measured.Sigma).OfType<string>())
                .Select(layout.IndexOf),
        ];
        if (
            columns[..nextSigma].CountBy(column => column).FirstOrDefault(count => count.Value > 1) is
            { Value: > 1 } twice
        )
        {
            throw new ArgumentException(
                $"The column '{layout.Names[twice.Key]}' is given twice; each can have one role."
            );
        }

        int[] sigmas = Array.ConvertAll(roles.Measurements, measured => measured.Sigma is null ? -1 : nextSigma++);
        return Chunks();

        IEnumerable<TableRows> Chunks()
        {
            using var reader = new NumberReader(file, layout, columns);
            List<double>[] kept = Array.ConvertAll(columns, _ => new List<double>());
            long skipped = 0;
            while (reader.MoveNext())
            {
                if (!IsComplete(reader, dimension, sigmas, roles.SkipsIncomplete))
                {
                    skipped++;
                    continue;
                }

                // A chunk is let go only when a row follows it, so that rows skipped at the very end are counted too.
                if (kept[0].Count == rowsPerChunk)
                {
                    yield return new TableRows(ProblemOf(kept), skipped);
                    Array.ForEach(kept, numbers => numbers.Clear());
                    skipped = 0;
                }

                for (int i = 0; i < kept.Length; i++)
                {
                    kept[i].Add(reader.Numbers[i]);
                }
            }

            yield return kept[0].Count > 0
                ? new TableRows(ProblemOf(kept), skipped)
                : throw file.Problem("no row has all of its coordinates and its value.");
        }

        Problem ProblemOf(List<double>[] kept)
        {
            var nodes = Nodes.FromColumns([.. kept[..dimension].Select(numbers => numbers.ToArray())]);
            return Problem.Of([
                .. roles.Measurements.Select(
                    (measured, i) =>
                    {
                        List<double> data = kept[dimension + i];
                        int[] rows = [.. Enumerable.Range(0, data.Count).Where(row => !double.IsNaN(data[row]))];
                        Condition condition = Condition
                            .Of(
                                measured.Operator,
                                rows.Length == data.Count ? nodes : nodes.Subset(rows),
                                Array.ConvertAll(rows, row => data[row])
                            )
                            .WithName(layout.Names[columns[dimension + i]]);
                        return sigmas[i] < 0
                            ? condition
                            : condition.WithWeights(Array.ConvertAll(rows, row => 1 / kept[sigmas[i]][row]));
                    }
                ),
            ]);
        }
    }

    private static bool IsComplete(NumberReader reader, int dimension, int[] sigmas, bool maySkip)
    {
        double[] numbers = reader.Numbers;
        if (numbers.AsSpan(0, dimension + 1).IndexOf(double.NaN) is var missing and >= 0)
        {
            return maySkip
                ? false
                : throw reader.Problem(
                    missing,
                    "the number is missing. Fill it in, or set the option to skip incomplete rows."
                );
        }

        for (int i = 0; i < sigmas.Length; i++)
        {
            if (sigmas[i] >= 0 && !double.IsNaN(numbers[dimension + i]) && !(numbers[sigmas[i]] > 0))
            {
                throw reader.Problem(sigmas[i], "a standard deviation must be there, and above 0.");
            }
        }

        return true;
    }
}
