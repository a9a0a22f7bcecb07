using Mvga.Data;

namespace Mvga.Tool;

/// <summary>One measured number of a table beside what the fit gives.</summary>
internal sealed record RowMisfit(long Line, double[] Inputs, double Measured, double Predicted, double Weight)
{
    public double Residual => Measured - Predicted;
}

/// <summary>The residuals of a fit, by the lines of its table.</summary>
internal static class Misfits
{
    private const int WorstShown = 5;

    /// <summary>More inputs than this would make the lines too long to read.</summary>
    private const int InputsShown = 6;

    /// <summary>
    /// The rows with the largest weighted residuals in the value, or in the first derivative if there are no values.
    /// </summary>
    public static RowMisfit[] Worst(Approximant fit, Rows rows)
    {
        int judged = JudgedCondition(rows);
        RowMisfit[] worst = [];
        foreach (TableRows chunk in rows.Chunks())
        {
            Condition condition = chunk.Problem.Conditions[judged];
            double[] predicted = fit.Evaluate(condition.Operator, condition.Nodes);
            double[] weights = [.. condition.Weights];
            IEnumerable<RowMisfit> all = predicted.Select(
                (value, row) =>
                    new RowMisfit(
                        chunk.LinesOf(judged)[row],
                        condition.Nodes.Row(row),
                        condition.Data[row],
                        value,
                        weights[row]
                    )
            );
            worst =
            [
                .. worst.Concat(all).OrderByDescending(row => Math.Abs(row.Weight * row.Residual)).Take(WorstShown),
            ];
        }

        return worst;
    }

    public static int JudgedCondition(Rows rows) =>
        rows.Held.Conditions.Index().First(condition => condition.Item.Nodes.Count > 0).Index;

    public static void Write(RowMisfit[] worst, Rows rows, TextWriter output)
    {
        int inputs = rows.InputNames.Length <= InputsShown ? rows.InputNames.Length : 0;
        string quantity = rows.Held.Conditions[JudgedCondition(rows)].Name;
        List<string[]> table =
        [
            ["line", .. rows.InputNames[..inputs], quantity, "predicted", "residual"],
        ];
        foreach (RowMisfit row in worst)
        {
            table.Add([
                $"{row.Line}",
                .. row.Inputs[..inputs]
                    .Select((input, axis) => Dates.Write(input, rows.InputKinds[axis]) ?? TextTable.Number(input, 13)),
                TextTable.Number(row.Measured, DigitsFor(row)),
                TextTable.Number(row.Predicted, DigitsFor(row)),
                TextTable.Number(row.Residual, 3),
            ]);
        }

        output.WriteLine();
        output.WriteLine("Worst rows:");
        TextTable.Write(output, table);
    }

    /// <summary>
    /// Writes a row of CSV for each measured number. What the kind of fit makes meaningless is left empty.
    /// </summary>
    public static void WriteFile(string path, Approximant fit, Rows rows)
    {
        string[] names = [.. rows.InputNames, .. rows.Held.Conditions.Select(condition => condition.Name)];
        TableWriter.ToFile(path, names, text =>
        {
            using var writer = new TableWriter(text);
            string[] results = "quantity measured predicted residual standardized leverage loss_weight".Split(' ');
            writer.WriteRow(["line", .. rows.InputNames.Select(TableWriter.AsName), .. results]);
            foreach (TableRows chunk in rows.Chunks())
            {
                for (int condition = 0; condition < chunk.Problem.Conditions.Length; condition++)
                {
                    WriteRows(writer, fit, chunk, condition);
                }
            }
        });
    }

    private static void WriteRows(TableWriter writer, Approximant fit, TableRows chunk, int index)
    {
        Condition condition = chunk.Problem.Conditions[index];
        RowResiduals residuals = fit.ResidualsOf(condition);
        double[] predicted = fit.Evaluate(condition.Operator, condition.Nodes);
        string quantity = TableWriter.AsName(condition.Name);
        for (int row = 0; row < predicted.Length; row++)
        {
            double[] results =
            [
                condition.Data[row],
                predicted[row],
                residuals.Values[row],
                residuals.Standardized[row],
                residuals.Leverages[row],
                residuals.LossWeights[row],
            ];
            IEnumerable<string> inputs = condition
                .Nodes.Row(row)
                .Select((input, axis) => Dates.Write(input, chunk.InputKinds[axis]) ?? writer.TextOf(input));
            writer.WriteRow([
                writer.TextOf(chunk.LinesOf(index)[row]),
                .. inputs,
                quantity,
                .. results.Select(writer.TextOf),
            ]);
        }
    }

    /// <summary>Enough to show the residual in the difference, within reason.</summary>
    private static int DigitsFor(RowMisfit row)
    {
        double agreeing = Math.Log10(Math.Abs(row.Measured / row.Residual));
        return double.IsFinite(agreeing) ? (int)Math.Clamp(agreeing + 3, 6, 12) : 6;
    }
}
