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
        Quantity? quantity = IsMarkedMissing(record) ? null : record.StoredAt(column) ?? Parse(record);
        if (quantity is not (double number, QuantityKind kind))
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
            Doubt ??= $"{PlaceOf(record.Line)}: the time falls back. If that is the next day, give dates too.";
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
        string cell = record[column];
        char shown = cell.Contains(',') ? ',' : '.';
        char? proven = layout.ProvenMark();

        // Spreadsheets write semicolons where the comma marks decimals. And a point is suspect in 1.200 under 950.
        char usual = layout.Shape.Separator == ';' ? ',' : '.';
        bool hasHundreds = layout.FirstCells(column).Any(other => other.Length is 2 or 3 && Cell.IsWhole(other));
        if (proven is null && (shown == ',' ? usual != ',' : hasHundreds && layout.Shape.Separator != ','))
        {
            throw Fault(record, $"'{cell}' could mark decimals or thousands. Set the decimal option.");
        }

        if (shown != (proven ?? usual) || (proven is null && hasHundreds))
        {
            string reading = proven is null ? "decimals" : "thousands";
            Doubt ??= $"{PlaceOf(record.Line)}: '{cell}' was read as {reading}. If it is not, set the decimal option.";
        }

        return proven ?? shown;
    }

    /// <summary>The one format that fits this date and the others of its column.</summary>
    private string[] DateFormatFor(Record record)
    {
        string[][] Fitting(string[][] formats, string cell) =>
            [.. formats.Where(format => Dates.Read(cell, format) is not null)];

        string[][] formats = Fitting(Dates.Formats(layout.Options.DateOption), record[column]);
        foreach (Record other in layout.Body().TakeWhile(_ => formats.Length > 1).Where(layout.Shape.IsSound))
        {
            formats = Fitting(formats, other[column]) is [_, ..] fewer ? fewer : formats;
        }

        string cell = record[column];
        string orders = string.Join(" or ", formats.Select(Dates.OrderOf));
        return formats switch
        {
            [var only] => only,
            [] => throw Fault(record, $"there is no date '{cell}'. Mend it, or give its format with the dates option."),
            _ => throw Fault(record, $"the date '{cell}' could be {orders}. Say which with the dates option."),
        };
    }

    private string WhyNoNumber(string cell) =>
        $"'{Cell.Quotation(cell)}' is not a finite number"
        + cell switch
        {
            ['"', ..] => ": its quote is a ditto mark, or is never closed.",
            _ when Cell.IsNumber(cell) =>
                $" with the decimal mark '{DecimalMark}'. Mend it, or set the decimal option.",
            _ when Captions.StartsLikeNumber(cell) =>
                ". It may have no unit or sign after it. If it is a date, give its format with the dates option.",
            _ => ". If it marks a gap, name it with the missing option; if the line is no row, start it with #.",
        };
}
