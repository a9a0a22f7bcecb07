using System.Globalization;
using ScottPlot;

namespace Mvga.Plots;

/// <summary>Dates and times, for an axis that counts days as spreadsheets do, from 30 December 1899.</summary>
internal sealed class DateTicks : Ticks
{
    private const double Second = 1.0 / 86_400;
    private const double Minute = 60 * Second;
    private const double Hour = 60 * Minute;
    private const double Month = 30.4;
    private const double DaysOfTimesAlone = 2;

    private static readonly DateTime DayZero = new(1899, 12, 30);

    private static readonly double[] StepsBelowAMonth =
    [
        .. new[] { 1, 2, 5, 15, 30 }.Select(count => count * Second),
        .. new[] { 1, 2, 5, 15, 30 }.Select(count => count * Minute),
        .. new[] { 1, 2, 3, 6, 12 }.Select(count => count * Hour),
        .. new[] { 1.0, 2, 4, 7, 14 },
    ];

    protected override IEnumerable<Tick> Place(Extent extent, double leastStep)
    {
        bool isInCalendar = extent.Low > DaysOf(DateTime.MinValue) && extent.High < DaysOf(DateTime.MaxValue);
        if (!isInCalendar)
        {
            return [];
        }

        if (leastStep > StepsBelowAMonth[^1])
        {
            return MonthStarts(extent, leastStep / Month);
        }

        double step =
            leastStep < Second / 2
                ? RoundStep(leastStep / Second) * Second
                : StepsBelowAMonth.First(round => round >= leastStep);
        string format = step switch
        {
            >= 1 => "yyyy-MM-dd",
            >= Minute => "HH:mm\nyyyy-MM-dd",
            >= Second => "HH:mm:ss\nyyyy-MM-dd",
            _ => "HH:mm:ss.fff\nyyyy-MM-dd",
        };

        // Times with no date count from day zero.
        if (extent.High < DaysOfTimesAlone && step < 1)
        {
            format = format.Split('\n')[0];
        }

        return Multiples(step, extent).Select(days => Labelled(DateOf(days), format));
    }

    private static IEnumerable<Tick> MonthStarts(Extent extent, double leastMonths)
    {
        int[] withinAYear = [1, 2, 3, 6, 12];
        int step = withinAYear.FirstOrDefault(months => months >= leastMonths, 12 * (int)RoundStep(leastMonths / 12));
        var months = new Extent(MonthsOf(DateOf(extent.Low)), MonthsOf(DateOf(extent.High)));
        return Multiples(step, months)
            .Select(count => new DateTime((int)count / 12, ((int)count % 12) + 1, 1))
            .Select(date => Labelled(date, step < 12 ? "yyyy-MM" : "yyyy"))
            .Where(tick => tick.Position >= extent.Low);
    }

    private static Tick Labelled(DateTime date, string format) =>
        Tick.Major(DaysOf(date), date.ToString(format, CultureInfo.InvariantCulture));

    private static int MonthsOf(DateTime date) => (12 * date.Year) + date.Month - 1;

    private static double DaysOf(DateTime date) => (date - DayZero).TotalDays;

    private static DateTime DateOf(double days) => DayZero.AddMilliseconds(Math.Round(days / Second * 1000));
}
