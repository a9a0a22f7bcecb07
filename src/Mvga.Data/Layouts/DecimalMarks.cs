namespace Mvga.Data;

/// <summary>Finds whether a table writes decimals after a point or a comma.</summary>
internal static class DecimalMarks
{
    /// <summary>Null if the first rows do not settle it.</summary>
    public static char? Of(Outline outline, Source source)
    {
        string[][] rows = [.. outline.Rows.Select(row => row.ToStrings())];
        string[] numbers = [.. rows.SelectMany(cells => cells).Where(cell => Cell.IsNumber(cell))];
        int points = numbers.Count(cell => cell.Contains('.'));
        int commas = numbers.Count(cell => cell.Contains(',') && IsEvidence(cell, outline.Separator));
        if (outline.Separator == ';' && numbers.Count(Cell.PointMayGroup.IsMatch) == points)
        {
            RefuseGroupedColumns(rows, outline.Shape, source);
        }

        if (commas > points)
        {
            return ',';
        }

        return points > 0 ? '.' : null;
    }

    /// <summary>
    /// Semicolons are what spreadsheets write where the comma is the decimal mark, so there even 1,234 is evidence.
    /// </summary>
    public static bool IsEvidence(ReadOnlySpan<char> number, char separator) =>
        separator == ';' || !Cell.CommaMayGroup.IsMatch(number);

    /// <summary>
    /// There, too, 950 above 1.200 is a column of whole numbers, unless some number has other decimals.
    /// </summary>
    private static void RefuseGroupedColumns(string[][] rows, Shape shape, Source source)
    {
        foreach (int column in shape.NumberColumns)
        {
            string[] cells = [.. rows.Select(row => row.ElementAtOrDefault(column) ?? "")];
            bool hasHundreds = cells.Any(cell => cell.Length is 2 or 3 && cell.All(char.IsAsciiDigit));
            if (hasHundreds && Array.Find(cells, Cell.PointMayGroup.IsMatch) is { } grouped)
            {
                throw source.Fault(
                    $"the point in '{grouped}' could mark decimals or thousands. "
                        + "For decimals, set the decimal option to a point; for thousands, save the file without them."
                );
            }
        }
    }
}
