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
            Tick[] ticks = [.. Place(extent, extent.Length / most)];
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
            .Range(0, MostTicks + 1)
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
        return (ticks[1].Position - ticks[0].Position) * pixelsPerUnit >= needed;
    }
}
