using System.Globalization;
using ScottPlot;

namespace Mvga.Plots;

/// <summary>Labels with just the digits that tell them apart, however small or large the numbers are.</summary>
internal sealed class NumberTicks : Ticks
{
    /// <summary>A label that would need more zeros than this is shorter with an exponent.</summary>
    private const int MostZeros = 4;

    private const int DigitsOfDouble = 16;

    /// <summary>Whether ticks fall on whole numbers only.</summary>
    public bool AreWhole { get; init; }

    protected override IEnumerable<Tick> Place(Extent extent, double leastStep)
    {
        double step = RoundStep(AreWhole ? Math.Max(leastStep, 1) : leastStep);
        string format = FormatFor(step, Math.Max(-extent.Low, extent.High));
        return Multiples(step, extent)
            .Select(place =>
                Tick.Major(place, place == 0 ? "0" : place.ToString(format, CultureInfo.InvariantCulture))
            );
    }

    private static string FormatFor(double step, double largest)
    {
        // The nudge keeps a step of 1e-3 that was rounded down from counting as 9.99e-4.
        int lastDigit = (int)Math.Floor(Math.Log10(step * 1.001));
        int firstDigit = (int)Math.Floor(Math.Log10(largest));
        if (lastDigit > MostZeros || firstDigit < -MostZeros)
        {
            return $"0.{new string('#', Math.Clamp(firstDigit - lastDigit, 0, DigitsOfDouble))}e0";
        }

        return FormattableString.Invariant($"F{Math.Max(-lastDigit, 0)}");
    }
}
