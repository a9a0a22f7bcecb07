using System.Collections.Immutable;

namespace Mvga.Data;

/// <summary>Walks through a table. Each line after the header becomes a row, a counted skip, or an error.</summary>
/// <param name="layout">The table.</param>
/// <param name="columns">Coordinates, which a row needs; measurements, of which it needs one; and others.</param>
/// <param name="coordinates">How many of them are coordinates.</param>
/// <param name="measurements">How many are the value and its derivatives; 0 for a table of points.</param>
/// <param name="skipsIncomplete">Whether a row that lacks a number is counted and passed over, or else refused.</param>
internal sealed class RowReader(Layout layout, int[] columns, int coordinates, int measurements, bool skipsIncomplete)
{
    private readonly Shape _shape = layout.Shape;
    private readonly int _longestRow = Math.Max(Math.Min(layout.Names.Length, layout.Shape.Longest), columns.Max() + 1);
    private readonly HashSet<string> _linesAbove =
    [
        .. layout
            .Above.Where(line => line == layout.Header?.Record || !layout.Shape.IsSound(line))
            .Select(line => line.Text),
    ];

    /// <summary>The first line of words since the last row. It is a footnote if no row follows.</summary>
    private Record? _words;

    public CellReader[] Cells { get; } = Array.ConvertAll(columns, column => new CellReader(layout, column));

    /// <summary>The present row's entry in each chosen column, or NaN where it has none.</summary>
    public double[] Numbers { get; } = new double[columns.Length];

    /// <summary>Where the lines that are passed over are counted.</summary>
    public Ledger Ledger { get; set; } = new();

    /// <summary>Reasons to doubt what was read. They are known once the last row is.</summary>
    public ImmutableArray<string> Warnings { get; private set; } = [];

    /// <summary>The rows, of which there must be one, with <see cref="Numbers"/> set to each in turn.</summary>
    public IEnumerable<Record> Rows()
    {
        var summaries = new SummaryWatch(layout, columns.Length);
        SentinelWatch[] sentinels = Array.ConvertAll(Cells, cell => new SentinelWatch(cell));
        Ledger.Add(SkipReason.Preamble, 1, layout.PreambleLines);
        foreach (Record record in layout.Body())
        {
            if ((WhyNoRow(record) ?? ReadRow(record)) is { } reason)
            {
                Ledger.Add(reason, record.Line, record.LineCount);
                continue;
            }

            summaries.See(record, Numbers);
            for (int i = 0; i < sentinels.Length; i++)
            {
                sentinels[i].See(Numbers[i], record.Line);
            }

            yield return record;
        }

        if (summaries.Rows == 0)
        {
            string names = ColumnName.Listed(Array.ConvertAll(columns, column => layout.Names[column]));
            throw layout.Source.Fault($"no row has numbers in the columns {names}.");
        }

        IEnumerable<string> doubts = layout
            .Doubts(columns)
            .Concat(summaries.Conclude())
            .Concat(sentinels.SelectMany(watch => watch.Doubts()))
            .Concat(Cells.Select(cell => cell.Doubt).OfType<string>());
        Warnings = [.. doubts.Select(doubt => layout.Source.Fault(doubt).Message)];
    }

    /// <summary>Null if the record is a row, sound or not.</summary>
    private SkipReason? WhyNoRow(Record record) =>
        record switch
        {
            { Filled: 0 } => SkipReason.Blank,
            { IsHidden: true } => SkipReason.Hidden,
            _ when _shape.IsComment(record) => record.Quantities > 0 && !_shape.IsShort(record)
                ? SkipReason.CommentedRow
                : SkipReason.Comment,
            _ when record.Line < layout.FirstRowLine => SkipReason.Caption,
            _ when _linesAbove.Contains(record.Text) => SkipReason.RepeatedHeader,
            _ when IsMeantAsRow(record) => null,
            _ when Captions.Rule.IsMatch(record.Text) => SkipReason.Caption,
            _ => OfWords(record),
        };

