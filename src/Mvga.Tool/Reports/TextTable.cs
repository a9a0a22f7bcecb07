using System.Globalization;

namespace Mvga.Tool;

/// <summary>Prints rows of cells in aligned columns.</summary>
internal static class TextTable
{
    /// <summary>Writes the rows indented, with the first column to the left and the others to the right.</summary>
    public static void Write(TextWriter output, IReadOnlyList<string[]> rows)
    {
        int[] widths = [.. rows[0].Select((_, column) => rows.Max(row => row[column].Length))];
        foreach (string[] row in rows)
        {
            IEnumerable<string> cells = row.Select(
                (cell, column) => column == 0 ? cell.PadRight(widths[0]) : cell.PadLeft(widths[column])
            );
            output.WriteLine($"  {string.Join("  ", cells)}".TrimEnd());
        }
    }

    /// <summary>
    /// With at most so many significant digits, and an exponent only where that is shorter than the zeros.
    /// </summary>
    public static string Number(double number, int digits)
    {
        string Formatted(double value, int precision) => value.ToString($"G{precision}", CultureInfo.InvariantCulture);

        const int LongestPlain = 9;
        double rounded = double.Parse(Formatted(number, digits), CultureInfo.InvariantCulture);
        return Formatted(rounded + 0.0, Math.Max(digits, LongestPlain))
            .Replace("E+0", "E")
            .Replace("E+", "E")
            .Replace("E-0", "E-")
            .Replace('E', 'e');
    }
}
