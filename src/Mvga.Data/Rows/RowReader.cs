using System.Collections.Immutable;

namespace Mvga.Data;

/// <summary>
/// Walks once through a table. Each line after the header becomes a row, an entry in the ledger, or an error.
/// </summary>
internal sealed class RowReader
{
    private readonly Layout _layout;
    private readonly CellReader[] _cells;
    private readonly Needs _needs;
    private readonly HashSet<string> _linesAbove;
    private readonly int _longestRow;

    /// <summary>The first line of words since the last row. It is a footnote if no row follows.</summary>
    private Record? _words;

    public RowReader(Layout layout, int[] columns, Needs needs)
    {
        _layout = layout;
        _cells = Array.ConvertAll(columns, column => new CellReader(layout, column));
        _needs = needs;
        _linesAbove =
        [
            .. layout
                .Above.Where(record => record == layout.Header?.Record || !layout.Shape.IsSound(record))
                .Select(record => record.Text),
        ];
        _longestRow = Math.Max(Math.Min(layout.Names.Length, layout.Shape.Longest), columns.Max() + 1);
        Numbers = new double[columns.Length];
    }

    /// <summary>The present row's entry in each chosen column, or NaN where it has none.</summary>
    public double[] Numbers { get; }

    public Ledger Ledger { get; } = new();

    /// <summary>The rows that were skipped as incomplete.</summary>
    public long IncompleteRows { get; private set; }

    /// <summary>Reasons to doubt what was read. They are known once the last row is.</summary>
    public ImmutableArray<string> Warnings { get; private set; } = [];

    public IReadOnlyList<CellReader> Cells => _cells;

    /// <summary>The rows, with <see cref="Numbers"/> set to each in turn.</summary>
    public IEnumerable<Record> Rows()
    {
        var summaries = new SummaryWatch(_layout, _cells.Length);
        SentinelWatch[] sentinels = Array.ConvertAll(_cells, cell => new SentinelWatch(cell));
        Ledger.Add(SkipReason.Preamble, 1, _layout.PreambleLines);
        foreach (Record record in _layout.Body())
        {
            if ((WhyNoRow(record) ?? ReadRow(record)) is { } reason)
            {
                Ledger.Add(reason, record.Line, record.LineCount);
                IncompleteRows += reason == SkipReason.Incomplete ? 1 : 0;
                continue;
            }

            summaries.See(record, Numbers);
            for (int i = 0; i < sentinels.Length; i++)
            {
                sentinels[i].See(Numbers[i], record.Line);
            }

            yield return record;
        }

        IEnumerable<string> doubts = _layout
            .Doubts([.. _cells.Select(cell => cell.Column)])
            .Concat(summaries.Conclude())
            .Concat(sentinels.SelectMany(watch => watch.Doubts()))
            .Concat(_cells.Select(cell => cell.Doubt).OfType<string>());
        Warnings = [.. doubts.Select(doubt => _layout.Source.Fault(doubt).Message)];
    }

    /// <summary>Null if the record is a row, sound or not.</summary>
    private SkipReason? WhyNoRow(Record record)
    {
        if (record.IsBlank)
        {
            return SkipReason.Blank;
        }

        if (_layout.Shape.IsComment(record))
        {
            return Shape.QuantitiesIn(record) > 0 && !_layout.Shape.IsShort(record)
                ? SkipReason.CommentedRow
                : SkipReason.Comment;
        }

        if (record.Line < _layout.FirstRowLine)
        {
            return SkipReason.Caption;
        }

        if (_linesAbove.Contains(record.Text))
        {
            return SkipReason.RepeatedHeader;
        }

        if (StartsAsRow(record) || IsMeantAsRow(record))
        {
            return null;
        }

        if (Captions.Rule.IsMatch(record.Text))
        {
            return SkipReason.Caption;
        }

        return OfWords(record);
    }

    /// <summary>A quick test that nearly every row passes, so that its numbers are parsed only once.</summary>
    private bool StartsAsRow(Record record) =>
        record.Count >= _layout.Shape.Width
        && record[_cells[0].Column] is [>= '0' and <= '9', ..] or ['-', >= '0' and <= '9', ..];

