namespace Mvga.Data;

/// <summary>See <see cref="Table.WritePredictions"/>.</summary>
internal static class PredictionFile
{
    public static void Write(string path, Approximant fit, Nodes points, string[] names)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(names);
        int given = names.Count(name => !string.IsNullOrWhiteSpace(name));
        if (given != names.Length || given != points.Dimension + 1)
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"There are {given} names; {points.Dimension} axes and the value need {points.Dimension + 1}."
                )
            );
        }

        List<(string Name, double[] Numbers)> columns =
        [
            .. names[..^1].Select((name, axis) => (name, points.Column(axis))),
        ];
        columns.Add((names[^1], fit.Evaluate(points)));
        if (fit.Report.HasStandardErrors)
        {
            columns.Add(("standard_error", [.. fit.Predict(points).StandardErrors]));
        }

        columns.Add(("supported", Array.ConvertAll(fit.IsSupported(points), supported => supported ? 1.0 : 0)));
        TableWriter.ToFile(path, names, text =>
        {
            using var writer = new TableWriter(text);
            writer.WriteRow(columns.Select(column => TableWriter.AsName(column.Name)));
            for (int point = 0; point < points.Count; point++)
            {
                writer.WriteRow(columns.Select(column => writer.TextOf(column.Numbers[point])));
            }
        });
    }
}