    /// <summary>Whether the chosen columns hold a number or an attempt at one, or the line is mostly numbers.</summary>
    private bool IsMeantAsRow(Record record)
    {
        // Nearly every row passes this quick test, so that its numbers are parsed only once.
        if (!_shape.IsShort(record) && record[columns[0]].AsSpan().TrimStart('-') is [>= '0' and <= '9', ..])
        {
            return true;
        }

        bool IsAttempt(CellReader cell) =>
            (record[cell.Column] != "" && !record.HasText(cell.Column))
            || cell.IsMarkedMissing(record)
            || (!_shape.IsShort(record) && Captions.StartsLikeNumber(record[cell.Column]));

        string[] words = record.Text.Split([.. TableOptions.Separators], StringSplitOptions.RemoveEmptyEntries);
        return Cells.Any(IsAttempt) || 2 * words.Count(Captions.StartsLikeNumber) > words.Length;
    }

    /// <summary>Words between rows may start another table, whose columns mean other things.</summary>
    private SkipReason OfWords(Record record)
    {
        string[] names = Array.ConvertAll(record.Cells, ColumnName.Tidy);
        if (columns.All(column => ColumnName.Matches(names, layout.Names[column]).Contains(column)))
        {
            return SkipReason.RepeatedHeader;
        }

        if (skipsIncomplete && !columns.All(record.HasText))
        {
            return _shape.IsShort(record) ? SkipReason.Text : SkipReason.Incomplete;
        }

        _words ??= record;
        return SkipReason.Text;
    }

    /// <summary>Sets the numbers, and gives null unless the row is to be skipped.</summary>
    private SkipReason? ReadRow(Record record)
    {
        if (_words is not null)
        {
            throw layout.Source.Fault(
                $"line {_words.Line} ('{Cell.Quotation(_words.Text)}') has no numbers, but stands between rows. "
                    + "Start it with #; or set the option to skip incomplete rows, or the header-line option."
            );
        }

        if (_shape.IsShort(record) || _shape.IsLong(record, _longestRow))
        {
            return skipsIncomplete && _shape.IsShort(record) ? SkipReason.Incomplete : throw WrongLength(record);
        }

        for (int i = 0; i < Cells.Length; i++)
        {
            // An empty derivative was not measured, but a failed one is worth a look.
            Numbers[i] = Cells[i].Read(record);
            bool hasFailed = double.IsNaN(Numbers[i]) && Cell.Failure.IsMatch(record[columns[i]]);
            if (hasFailed && !skipsIncomplete && !Cells[i].IsMarkedMissing(record))
            {
                throw Lack(Cells[i], record);
            }
        }

        int lacking = Numbers.AsSpan(0, coordinates).IndexOf(double.NaN);
        bool isMeasured = measurements == 0 || Numbers.AsSpan(coordinates, measurements).ContainsAnyExcept(double.NaN);
        if (lacking < 0 && isMeasured)
        {
            return null;
        }

        CellReader cell = Cells[lacking < 0 ? coordinates : lacking];
        bool isOnPurpose = measurements > 0 && (cell.IsMarkedMissing(record) || layout.Options.IsGrid);
        return skipsIncomplete || isOnPurpose ? SkipReason.Incomplete : throw Lack(cell, record);
    }

    private static InvalidDataException Lack(CellReader cell, Record record)
    {
        string lack = record[cell.Column] == "" ? "the number is missing" : $"'{record[cell.Column]}' is no number";
        return cell.Fault(record, $"{lack}. Fill it in, or set the option to skip incomplete rows.");
    }

    private InvalidDataException WrongLength(Record record) =>
        layout.Source.Fault(
            $"line {record.Line} has {record.Count} cell{(record.Count == 1 ? "" : "s")}, not {_shape.Width}"
                + (record.Text.AsSpan().Count('"') % 2 == 1 ? ", and a quote that is never closed. " : ". ")
                + "Mend the line or start it with #; or set the separator option or the header-line option."
        );
}
