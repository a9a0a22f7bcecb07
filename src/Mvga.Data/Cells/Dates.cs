using System.Globalization;
using System.Text.RegularExpressions;

namespace Mvga.Data;

/// <summary>Reads dates and times as spreadsheets count them, in days from 30 December 1899.</summary>
internal static partial class Dates
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    private const string YearFirst = "(?<year>[0-9]{4})(?<mark>[-/.])(?<month>[0-9]{1,2})\\k<mark>(?<day>[0-9]{1,2})";
    private const string YearAndMonth = "(?<year>(1[89]|2[01])[0-9]{2})-(?<month>0[1-9]|1[0-2])";
    private const string Year = "(?<year>[0-9]{4}|[0-9]{2})";
    private const string Dotted = @"(?<day>[0-9]{1,2})\.(?<month>[0-9]{1,2})\." + Year;
    private const string EitherOrder = "(?<first>[0-9]{1,2})(?<mark>[-/])(?<second>[0-9]{1,2})\\k<mark>" + Year;
    private const string MonthName = @"(?<name>jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}\.?";
    private const string DayThenName = @"(?<day>[0-9]{1,2})\.?[- ]" + MonthName + "[- ]" + Year;
    private const string NameThenDay = MonthName + " (?<day>[0-9]{1,2}),? (?<year>[0-9]{4})";
    private const string Date = $"({YearFirst}|{YearAndMonth}|{Dotted}|{EitherOrder}|{DayThenName}|{NameThenDay})";
    private const string Time =
        "(?<hour>[0-9]{1,4}):(?<minute>[0-5][0-9])(:(?<seconds>[0-6][0-9]([.,][0-9]+)?))? ?(?<half>[ap]m)?";
    private const string Zone =
        " ?(?<zone>Z|UTC|GMT|(?<sign>[-+])(?<zoneHour>[01][0-9])(:?(?<zoneMinute>[0-5][0-9]))?)";

    private const string MonthNames = "janfebmaraprmayjunjulaugsepoctnovdec";

    /// <summary>Years of two digits from here up are in the 1900s, as in POSIX.</summary>
    private const int Pivot = 69;

    private static readonly DateOnly DayZero = new(1899, 12, 30);

    /// <summary>
    /// What a cell holds. The cells of one column must agree, or their numbers would have different origins.
    /// </summary>
    public enum Kind
    {
        Number,
        Date,
        DateWithZone,
        Time,
    }

    [GeneratedRegex($"^({Date}((T|,? +){Time}({Zone})?)?|{Time})$", Options)]
    private static partial Regex Stamp { get; }

    public static bool IsDateOrTime(ReadOnlySpan<char> cell) => Stamp.IsMatch(cell);

    /// <summary>Whether it is like 01/02/2024, which may have the day or the month first.</summary>
    public static bool NeedsOrder(ReadOnlySpan<char> cell) => Stamp.Match(cell.ToString()).Groups["first"].Success;

    /// <summary>
    /// Whether the day comes first, if the cell proves it. With a year of two digits, even that could come first.
    /// </summary>
    public static bool? ProvesDayFirst(ReadOnlySpan<char> cell)
    {
        Match stamp = Stamp.Match(cell.ToString());
        bool firstIsDay = Whole(stamp, "first") > 12;
        bool secondIsDay = Whole(stamp, "second") > 12;
        return firstIsDay != secondIsDay && stamp.Groups["year"].Length == 4 ? firstIsDay : null;
    }

    /// <summary>The days since day zero, in UTC if there is a zone; null if the calendar has no such day.</summary>
    public static (double Days, Kind Kind)? Read(ReadOnlySpan<char> cell, bool isDayFirst)
    {
        Match stamp = Stamp.Match(cell.ToString());
        double time = SecondsOf(stamp) / TimeSpan.SecondsPerDay;
        if (!stamp.Groups["year"].Success)
        {
            return (time, Kind.Time);
        }

        if (DateOf(stamp, isDayFirst) is not { } date || Whole(stamp, "hour") > 24)
        {
            return null;
        }

        return (
            date.DayNumber - DayZero.DayNumber + time,
            stamp.Groups["zone"].Success ? Kind.DateWithZone : Kind.Date
        );
    }

    /// <summary>Days as the date or time that they stand for, or null if they are a plain number.</summary>
    public static string? Write(double days, Kind kind)
    {
        if (kind == Kind.Number)
        {
            return null;
        }

        var span = TimeSpan.FromMilliseconds(Math.Round(days * TimeSpan.MillisecondsPerDay));
        if (kind == Kind.Time)
        {
            string clock = DateTime.MinValue.Add(span).ToString("mm:ss.FFF", CultureInfo.InvariantCulture);
            return FormattableString.Invariant($"{(long)span.TotalHours:00}:{clock}");
        }

        DateTime date = DayZero.ToDateTime(TimeOnly.MinValue) + span;
        string format = kind == Kind.Date && date == date.Date ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFF";
        return date.ToString(format, CultureInfo.InvariantCulture) + (kind == Kind.DateWithZone ? "Z" : "");
    }

    private static DateOnly? DateOf(Match stamp, bool isDayFirst)
    {
        int year = Whole(stamp, "year");
        if (stamp.Groups["year"].Length == 2)
        {
            year += year >= Pivot ? 1900 : 2000;
        }

        int month = Whole(stamp, "month");
        int day = stamp.Groups["day"].Success ? Whole(stamp, "day") : 1;
        if (stamp.Groups["name"].Success)
        {
            month = 1 + (MonthNames.IndexOf(stamp.Groups["name"].Value, StringComparison.OrdinalIgnoreCase) / 3);
        }
        else if (stamp.Groups["first"].Success)
        {
            day = Whole(stamp, isDayFirst ? "first" : "second");
            month = Whole(stamp, isDayFirst ? "second" : "first");
        }

        bool exists = year >= 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month);
        return exists ? new DateOnly(year, month, day) : null;
    }

    private static double SecondsOf(Match stamp)
    {
        int hour = Whole(stamp, "hour");
        if (stamp.Groups["half"].Success)
        {
            hour = (hour % 12) + (stamp.Groups["half"].ValueSpan[0] is 'p' or 'P' ? 12 : 0);
        }

        int offset = (60 * Whole(stamp, "zoneHour")) + Whole(stamp, "zoneMinute");
        int minutes = (60 * hour) + Whole(stamp, "minute") - (stamp.Groups["sign"].Value == "-" ? -offset : offset);
        return (60.0 * minutes) + (Cell.TryParse(stamp.Groups["seconds"].ValueSpan, out double seconds) ? seconds : 0);
    }

    /// <summary>The number in a part of the stamp, or 0 if it has no such part.</summary>
    private static int Whole(Match stamp, string part) =>
        stamp.Groups[part].Success ? int.Parse(stamp.Groups[part].ValueSpan, CultureInfo.InvariantCulture) : 0;
}
