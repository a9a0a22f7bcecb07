using nietras.SeparatedValues;
using static System.FormattableString;

namespace Mvga.Data;

/// <summary>Walks through the rows of a file, and reads some columns of each as numbers.</summary>
internal sealed class NumberReader : IDisposable
{
    private readonly TextFile _file;
    private readonly Layout _layout;
    private readonly int[] _columns;
    private readonly TidyLines _lines;
    private readonly SepReader _cells;
    private char? _decimalMark;
    private int _summaryLine;

    public NumberReader(TextFile file, Layout layout, int[] columns)
    {
        (_file, _layout, _columns, _decimalMark) = (file, layout, columns, layout.DecimalMark);
        Numbers = new double[columns.Length];
        _lines = new TidyLines(file.Open(), layout.Separator, layout.FirstLine);
        _cells = _lines.Cells();
    }

    /// <summary>The present row's entry in each chosen column, or NaN where it is missing.</summary>
    public double[] Numbers { get; }

    private int Line { get; set; }

    public bool MoveNext()
    {
        while (NextRow())
        {
            SepReader.Row row = _cells.Current;
            int filled = row.ColCount;
            while (filled > 0 && row[filled - 1].Span.IsWhiteSpace())
            {
                filled--;
            }

            Line = row.LineNumberFrom;
            if (filled == 0)
            {
                continue;
            }

            if (filled > _layout.Names.Length || row.ColCount < _layout.Names.Length)
            {
                throw Unclosed()
                    ?? _file.Problem(
                        Invariant(
                            $"line {Line} has {row.ColCount} cell{(row.ColCount == 1 ? "" : "s")} where the table has {_layout.Names.Length}. Mend the line or start it with #; or set the separator option, or the skip-lines option for a long preamble."
                        )
                    );
            }

            for (int i = 0; i < _columns.Length; i++)
            {
                Numbers[i] = Parse(row[_columns[i]].Span, i);
            }

            _summaryLine = Cell.IsSummaryLabel(row[0].Span) && Numbers is not [double.NaN, ..] ? Line : _summaryLine;
            return true;
        }

        // Further up, such a label is more likely the name of something that was measured.
        return Unclosed() is { } problem ? throw problem
            : _summaryLine > 0 && _summaryLine >= Line - 2
                ? throw _file.Problem(
                    Invariant(
                        $"line {_summaryLine} is labelled as a total or a mean, and would be fitted as data. Start it with #, or change its label."
                    )
                )
            : false;
    }

    /// <summary>A fault in the present row, in the chosen column of this position.</summary>
    public InvalidDataException Problem(int position, string fault) =>
        _file.Problem(
            Invariant($"line {Line}, column {_columns[position] + 1} ({_layout.Names[_columns[position]]}): {fault}")
        );

    public void Dispose()
    {
        _cells.Dispose();
        _lines.Dispose();
    }

    private bool NextRow()
    {
        try
        {
            return _cells.MoveNext();
        }
        catch (NotSupportedException)
        {
            // Sep gives up on a row of many megabytes.
            throw Unclosed() ?? _file.Problem(Invariant($"a line after line {Line} is far too long for a table."));
        }
    }

    private InvalidDataException? Unclosed() =>
        _lines.OpenQuoteLine == 0
            ? null
            : _file.Problem(Invariant($"a quote on line {_lines.OpenQuoteLine} is never closed."));

    private double Parse(ReadOnlySpan<char> cell, int position)
    {
        if (_decimalMark is null && cell.ContainsAny('.', ',') && Cell.IsNumber(cell))
        {
            _decimalMark =
                _layout.Separator == ';' || !Cell.IsAmbiguous(cell)
                    ? cell[cell.IndexOfAny('.', ',')]
                    : throw Problem(
                        position,
                        $"the comma in '{cell.Trim()}' could mark decimals or thousands. For decimals, set the decimal option to a comma; for thousands, save the file without them."
                    );
        }

        return Cell.TryParse(cell, _decimalMark ?? '.', out double number) ? number
            : Cell.IsMissing(cell) ? double.NaN
            : throw Unclosed()
                ?? Problem(
                    position,
                    $"'{Shortened(cell.Trim())}' is not a finite number{(cell.ContainsAny('.', ',') && Cell.IsNumber(cell.ToString().Replace(".", "").Replace(",", "")) ? $" with the decimal mark '{_decimalMark ?? '.'}'. Set the decimal option, and leave out marks between thousands" : "")}."
                );
    }

    private static string Shortened(ReadOnlySpan<char> cell) =>
        (cell.Length <= 40 ? cell.ToString() : $"{cell[..40]}…").ReplaceLineEndings(" ");
}
