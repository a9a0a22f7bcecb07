namespace Mvga.Data;

/// <summary>Reads the cells of one column as numbers, and holds them to one way of writing.</summary>
internal sealed class CellReader(Layout layout, int column)
{
    private readonly double[] _missingNumbers = [.. layout.Options.MissingMarkers.Select(Cell.Number).OfType<double>()];
    private string[]? _dateFormat;
    private double _previous;

    public int Column => column;

    /// <summary>What the column has held so far; null before its first number.</summary>
    public QuantityKind? Kind { get; private set; }

    /// <summary>Null until a cell has depended on it.</summary>
    public char? DecimalMark { get; private set; } = layout.Options.DecimalMark;

    /// <summary>A reason to doubt the numbers, if one was met.</summary>
    public string? Doubt { get; private set; }

    /// <summary>The number in this column of a record, or NaN if the cell is vacant.</summary>
    public double Read(Record record)
    {
        if (
            IsMarkedMissing(record)
            || (record.StoredAt(column) ?? Parse(record)) is not (double number, QuantityKind kind)
        )
        {
            return double.NaN;
        }

        if (double.IsNaN(number))
        {
            throw Fault(record, "a formula was saved without its value. Open the workbook, and save it again.");
        }

        if ((Kind ??= kind) != kind)
        {
            throw Fault(record, $"'{record[column]}' is {InWords(kind)}, but the column began with {InWords(Kind)}.");
        }

        if (kind == QuantityKind.Time && _previous < 1 && number >= 0 && number < _previous - 0.5)
        {
            Doubt ??=
                $"{PlaceOf(record.Line)}: the time falls back to {record[column]}. If that is the next day, the column needs dates.";
        }

        return _previous = number;
    }

    /// <summary>Whether the cell holds one of the user's own markers.</summary>
    public bool IsMarkedMissing(Record record) =>
        layout.Options.MissingMarkers.Length > 0
        && (
            layout.Options.MissingMarkers.Contains(record[column], StringComparer.OrdinalIgnoreCase)
            || _missingNumbers.Contains(Cell.Number(record[column]) ?? double.NaN)
        );

    public string PlaceOf(long line) => $"line {line}, column {column + 1} ({Cell.Quotation(layout.Names[column])})";

    public InvalidDataException Fault(Record record, string cause) =>
        layout.Source.Fault($"{PlaceOf(record.Line)}: {cause}");

    private static string InWords(QuantityKind? kind) =>
        kind switch
        {
            QuantityKind.Date => "a date with no time zone",
            QuantityKind.DateWithZone => "a date with a time zone",
            QuantityKind.Time => "a time with no date",
            _ => "a number",
        };

    private Quantity? Parse(Record record)
    {
        string cell = record[column];
        if (DecimalMark is null && !Cell.IsWhole(cell) && Cell.Number(cell, '.') != Cell.Number(cell, ','))
        {
            DecimalMark = Cell.ProvenMark(cell) ?? layout.ProvenMark(column) ?? PresumedMark(record);
        }

        if (Cell.Number(cell, DecimalMark ?? '.') is { } number)
        {
            return new Quantity(number, QuantityKind.Number);
        }

        if (Dates.IsDateOrTime(cell))
        {
            return Dates.Read(cell, [])
                ?? Dates.Read(cell, _dateFormat ??= DateFormatFor(record))
                ?? throw Fault(record, $"there is no date '{cell}' in the format of the column, {_dateFormat[0]}.");
        }

        return Cell.IsVacant(cell) ? null : throw Fault(record, WhyNoNumber(cell));
    }

    /// <summary>For a column of cells such as 1,234, which prove no mark.</summary>
    private char PresumedMark(Record record)
    {
        // Semicolons are what spreadsheets write where the comma is the decimal mark. And 950 above 1.200 is suspect.
        string cell = record[column];
        char separator = layout.Shape.Separator;
        bool isAmongHundreds =
            separator != ','
            && layout.FirstCells(column).Any(other => other.Length is 2 or 3 && other.All(char.IsAsciiDigit));
        char? proven = layout.ProvenMark(layout.Shape.NumberColumns);
        bool isOpen = cell.Contains(',') ? separator != ';' : isAmongHundreds;
        if (proven is null && isOpen)
        {
            throw Fault(
                record,
                $"'{cell}' could mark decimals or thousands. Give the decimal mark with the decimal option."
            );
        }

        char mark = proven ?? (cell.Contains(',') ? ',' : '.');
        if (!cell.Contains(mark) || (proven is null && mark == '.' && separator == ';'))
        {
            string reading = cell.Contains(mark) ? "decimals" : "thousands";
            Doubt ??=
                $"{PlaceOf(record.Line)}: the mark in '{cell}' was taken for that of {reading}. If it is not, set the decimal option.";
        }

        return mark;
    }

    /// <summary>The one format that fits this date and the others of its column.</summary>
    private string[] DateFormatFor(Record record)
    {
        string[][] Fitting(string[][] formats, string cell) =>
            [.. formats.Where(format => Dates.Read(cell, format) is not null)];

        string[][] formats = Fitting(Dates.Formats(layout.Options), record[column]);
        foreach (Record other in layout.Body().TakeWhile(_ => formats.Length > 1).Where(layout.Shape.IsSound))
        {
            formats = Fitting(formats, other[column]) is [_, ..] fewer ? fewer : formats;
        }

        string cause =
            formats.Length == 0
                ? $"there is no date '{record[column]}' in a known format. Mend it, or give its format with the dates option."
                : $"the date '{record[column]}' could be {string.Join(" or ", formats.Select(format => Dates.Orders["dMy".IndexOf(format[0][0])]))}. Say which with the dates option.";
        return formats is [var only] ? only : throw Fault(record, cause);
    }

    private string WhyNoNumber(string cell) =>
        $"'{Cell.Quotation(cell)}' is not a finite number"
        + cell switch
        {
            ['"', ..] => ": its quote is a ditto mark, or is never closed.",
            _ when Cell.IsNumber(cell) =>
                $" with the decimal mark '{DecimalMark}'. Mend it, or set the decimal option.",
            _ when Captions.StartsLikeNumber(cell) =>
                ". A cell must hold one number, with no unit or sign after it. For a date, give its format with the dates option.",
            _ =>
                ". If it marks a missing number, name it with the missing option; if the line is no row, start it with #.",
        };
}
