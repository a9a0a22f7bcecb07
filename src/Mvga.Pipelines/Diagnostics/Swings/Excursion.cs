namespace Mvga.Diagnostics.Swings;

/// <summary>Scores how far a fit strays from its data at one point. A score of 1 calls for a warning.</summary>
/// <remarks>
/// The true function is taken to stay about within the range of the data. A fit can then err by the whole spread of the
/// data only where it reaches an end of that range, and a <see cref="SecondOpinion"/> tells where the truth may be.
/// All thresholds are in units of the spread, so no score depends on units or weights.
/// </remarks>
/// <param name="comparison">The fit and its data at the nodes.</param>
/// <param name="scrutiny">How hard the fit is judged.</param>
internal sealed class Excursion(Comparison comparison, Scrutiny scrutiny)
{
    /// <summary>
    /// Noise and the truth may pass the range by this much, so a value this near to an end counts as reaching it.
    /// </summary>
    public const double NearEnd = 0.075;

    /// <summary>A value this far beyond an end is not the crest of the truth.</summary>
    public const double PastEnd = 0.15;

    /// <summary>A value this far beyond an end is not there by rounding.</summary>
    public const double ClearlyBeyond = 1e-6;

    /// <summary>A value this far inside the range is no start for a climb to its end.</summary>
    private const double WellInside = 0.25;

    /// <summary>A value that is closer than this to that at the nearest node needs no second opinion.</summary>
    private const double Notable = 0.3;

    /// <summary>The truth may lie this many standard errors from the kriged value.</summary>
    private const double StandardErrors = 1.5;

    /// <summary>
    /// And this much farther, times the root of the distance to a node, since a gap can hide what no datum hints at.
    /// </summary>
    private const double Unforeseen = 0.1;

    /// <summary>
    /// It may also lie this part of the way to the nearest datum, since a step can hide anywhere in a gap.
    /// </summary>
    private const double TowardDatum = 0.6;

    /// <summary>And this part if that datum is isolated, so that nothing shows how the data comes up to it.</summary>
    private const double TowardLoneDatum = 0.7;

    /// <summary>From this distance to a node on, it may also be where smooth kriging puts it.</summary>
    private const double InGap = 0.25;

    private readonly NodeCloud _cloud = comparison.Cloud;
    private readonly DataRange _range = comparison.Range;
    private readonly double[] _fitted = comparison.Fitted;
    private readonly double[] _data = comparison.Data;

    /// <summary>The score for passing the range of the data, which takes no second opinion.</summary>
    public double ScoreOfOvershoot(Reading reading) =>
        double.IsNaN(reading.Value) ? double.PositiveInfinity : _range.Overshoot(reading.Value) / scrutiny.FarBeyond;

    /// <summary>The score for lying far from where the truth may be.</summary>
    public double ScoreOfDeparture(Reading reading)
    {
        double overshoot = _range.Overshoot(reading.Value);
        if (overshoot < -WellInside)
        {
            return overshoot;
        }

        NodeCloud.Neighbour nearest = _cloud.Nearest(reading.Point);
        double fromDatum = Math.Abs(reading.Value - _data[nearest.Node]) / _range.Spread;
        double fromFitted = Math.Abs(reading.Value - _fitted[nearest.Node]) / _range.Spread;

        // A fit that keeps to the range and to its own course may well be ignoring a stray datum, if there are
        // nodes near enough to show that it is one.
        bool mayIgnoreStray = scrutiny.AllowsStrays && overshoot <= ClearlyBeyond && fromFitted < Notable;
        if (overshoot >= -NearEnd && fromDatum >= Notable && (!mayIgnoreStray || _cloud.IsIsolated(nearest.Node)))
        {
            return PlausibleError(reading, nearest) / scrutiny.FarOff;
        }

        // No warning is due here, but the score rises toward the places where one may be, for a climb to follow.
        return Math.Min(fromDatum, 1 - NearEnd) * Math.Min(1 + overshoot, 1);
    }

    /// <summary>
    /// Whether the fit is already about as far off at the nearest node, so that the space between is not at fault.
    /// </summary>
    public bool IsAtNode(Reading reading)
    {
        int nearest = _cloud.Nearest(reading.Point).Node;
        return 2 * Math.Abs(_fitted[nearest] - _data[nearest]) > Math.Abs(reading.Value - _data[nearest]);
    }

    /// <summary>The distance from the fit to the farthest value that the data makes plausible there.</summary>
    private double PlausibleError(Reading reading, NodeCloud.Neighbour nearest)
    {
        // No single datum then says anything of the truth, which is near the middle of the range.
        if (comparison.IsAllNoise)
        {
            return Math.Abs(reading.Value - _data.Average()) / _range.Spread;
        }

        (double mean, double standardError) = comparison.Opinion.At(reading.Point);
        double margin = (StandardErrors * standardError) + (Unforeseen * Math.Sqrt(nearest.Distance));
        double toward = _cloud.IsIsolated(nearest.Node) ? TowardLoneDatum : TowardDatum;
        double beforeStep = double.Lerp(mean, comparison.Scaled(_data[nearest.Node]), toward);
        double least = comparison.InRange(Math.Min(mean - margin, beforeStep));
        double greatest = comparison.InRange(Math.Max(mean + margin, beforeStep));
        double value = comparison.Scaled(reading.Value);
        double error = Math.Max(value - least, greatest - value);
        if (nearest.Distance < InGap || !scrutiny.MindsShortcuts)
        {
            return error;
        }

        double smooth = comparison.InRange(comparison.QuickOpinion.SmoothAt(reading.Point, Smoothness.Matern));
        return Math.Max(error, Math.Abs(value - smooth));
    }
}
