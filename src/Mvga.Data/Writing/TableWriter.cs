using System.Globalization;
using System.Text;
using Mvga.Persistence;
using nietras.SeparatedValues;

namespace Mvga.Data;

/// <summary>Writes rows so that a spreadsheet, and this library, read them as they were meant.</summary>
internal sealed class TableWriter(TextWriter text, char separator = ',', char decimalMark = '.') : IDisposable
{
    private readonly SepWriter _writer = Sep.New(separator)
        .Writer(options => options with { WriteHeader = false, Escape = true, DisableColCountCheck = true })
        .To(text, leaveOpen: true);

    /// <summary>See <see cref="Table.WritePredictions"/>.</summary>
    public static void WritePredictions(string path, Approximant fit, Nodes points, string[] names)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(names);
        if (names.Length != points.Dimension + 1 || names.Any(string.IsNullOrWhiteSpace))
        {
            throw new ArgumentException($"The axes and the value need {points.Dimension + 1} names, and none empty.");
        }

        var forecast = Forecast.Of(fit, points);
        double[][] errors = fit.Report.HasStandardErrors ? [forecast.Errors] : [];
        ToFile(path, names, text =>
        {
            using var writer = new TableWriter(text);
            writer.WriteRow([.. names.Select(AsName), .. errors.Select(_ => "standard_error"), "supported"]);
            for (int row = 0; row < points.Count; row++)
            {
                double[] numbers = [.. points.Row(row), forecast.Values[row], .. errors.Select(column => column[row])];
                writer.WriteRow([.. numbers.Select(writer.TextOf), forecast.IsSupported[row] ? "1" : "0"]);
            }
        });
    }

    /// <summary>Writes a file in UTF-8, with the byte-order mark that Excel needs if a name is beyond ASCII.</summary>
    public static void ToFile(string path, IEnumerable<string> names, Action<TextWriter> write)
    {
        var encoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: !names.All(name => Ascii.IsValid(name)));
        AtomicFile.Write(path, stream =>
        {
            using var text = new StreamWriter(stream, encoding, leaveOpen: true);
            write(text);
        });
    }

    /// <summary>Spreadsheets run =a or -b as formulas, and turn 1-2, Mar-1 and TRUE into dates and truths.</summary>
    public static string AsName(string name)
    {
        bool staysText =
            name is [var initial, ..]
            && char.IsLetter(initial)
            && !bool.TryParse(name, out _)
            && !DateTime.TryParse(name, CultureInfo.InvariantCulture, out _);
        return staysText ? name : "'" + name;
    }

    /// <summary>A cell of the user's as it was, unless a spreadsheet would run it as a formula.</summary>
    public static string AsCell(string cell) =>
        cell is ['=' or '+' or '-' or '@', _, ..] && !Cell.IsQuantity(cell) ? "'" + cell : cell;

    /// <summary>With every digit. What is not a number is left empty.</summary>
    public string TextOf(double number) =>
        double.IsNaN(number) ? "" : number.ToString(CultureInfo.InvariantCulture).Replace('.', decimalMark);

    public void WriteRow(IEnumerable<string> cells)
    {
        using SepWriter.Row row = _writer.NewRow();
        foreach ((int column, string cell) in cells.Index())
        {
            // Between blanks, an empty cell would vanish.
            row[column].Set(cell.Length == 0 && separator == Tokenizer.Blanks ? "NA" : cell);
        }
    }

    public void Dispose() => _writer.Dispose();
}
