using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>Peaks and troughs that lie in gaps, beyond the range of the data, and that the data leads up to.</summary>
/// <remarks>
/// The right degree climbs such a peak, and seems to swing. For too low a one, see <see cref="MissedPeak"/>.
/// </remarks>
/// <param name="solution">A fit.</param>
/// <param name="comparison">That fit beside its data.</param>
/// <param name="scrutiny">Says whether the <see cref="Continuation"/> is asked.</param>
internal sealed class HiddenPeaks(Solution solution, Comparison comparison, Scrutiny scrutiny)
{
    /// <summary>A kriged value shows a peak if it is beyond the range by this part of the spread.</summary>
    private const double Beyond = 0.1;

    /// <summary>Kriging flattens a peak, which may well be this many times as far beyond the range.</summary>
    private const double GreatestFlattening = 8;

    /// <summary>A kriged value within this many standard errors of an end leaves room for a peak.</summary>
    private const double Reach = 0.5;

    /// <summary>Up to this degree a polynomial has no more freedom than it takes to join two flanks.</summary>
    private const int Cubic = 3;

    /// <summary>
    /// A peak is firm if its standard error is below this part of its height over the range's middle.
    /// </summary>
    private const double Firm = 0.15;

    private readonly DataRange _range = comparison.Range;

    /// <summary>Whether a swing is no more than a peak that the data leads up to.</summary>
    public bool Explain(Reading reading) =>
        FollowsSlopes(reading) || (scrutiny.MindsShortcuts && comparison.Continuation.LeadsTo(reading));

    private bool FollowsSlopes(Reading reading)
    {
        double overshoot = _range.Overshoot(reading.Value);
        if (!(overshoot > 0) || comparison.Continuation.Points is [])
        {
            return false;
        }

        bool isAbove = reading.Value > _range.High;
        (double mean, double standardError) = comparison.Opinion.At(reading.Point);
        double excess = isAbove ? mean - comparison.Scaled(_range.High) : -mean;
        bool isKriged = excess >= Beyond && overshoot <= GreatestFlattening * excess;
        bool isWithinReach = excess >= -Reach * standardError;
        return (isKriged || (isWithinReach && JoinsFlanks(reading, overshoot))) && !comparison.IsAllNoise;
    }

    /// <summary>Whether a low degree leaves only noise, and so owes its peak to the slopes beside the gap.</summary>
    private bool JoinsFlanks(Reading reading, double overshoot)
    {
        if (solution.Model.Space.Degree > Cubic || solution.DegreesOfFreedom < solution.Model.Rank)
        {
            return false;
        }

        double height = (overshoot + 0.5) * _range.Spread;
        return solution.Noise * reading.Deviation <= Firm * height && !comparison.MissesTrend;
    }
}
