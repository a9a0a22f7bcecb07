using Mvga.Numerics;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Diagnostics.Swings;

/// <summary>Peaks and troughs that lie in gaps, beyond the range of the data, and that the data leads up to.</summary>
/// <remarks>
/// Too low a degree cuts across such a peak, and seems calm. The right degree climbs it, and seems to swing.
/// </remarks>
/// <param name="solution">A fit.</param>
/// <param name="comparison">That fit beside its data.</param>
internal sealed class HiddenPeaks(Solution solution, Comparison comparison)
{
    /// <summary>A kriged value shows a peak if it is beyond the range by this part of the spread.</summary>
    private const double Beyond = 0.1;

    /// <summary>Kriging flattens a peak, which is typically this many times as far beyond the range.</summary>
    private const double Flattening = 3;

    /// <summary>It may well be this many times as far.</summary>
    private const double GreatestFlattening = 8;

    /// <summary>A fit has missed a peak if it is this part of the spread from its typical height.</summary>
    private const double ShortOfPeak = 0.7;

    /// <summary>Residuals below this part of the spread hide no trend that matters.</summary>
    private const double SlightResiduals = 0.02;

    /// <summary>A kriged value within this many standard errors of an end leaves room for a peak.</summary>
    private const double Reach = 0.5;

    /// <summary>Up to this degree a polynomial has no more freedom than it takes to join two flanks.</summary>
    private const int Cubic = 3;

    /// <summary>A peak is firm if its standard error is below this part of its height over the range's middle.</summary>
    private const double Firm = 0.15;

    private readonly NodeCloud _cloud = comparison.Cloud;
    private readonly DataRange _range = comparison.Range;

    /// <summary>Whether a fit misses its data by enough to have missed a peak. It costs next to nothing.</summary>
    public static bool MayBeMissed(double typicalResidual, DataRange range) =>
        typicalResidual > SlightResiduals * range.Spread;

    /// <summary>The place where a fit falls farthest short of a peak, or null if it misses none.</summary>
    public static Swing? MissedBy(Solution solution, Survey survey, Workers workers)
    {
        Model model = solution.Model;
        double[] ValuesAt(double[][] points) =>
            Evaluation.Apply(model, Operator.Value, Nodes.Of(model.Space.Dimension, points), workers);

        if (!MayBeMissed(survey.TypicalResidual, survey.Range) || survey.Cloud.InWideGaps is not [_, ..] inGaps)
        {
            return null;
        }

        var comparison = new Comparison(model, survey, ValuesAt(survey.Cloud.Points));
        if (comparison.IsShapeMeant || !comparison.MissesTrend)
        {
            return null;
        }

        double[] values = ValuesAt(inGaps);
        return new HiddenPeaks(solution, comparison).WorstMiss(inGaps, values) is { } worst
            ? new Swing(SwingKind.Shortcut, inGaps[worst], values[worst], comparison.Range, Amplification: 1)
            {
                Box = model.Support.Box,
            }
            : null;
    }

    /// <summary>Whether a value beyond the range is no more than a peak that the data leads up to.</summary>
    public bool Explain(Reading reading)
    {
        double overshoot = _range.Overshoot(reading.Value);
        if (!(overshoot > 0) || comparison.IsShapeMeant || _cloud.InWideGaps.Length == 0)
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

    /// <summary>The point between the nodes at which a peak is missed by most, or null.</summary>
    private int? WorstMiss(double[][] points, double[] values)
    {
        var region = new Region(_cloud, isShapeMeant: false, Region.FringeOfSurvey);
        double[] shortfalls = [.. points.Zip(values, ShortfallAt)];
        foreach (int point in Enumerable.Range(0, points.Length).OrderByDescending(point => shortfalls[point]))
        {
            if (shortfalls[point] >= ShortOfPeak && (region.Contains(points[point]) || region.IsGap(points[point])))
            {
                return comparison.IsAllNoise ? null : point;
            }
        }

        return null;
    }

    /// <summary>By what part of the spread a value falls short of the peak at a point; 0 if there is none.</summary>
    private double ShortfallAt(double[] point, double value)
    {
        double excess = ExcessAt(point);
        double end = excess > 0 ? _range.High : _range.Low;
        double reached = Math.Sign(excess) * (value - end) / _range.Spread;

        // A fit that goes as far as kriging does has found the peak, whose height neither of them knows.
        bool isMissed = Math.Abs(excess) >= Beyond && reached < Math.Abs(excess);
        return isMissed ? (Flattening * Math.Abs(excess)) - reached : 0;
    }

    /// <summary>How far the kriged value lies above the range, or below it if negative; 0 within it.</summary>
    private double ExcessAt(double[] point)
    {
        double mean = comparison.Opinion.At(point).Mean;
        return mean - comparison.InRange(mean);
    }
}
