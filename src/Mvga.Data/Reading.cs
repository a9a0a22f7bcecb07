namespace Mvga.Data;

/// <summary>The first lines of a file as they look under one separator.</summary>
internal sealed class Reading
{
    public Reading((int Number, string Text)[] lines, char separator)
    {
        Separator = separator;
        Rows =
        [
            .. lines
                .Where(line => !TidyLines.IsComment(line.Text))
                .Select(line => (line.Number, TidyLines.Split(line.Text, separator)))
                .Where(row => row.Item2.Any(cell => cell.Length > 0)),
        ];
        string[][] numeric = [.. Rows.Select(row => row.Cells).Where(cells => cells.Any(cell => Cell.IsNumber(cell)))];
        Width =
            numeric.Length == 0
                ? 0
                : numeric.CountBy(cells => cells.Length).MaxBy(count => (count.Value, count.Key)).Key;
        string[][] full = [.. numeric.Where(cells => cells.Length == Width)];
        int[] numberColumns =
        [
            .. Enumerable
                .Range(0, Width)
                .Where(column =>
                    2 * full.Count(cells => Cell.IsNumber(cells[column]))
                    > full.Count(cells => !Cell.IsMissing(cells[column]))
                ),
        ];

        // A title may hold a number, as in "Run 7", so a sound row is one that has most of the numbers.
        bool IsData(string[] cells) =>
            numberColumns.Length > 0
            && 2 * numberColumns.Count(column => column < cells.Length && Cell.IsNumber(cells[column]))
                > numberColumns.Length;
        bool IsDamagedData(string[] cells) =>
            (cells.Length == Width && numberColumns.Any(column => Cell.IsNumber(cells[column])))
            || (cells.Length > 1 && cells.All(cell => Cell.IsNumber(cell) || Cell.IsMissing(cell)));
        FirstData = Array.FindIndex(Rows, row => IsData(row.Cells));
        if (FirstData < 0)
        {
            return;
        }

        // Rows with faults must reach the reader, which reports them: all that lie between the header and the first sound row.
        int header = Array.FindLastIndex(Rows[..FirstData], row => Fits(row.Cells) && !IsDamagedData(row.Cells));
        while (FirstData > 0 && (header >= 0 ? FirstData > header + 1 : IsDamagedData(Rows[FirstData - 1].Cells)))
        {
            FirstData--;
        }

        Header = header >= 0 ? Rows[header] : CommentedHeader(lines);
        double DigitsIn(IEnumerable<string> cells) => cells.Sum(cell => cell.Count(char.IsAsciiDigit));
        double share =
            DigitsIn(numeric.SelectMany(cells => cells).Where(cell => Cell.IsNumber(cell)))
            / DigitsIn(Rows.SelectMany(row => row.Cells));
        Score = (Math.Round(share, 2), Header is not null, Width > 1);
    }

    public char Separator { get; }

    /// <summary>The lines that are neither blank nor comments.</summary>
    public (int Line, string[] Cells)[] Rows { get; }

    /// <summary>The most common number of cells in a row.</summary>
    public int Width { get; }

    /// <summary>The position among <see cref="Rows"/> at which the data starts, or −1.</summary>
    public int FirstData { get; }

    public (int Line, string[] Cells)? Header { get; }

    /// <summary>The right separator leaves the digits in cells that are numbers; after that it finds a header, and several columns.</summary>
    public (double ShareOfDigits, bool HasHeader, bool IsSplit) Score { get; }

    /// <summary>Whether the data has cells such as "Site 4", whose blanks then separate nothing. A comma may be a decimal mark, and proves no such thing.</summary>
    public bool HasPhrases =>
        Separator is not (' ' or ',')
        && Width > 1
        && FirstData >= 0
        && Rows.Skip(FirstData)
            .Any(row =>
                row.Cells.Length == Width
                && row.Cells.Any(cell =>
                    cell.Contains(' ') && cell.Split(' ').Any(word => char.IsLetter(word.FirstOrDefault()))
                )
            );

    /// <summary>Whether the cells could name the columns. Either the header or the rows may end in a spare separator, and a title may be padded with them.</summary>
    private bool Fits(string[] cells)
    {
        int named = Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
        bool restIsEmpty = Rows.Skip(FirstData).All(row => row.Cells.Skip(named).All(cell => cell.Length == 0));
        return named <= Width && (restIsEmpty || (cells.Length >= Width && 2 * named > Width));
    }

    /// <summary>NumPy and gnuplot put the names in the last comment above the data.</summary>
    private (int, string[])? CommentedHeader((int Number, string Text)[] lines) =>
        lines.LastOrDefault(line => line.Number < Rows[FirstData].Line) is { Text: not null } last
        && TidyLines.IsComment(last.Text)
        && TidyLines.Split(last.Text.TrimStart().TrimStart('#', '%', '/'), Separator) is var cells
        && Fits(cells)
        && !cells.Any(cell => Cell.IsNumber(cell))
            ? (last.Number, cells)
            : null;
}
