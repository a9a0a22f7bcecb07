using System.Text.RegularExpressions;
using static System.FormattableString;

namespace Mvga.Data;

/// <summary>Reads the cells of one column as numbers, and holds them to one way of writing.</summary>
internal sealed partial class CellReader(Layout layout, int column)
{
    /// <summary>A time of day that falls by more than this, in days, has probably passed midnight.</summary>
    private const double HalfDay = 0.5;

    private readonly double[] _missingNumbers =
    [
        .. layout
            .Options.MissingMarkers.Select(marker => Cell.TryParse(marker, out double number) ? number : double.NaN)
            .Where(double.IsFinite),
    ];

    private char? _decimalMark = layout.DecimalMark;
    private bool? _isDayFirst = layout.Options.IsDayFirst;
    private double _lastTime;

    public int Column => column;

    /// <summary>What the column has held so far; null before its first number.</summary>
    public Dates.Kind? Kind { get; private set; }

    /// <summary>A reason to doubt the numbers, if one was met.</summary>
    public string? Doubt { get; private set; }

    [GeneratedRegex(@"^[-+]?[0-9]*\.[0-9]+([EeDd][-+]?[0-9]+)?[-+][0-9]*\.[0-9]")]
    public static partial Regex RunTogether { get; }

    /// <summary>The number in this column of a record, or NaN if the cell is vacant.</summary>
    public double Read(Record record)
    {
        ReadOnlySpan<char> cell = record[column];
        if (IsMarkedMissing(record))
        {
            return double.NaN;
        }

        _decimalMark ??= DecimalMarkIn(record);
        if (Cell.TryParse(cell, _decimalMark ?? '.', out double number))
        {
            HoldTo(Dates.Kind.Number, record);
            return number;
        }

        if (Cell.IsVacant(cell))
        {
            return double.NaN;
        }

        return Dates.IsDateOrTime(cell) ? ReadDate(record) : throw NotANumber(record);
    }

    /// <summary>Whether the cell holds one of the user's own markers.</summary>
    public bool IsMarkedMissing(Record record)
    {
        foreach (string marker in layout.Options.MissingMarkers)
        {
            if (record[column].Equals(marker, StringComparison.OrdinalIgnoreCase))
            {
                return true;
            }
        }

        return _missingNumbers.Length > 0
            && Cell.TryParse(record[column], out double number)
            && _missingNumbers.Contains(number);
    }

    public string PlaceOf(long line) =>
        Invariant($"line {line}, column {column + 1} ({Cell.Quotation(layout.Names[column])})");

    public InvalidDataException Fault(Record record, string cause) =>
        layout.Source.Fault($"{PlaceOf(record.Line)}: {cause}");

    private char? DecimalMarkIn(Record record)
    {
        ReadOnlySpan<char> cell = record[column];
        int mark = cell.IndexOfAny('.', ',');
        if (mark < 0 || !Cell.IsNumber(cell))
        {
            return null;
        }

        return DecimalMarks.IsEvidence(cell, layout.Separator)
            ? cell[mark]
            : throw Fault(
                record,
                $"the comma in '{cell}' could mark decimals or thousands. "
                    + "For decimals, set the decimal option to a comma; for thousands, save the file without them."
            );
    }

    private double ReadDate(Record record)
    {
        ReadOnlySpan<char> cell = record[column];
        if (_isDayFirst is null && Dates.NeedsOrder(cell))
        {
            _isDayFirst = layout
                .Body()
                .Select(other => Dates.ProvesDayFirst(other[column]))
                .FirstOrDefault(proof => proof is not null)
                ?? throw Fault(
                    record,
                    $"the date '{cell}' could have the day or the month first. Say which with the dates option."
                );
        }

        (double days, Dates.Kind kind) = Dates.Read(cell, _isDayFirst ?? true)
            ?? throw Fault(record, $"the calendar has no date '{cell}'.");
        HoldTo(kind, record);
        if (kind == Dates.Kind.Time && days < _lastTime - HalfDay)
        {
            Doubt ??=
                $"{PlaceOf(record.Line)}: the time falls back to {cell}. "
                + "If that is the next day, the column needs dates.";
        }

        _lastTime = days;
        return days;
    }

    private void HoldTo(Dates.Kind kind, Record record)
    {
        static string InWords(Dates.Kind? kind) =>
            kind switch
            {
                Dates.Kind.Date => "a date with no time zone",
                Dates.Kind.DateWithZone => "a date with a time zone",
                Dates.Kind.Time => "a time with no date",
                _ => "a number",
            };

        Kind ??= kind;
        if (Kind != kind)
        {
            throw Fault(record, $"'{record[column]}' is {InWords(kind)}, but the column began with {InWords(Kind)}.");
        }
    }

    private InvalidDataException NotANumber(Record record)
    {
        string cell = record[column].ToString();
        string fault = $"'{Cell.Quotation(cell)}' is not a finite number";
        if (cell.StartsWith('"'))
        {
            return Fault(
                record,
                Invariant($"{fault}: a quote on line {record.Line} is a ditto mark, or is never closed.")
            );
        }

        if (RunTogether.IsMatch(cell))
        {
            return Fault(record, $"{fault}; it looks like numbers that run together. Put a blank between them.");
        }

        if (
            Cell.IsNumber(
                string.Concat(cell.Where(letter => letter is not ('.' or ',' or '\'') && !char.IsWhiteSpace(letter)))
            )
        )
        {
            return Fault(
                record,
                $"{fault} with the decimal mark '{_decimalMark ?? '.'}'. "
                    + "Set the decimal option, and leave out marks between thousands."
            );
        }

        string advice = Captions.StartsLikeNumber(cell)
            ? "A cell must hold a number alone, with no unit or sign after it, or a date such as 2024-03-01."
            : "If it marks a missing number, name it with the missing option; if the line is no row, start it with #.";
        return Fault(record, $"{fault}. {advice}");
    }
}
