using System.Globalization;

namespace Mvga.Properties.Tables;

/// <summary>Random rows of x, y and z, written in a random way. The seed gives it all again.</summary>
internal sealed class WrittenTable
{
    private readonly Random _random;
    private readonly string _decimalMark;
    private readonly List<string> _columns = ["x", "y", "z"];

    public WrittenTable(int seed)
    {
        _random = new Random(seed);
        Separator = Pick(",", ";", "\t", "|", " ", "   ", ", ");
        _decimalMark = Separator.StartsWith(',') ? "." : Pick(".", ".", ",");
        _columns.AddRange(new[] { "site", "other" }.Where(_ => Chance(0.5)));
        _random.Shuffle(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_columns));

        WriteHead();
        for (int count = _random.Next(6, 30); Rows.Count < count; )
        {
            WriteRow();
            Maybe(0.05, "", "# a remark, of 12 May", Lines[HeaderLine - 1]);
        }

        Maybe(0.3, "End of the file", "", "------");
    }

    public string Separator { get; }

    public List<string> Lines { get; } = [];

    public int HeaderLine { get; private set; }

    /// <summary>The x, y and z of each row, by its line.</summary>
    public SortedDictionary<long, double[]> Rows { get; } = [];

    public string Text => (string.Join('\n', Lines) + '\n').Replace("\n", Pick("\n", "\r\n", "\r"));

    /// <summary>The number, from 1, of the column with this name.</summary>
    public string PositionOf(string name) => $"{_columns.IndexOf(name) + 1}";

    public T Pick<T>(params T[] choices) => choices[_random.Next(choices.Length)];

    /// <summary>Spoils one row in a way that leaves a trace, and gives its line.</summary>
    public long Damage()
    {
        long line = Pick([.. Rows.Keys]);
        string row = Lines[(int)line - 1];
        string[] cells = [.. _columns.Select(column => CellOf(column, Rows[line]))];
        int spoilt = _columns.IndexOf(Pick("x", "y", "z"));
        string With(string cell) => string.Join(Separator, [.. cells[..spoilt], cell, .. cells[(spoilt + 1)..]]);

        Lines[(int)line - 1] = Pick(
            With(Pick("", "NA", "#DIV/0!", "####", "ERR", "oops", "1e999", "--", "?")),
            With(cells[spoilt] + Pick("O", "kg", "\"", "..5", "\0")),
            With(Pick("\"", "<", "~") + cells[spoilt]),
            With(cells[spoilt] + Separator + "7"),
            string.Join(Separator, [.. cells[..spoilt], .. cells[(spoilt + 1)..]]),
            row.Replace(Separator, Separator.Contains(';') ? "\t" : ";")
        );
        return line;
    }

    private bool Chance(double probability) => _random.NextDouble() < probability;

    private void Maybe(double probability, params string[] lines)
    {
        if (Chance(probability))
        {
            Lines.Add(Pick(lines));
        }
    }

    private void WriteHead()
    {
        Maybe(0.3, "Survey of the north field", "Run 7", "# made by hand, 2 of 3");
        Maybe(0.2, $"Gain{Separator}2", $"Rate{Separator}10{Separator}10", "");
        string quote = Pick("", "", "\"");
        Lines.Add(Pick("", "", "", "# ") + string.Join(Separator, _columns.Select(name => quote + name + quote)));
        HeaderLine = Lines.Count;
        Maybe(0.3, string.Join(Separator, _columns.Select(_ => Pick("m", "[kg]", "K", "m/s"))), "---------");
    }

    private void WriteRow()
    {
        double[] numbers = [.. Enumerable.Range(0, 3).Select(_ => _random.Next(-9000, 9000) / 100.0)];
        Lines.Add(string.Join(Separator, _columns.Select(column => CellOf(column, numbers))));
        Rows[Lines.Count] = numbers;
    }

    private string CellOf(string column, double[] numbers)
    {
        if (column == "site")
        {
            return Pick("Lake", "Lake", "S1", $"#{Lines.Count}", "\"", "5\"", "\"a, b; \"\"c\"\"\"");
        }

        double number = column == "other" ? _random.Next(100) : numbers[column[0] - 'x'];
        return number.ToString(Pick("R", "F2", "E4"), CultureInfo.InvariantCulture).Replace(".", _decimalMark);
    }
}
