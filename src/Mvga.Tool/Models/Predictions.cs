using Mvga.Data;

namespace Mvga.Tool;

/// <summary>Writes the rows of a table as they were, each followed by a model's prediction there.</summary>
internal sealed class Predictions(Approximant fit, Points points, double confidence, bool areOfObservations)
{
    private const int LinesNamed = 10;

    private readonly List<long> _unsupportedLines = [];
    private long _unsupported;

    /// <summary>What was written, once it has been.</summary>
    public string Summary =>
        Points.Summary(points.Count, _unsupported, _unsupportedLines)
        + (HasIntervals ? "" : " This kind of fit has no intervals.");

    private bool HasIntervals => fit.Report.HasStandardErrors;

    public void Write(TextWriter output)
    {
        // Semicolons are what spreadsheets write where the comma is the decimal mark.
        Layout layout = points.Layout;
        char separator = layout.Source.IsWorkbook || layout.Shape.Width == 1 ? ',' : layout.Shape.Separator;
        char decimalMark = points.DecimalMark ?? (separator == ';' ? ',' : '.');

        // The console would be flushed after every row, so rows go to it a chunk at a time.
        using var buffer = new StringWriter();
        using var writer = new TableWriter(buffer, separator, decimalMark);
        writer.WriteRow(Header());
        foreach ((Record[] rows, Nodes nodes, double[] weights) in points.Chunks())
        {
            WriteRows(writer, rows, Forecast.Of(fit, nodes, confidence, areOfObservations ? weights : null));
            output.Write(buffer.ToString());
            buffer.GetStringBuilder().Clear();
        }
    }

    /// <summary>A new column whose name the table has already gets "predicted_" before it.</summary>
    private List<string> Header()
    {
        string NameOf(int column)
        {
            int axis = Array.IndexOf(points.Columns, column);
            if (points.Layout.Header is null && axis >= 0)
            {
                return InputNames.InWords(InputNames.Of(fit)[axis]);
            }

            return points.Layout.Header?.Names.ElementAtOrDefault(column) ?? "";
        }

        List<string> names = [.. Enumerable.Range(0, points.Width).Select(NameOf)];
        string[] intervals = HasIntervals ? ["standard_error", "lower", "upper"] : [];
        foreach (string added in (string[])[InputNames.InWords(InputNames.ValueOf(fit)), .. intervals, "supported"])
        {
            string name = added;
            while (names.Contains(name, StringComparer.OrdinalIgnoreCase))
            {
                name = $"predicted_{name}";
            }

            names.Add(name);
        }

        return names.ConvertAll(name => name.Length == 0 ? name : TableWriter.AsName(name));
    }

    private void WriteRows(TableWriter writer, Record[] rows, Forecast forecast)
    {
        double[][] results = HasIntervals
            ? [forecast.Values, forecast.Errors, forecast.Lower, forecast.Upper]
            : [forecast.Values];
        bool[] isSupported = forecast.IsSupported;
        foreach ((int index, Record row) in rows.Index())
        {
            IEnumerable<string> kept = Enumerable
                .Range(0, points.Width)
                .Select(column => TableWriter.AsCell(row[column]));
            writer.WriteRow([
                .. kept,
                .. results.Select(column => writer.TextOf(column[index])),
                isSupported[index] ? "1" : "0",
            ]);
            _unsupported += isSupported[index] ? 0 : 1;
            if (!isSupported[index] && _unsupportedLines.Count < LinesNamed)
            {
                _unsupportedLines.Add(row.Line);
            }
        }
    }
}
