using System.Globalization;
using Mvga.Stages.Evaluate;
using ScottPlot;

namespace Mvga.Plots;

/// <summary>Ticks at round places, as many as have room for their labels. They read the same in every locale.</summary>
internal abstract class Ticks : ITickGenerator
{
    private const int MostTicks = 10;

    /// <summary>Pixels that a label needs: along a vertical axis, for each letter, and between neighbours.</summary>
    private const double RowHeight = 40;
    private const double LetterWidth = 7.5;
    private const double Gap = 24;

    private Tick[] _ticks = [];

    Tick[] ITickGenerator.Ticks => _ticks;

    public Scale Scale { get; init; }

    public int MaxTickCount { get; set; } = MostTicks;

    public void Regenerate(CoordinateRange range, Edge edge, PixelLength size, Paint paint, LabelStyle labelStyle)
    {
        var extent = new Extent(range.Min, range.Max);
        _ticks = [];
        if (!double.IsNormal(extent.Length))
        {
            return;
        }

        for (int most = MostTicks; most >= 2; most--)
        {
            Tick[] ticks = [.. AtMost(most, extent)];
            if (ticks.Length < 2 && _ticks.Length > 0)
            {
                return;
            }

            _ticks = ticks;
            if (HaveRoom(ticks, edge, size.Length / extent.Length))
            {
                return;
            }
        }
    }

    /// <summary>The least of 1, 2 and 5 times a power of ten that is no less than a given step.</summary>
    protected static double RoundStep(double least)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(least)));
        double[] steps = [power, 2 * power, 5 * power];
        return steps.FirstOrDefault(step => step >= least, 10 * power);
    }

    protected static IEnumerable<double> Multiples(double step, Extent extent)
    {
        double first = Math.Ceiling(extent.Low / step);
        return Enumerable
            .Range(0, MostTicks + 3)
            .Select(i => (first + i) * step)
            .Where(place => place <= extent.High)
            .Distinct();
    }

    /// <summary>Labelled ticks that are at least a given step apart.</summary>
    protected abstract IEnumerable<Tick> Place(Extent extent, double leastStep);

    private static bool HaveRoom(Tick[] ticks, Edge edge, double pixelsPerUnit)
    {
        if (ticks.Length < 2)
        {
            return true;
        }

        int letters = ticks.SelectMany(tick => tick.Label.Split('\n')).Max(line => line.Length);
        double needed = edge is Edge.Left or Edge.Right ? RowHeight : Gap + (LetterWidth * letters);
        return ticks.Zip(ticks.Skip(1), (one, next) => next.Position - one.Position).Min() * pixelsPerUnit >= needed;
    }

    /// <summary>
    /// A logarithmic axis has ticks at 1, 2 and 5, or at powers of ten, unless it spans less than a decade.
    /// </summary>
    private IEnumerable<Tick> AtMost(int count, Extent extent)
    {
        // Beyond so many decades from 1, a label is shorter with an exponent.
        const int PlainDecades = 5;

        if (!Scale.IsLog || extent.Length < 1)
        {
            var numbers = new Extent(Scale.NumberAt(extent.Low), Scale.NumberAt(extent.High));
            return Place(numbers, numbers.Length / count)
                .Select(tick => Tick.Major(Scale.PlaceOf(tick.Position), tick.Label));
        }

        double[] factors = 3 * extent.Length <= count ? [1, 2, 5] : [1];
        string format = Math.Max(-extent.Low, extent.High) < PlainDecades ? "G5" : "0e0";
        return Multiples(RoundStep(Math.Max(extent.Length / count, 1)), new Extent(extent.Low - 1, extent.High + 1))
            .SelectMany(decade => factors.Select(factor => factor * Scale.NumberAt(decade)))
            .Order()
            .Select(number => Tick.Major(Scale.PlaceOf(number), number.ToString(format, CultureInfo.InvariantCulture)))
            .Where(tick => tick.Position == extent.Clamp(tick.Position));
    }
}