    /// <summary>
    /// Whether the chosen columns hold a number or an attempt at one, or the line is numbers with another separator.
    /// </summary>
    private bool IsMeantAsRow(Record record)
    {
        foreach (CellReader reader in _cells)
        {
            ReadOnlySpan<char> cell = record[reader.Column];
            if (Cell.IsQuantity(cell) || (!cell.IsEmpty && Cell.IsVacant(cell)) || reader.IsMarkedMissing(record))
            {
                return true;
            }
        }

        string[] words = record.Text.Split(
            TableOptions.Separators.ToCharArray(),
            StringSplitOptions.RemoveEmptyEntries
        );
        int numbers = words.Count(word => Captions.StartsLikeNumber(word));
        bool isOfRowLength = !_layout.Shape.IsShort(record);
        return 2 * numbers > words.Length
            || (isOfRowLength && _cells.Any(cell => Captions.StartsLikeNumber(record[cell.Column])));
    }

    /// <summary>Words between rows may start another table, whose columns mean other things.</summary>
    private SkipReason OfWords(Record record)
    {
        string[] cells = Array.ConvertAll(record.ToStrings(), ColumnName.Tidy);
        bool IsInPlace(CellReader cell) => ColumnName.Matches(cells, _layout.Names[cell.Column]).Contains(cell.Column);
        if (_cells.All(IsInPlace))
        {
            return SkipReason.RepeatedHeader;
        }

        bool isAnotherHeader = _cells.All(cell => Cell.IsText(record[cell.Column]));
        if (_needs.SkipsIncomplete && !isAnotherHeader)
        {
            return _layout.Shape.IsShort(record) ? SkipReason.Text : SkipReason.Incomplete;
        }

        _words ??= record;
        return SkipReason.Text;
    }

    /// <summary>Sets the numbers, and gives null unless the row is to be skipped.</summary>
    private SkipReason? ReadRow(Record record)
    {
        if (_words is not null)
        {
            throw WordsBetweenRows(_words);
        }

        bool isShort = _layout.Shape.IsShort(record);
        if (isShort && _needs.SkipsIncomplete)
        {
            return SkipReason.Incomplete;
        }

        if (isShort || _layout.Shape.IsLong(record, _longestRow))
        {
            throw WrongLength(record);
        }

        for (int i = 0; i < _cells.Length; i++)
        {
            Numbers[i] = _cells[i].Read(record);
            if (double.IsNaN(Numbers[i]) && !_needs.SkipsIncomplete)
            {
                RefuseFailure(_cells[i], record);
            }
        }

        int lacking = _needs.FirstLacking(Numbers);
        if (lacking < 0)
        {
            return null;
        }

        bool isOnPurpose = _cells[lacking].IsMarkedMissing(record) || _layout.Options.IsGrid;
        return _needs.SkipsIncomplete || (isOnPurpose && _needs.Measurements > 0)
            ? SkipReason.Incomplete
            : throw Missing(_cells[lacking], record);
    }

    /// <summary>An empty derivative was not measured, but a failed one is worth a look.</summary>
    private static void RefuseFailure(CellReader cell, Record record)
    {
        if (Cell.Failure.IsMatch(record[cell.Column]) && !cell.IsMarkedMissing(record))
        {
            throw cell.Fault(
                record,
                $"'{record[cell.Column]}' is not a finite number. Mend it, or set the option to skip incomplete rows."
            );
        }
    }

    private static InvalidDataException Missing(CellReader cell, Record record) =>
        cell.Fault(record, "the number is missing. Fill it in, or set the option to skip incomplete rows.");

    private InvalidDataException WordsBetweenRows(Record words)
    {
        if (!_layout.Shape.IsShort(words) && _cells.All(cell => words[cell.Column].IsEmpty))
        {
            return Missing(_cells[0], words);
        }

        return _layout.Source.Fault(
            $"line {words.Line} ('{Cell.Quotation(words.Text)}') has no numbers, but stands between rows. "
                + "Start it with #; or if it is the header, set the header-line option."
        );
    }

    private InvalidDataException WrongLength(Record record)
    {
        string cells = record.Count == 1 ? "cell" : "cells";
        string cause = "";
        if (record.Text.AsSpan().Count('"') % 2 == 1)
        {
            cause = FormattableString.Invariant($", and a quote on line {record.Line} is never closed");
        }
        else if (record.ToStrings().Any(CellReader.RunTogether.IsMatch))
        {
            cause = ", as it has numbers that run together";
        }

        return _layout.Source.Fault(
            $"line {record.Line} has {record.Count} {cells} where the table has {_layout.Shape.Width}{cause}. "
                + "Mend the line or start it with #; or set the separator option or the header-line option."
        );
    }
}
