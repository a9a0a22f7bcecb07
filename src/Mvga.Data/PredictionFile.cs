using System.Globalization;
using System.Text;
using Mvga.Persistence;
using nietras.SeparatedValues;

namespace Mvga.Data;

/// <summary>See <see cref="Table.WritePredictions"/>.</summary>
internal static class PredictionFile
{
    public static void Write(string path, Approximant fit, Nodes points, string[] names)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(names);
        if (names.Length != points.Dimension + 1 || names.Any(string.IsNullOrWhiteSpace))
        {
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"There are {names.Count(name => !string.IsNullOrWhiteSpace(name))} names; {points.Dimension} axes and the value need {points.Dimension + 1}."
                )
            );
        }

        List<(string Name, double[] Numbers)> columns =
        [
            .. names.Select(
                (name, axis) => (name, axis < points.Dimension ? points.Column(axis) : fit.Evaluate(points))
            ),
        ];
        if (fit.Report.DegreesOfFreedom > 0)
        {
            columns.Add(("standard_error", [.. fit.Predict(points).StandardErrors]));
        }

        columns.Add(("supported", Array.ConvertAll(fit.IsSupported(points), supported => supported ? 1.0 : 0)));

        // Without a byte-order mark, Excel reads other letters than ASCII in the system's own code page.
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !names.All(name => Ascii.IsValid(name)));
        AtomicFile.Write(path, stream =>
        {
            using var text = new StreamWriter(stream, encoding, leaveOpen: true);
            using SepWriter writer = Sep.New(',')
                .Writer(options => options with { WriteHeader = false, Escape = true })
                .To(text);
            WriteRow(writer, columns.Select(column => AsText(column.Name)));
            for (int point = 0; point < points.Count; point++)
            {
                WriteRow(
                    writer,
                    columns.Select(column => column.Numbers[point].ToString(CultureInfo.InvariantCulture))
                );
            }
        });
    }

    private static void WriteRow(SepWriter writer, IEnumerable<string> cells)
    {
        using SepWriter.Row row = writer.NewRow();
        foreach ((int column, string cell) in cells.Index())
        {
            row[column].Set(cell);
        }
    }

    /// <summary>Spreadsheets run names such as =a or -b as formulas, and turn 1-2, Mar-1 and TRUE into dates and truth values.</summary>
    private static string AsText(string name) =>
        char.IsLetter(name[0])
        && !bool.TryParse(name, out _)
        && !DateTime.TryParse(name, CultureInfo.InvariantCulture, out _)
            ? name
            : "'" + name;
}
