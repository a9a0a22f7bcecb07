using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>Reads dates and times as spreadsheets count them, in days from 30 December 1899.</summary>
internal static partial class Dates
{
    private const string Date =
        @"[0-9]{1,4}(?<mark>[-/.]) ?[0-9]{1,2}\k<mark> ?[0-9]{1,4}|(1[89]|2[01])[0-9]{2}-(0[1-9]|1[0-2])"
        + @"|[0-9]{1,2}\.?[-/ ]\p{L}{3,10}\.?[-/ ][0-9]{2,4}|[adfjmnos][a-z]{2,8}\.? [0-9]{1,2},? [0-9]{4}";
    private const string Time =
        "(?<hours>[0-9]{1,6}):(?<minutes>[0-5][0-9])(:(?<seconds>[0-6][0-9]([.,][0-9]+)?))? ?((?<half>[ap])m)?";
    private const string Zone = " ?(?<zone>Z|UTC|GMT|(?<east>[-+][01][0-9])(:?(?<eastMinutes>[0-5][0-9]))?)";

    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;
    private static readonly DateTime DayZero = new(1899, 12, 30);

    /// <summary>Each has its spellings, with a blank for any mark between the parts.</summary>
    private static readonly string[][] PlainFormats =
    [
        ["yyyy M d"],
        ["yyyy MM"],
        ["d MMM yyyy", "d MMMM yyyy", "d MMM yy"],
        ["MMM d yyyy", "MMMM d yyyy"],
    ];

    /// <summary>One date can fit several of these.</summary>
    private static readonly string[][] RivalFormats =
    [
        ["d M yyyy", "d M yy"],
        ["M d yyyy", "M d yy"],
        ["yy M d"],
    ];

    [GeneratedRegex($"^((?<date>{Date})((T|,? +){Time}({Zone})?)?|(?<minus>-)?{Time})$", Cell.AnyCase)]
    private static partial Regex Stamp { get; }

    [GeneratedRegex("[-/., ]+")]
    private static partial Regex Marks { get; }

    /// <summary>Whether it has the looks of one, in whatever format.</summary>
    public static bool IsDateOrTime(string cell) => Stamp.IsMatch(cell);

    /// <summary>Whether it has a year and a month, or else only a time, in the letters of .NET.</summary>
    public static bool IsFormat([NotNullWhen(true)] string? format) =>
        format is not null
        && (format.Any("yYMdD".Contains) ? format.Contains("yy") && format.Contains('M') : format.Contains("mm"));

    /// <summary>The formats that an order such as "day-first" leaves open, or all if there is none.</summary>
    public static string[][] Formats(string? order) =>
        [.. PlainFormats, .. RivalFormats.Where(format => order is null || OrderOf(format) == order)];

    public static string OrderOf(string[] format) =>
        format[0][0] switch
        {
            'd' => "day-first",
            'M' => "month-first",
            _ => "year-first",
        };

    /// <summary>In UTC if there is a zone; null if it is no date of this format, nor a time alone.</summary>
    public static Quantity? Read(string cell, string[] format)
    {
        GroupCollection parts = Stamp.Match(cell).Groups;
        double Part(string name) => Cell.Number(parts[name].Value.Replace(',', '.'), '.') ?? 0;

        double hours = Part("hours");
        if (parts["half"].Success)
        {
            hours = (hours % 12) + (parts["half"].Value is "p" or "P" ? 12 : 0);
        }

        double east = (60 * Part("east")) + double.CopySign(Part("eastMinutes"), Part("east"));
        double time = ((60 * ((60 * hours) + Part("minutes") - east)) + Part("seconds")) / TimeSpan.SecondsPerDay;
        if (!parts["date"].Success)
        {
            return parts[0].Success ? new Quantity(parts["minus"].Success ? -time : time, QuantityKind.Time) : null;
        }

        string date = Marks.Replace(parts["date"].Value, " ");
        QuantityKind kind = parts["zone"].Success ? QuantityKind.DateWithZone : QuantityKind.Date;
        return hours <= 24 && DateTime.TryParseExact(date, format, Invariant, DateTimeStyles.None, out DateTime day)
            ? new Quantity((day - DayZero).Days + time, kind)
            : null;
    }

    /// <summary>The whole cell in a format of the user's own; null if it does not fit.</summary>
    public static Quantity? ReadExact(string cell, string format)
    {
        const DateTimeStyles Styles = DateTimeStyles.NoCurrentDateDefault | DateTimeStyles.AdjustToUniversal;
        if (!DateTime.TryParseExact(cell, format, Invariant, Styles, out DateTime stamp))
        {
            return null;
        }

        QuantityKind kind = stamp.Kind == DateTimeKind.Utc ? QuantityKind.DateWithZone : QuantityKind.Date;
        return stamp.Year == 1
            ? new Quantity(stamp.TimeOfDay.TotalDays, QuantityKind.Time)
            : new Quantity((stamp - DayZero).TotalDays, kind);
    }

    /// <summary>Days as the date or time that they stand for; null for a plain number, or beyond the calendar.</summary>
    public static string? Write(double days, QuantityKind kind)
    {
        if (kind == QuantityKind.Number || days is not (> -690_000 and < 2_950_000))
        {
            return null;
        }

        // A date in days is exact to about a microsecond.
        var span = TimeSpan.FromMicroseconds(10 * (long)Math.Round(days * TimeSpan.MicrosecondsPerDay / 10));
        if (kind == QuantityKind.Time)
        {
            string clock = (DayZero + span.Duration()).ToString("mm:ss.FFFFF", Invariant);
            return $"{(days < 0 ? "-" : "")}{(long)span.Duration().TotalHours:00}:{clock}";
        }

        DateTime date = DayZero + span;
        string format = kind == QuantityKind.Date && date == date.Date ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFF";
        return date.ToString(format, Invariant) + (kind == QuantityKind.DateWithZone ? "Z" : "");
    }
}
