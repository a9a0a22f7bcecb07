namespace Mvga.Assessment.Swings;

/// <summary>Scores how far a fit strays from its data at one point. A score of 1 calls for a warning.</summary>
/// <remarks>
/// The true function is taken to stay about within the range of the data. A fit can then err by the whole spread of the
/// data only where it reaches an end of that range, and there it is held against the <see cref="PlausibleTruth"/>.
/// All thresholds are in units of the spread, so no score depends on units or weights.
/// </remarks>
/// <param name="comparison">The fit and its data at the nodes.</param>
/// <param name="scrutiny">How hard the fit is judged.</param>
internal sealed class Excursion(Comparison comparison, Scrutiny scrutiny)
{
    /// <summary>
    /// Noise and the truth may pass the range by this much, so a value this near to an end counts as reaching it.
    /// </summary>
    public const double NearEnd = 0.035;

    /// <summary>A value this far beyond an end is not the crest of the truth.</summary>
    public const double PastEnd = 0.15;

    /// <summary>A value this far beyond an end is not there by rounding.</summary>
    public const double ClearlyBeyond = 1e-6;

    /// <summary>A value this far inside the range is no start for a climb to its end.</summary>
    private const double WellInside = 0.25;

    /// <summary>A value that is closer than this to that at the nearest node needs no second opinion.</summary>
    private const double Notable = 0.3;

    /// <summary>A datum this far away, where the nodes have variance 1, spares no value a second opinion.</summary>
    private const double FarFromNodes = 0.5;

    /// <summary>Data leads up to a node if the misses beside it shrink this often, by ratios in this range.</summary>
    private const int StepsOfRamp = 3;
    private const double SteepestRamp = 0.25;
    private const double FlattestRamp = 0.8;

    private readonly PlausibleTruth _truth = new(comparison, scrutiny);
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

        // A fit that keeps to the range and to its own course may well be ignoring a stray datum.
        bool mayIgnoreStray = scrutiny.AllowsStrays && overshoot <= ClearlyBeyond && fromFitted < Notable;
        bool LeavesDatum() => fromDatum >= Notable && !(mayIgnoreStray && MayBeStray(nearest.Node));
        if (overshoot >= -NearEnd && (nearest.Distance >= FarFromNodes || LeavesDatum()))
        {
            return _truth.FarthestFrom(reading, nearest) / scrutiny.FarOff;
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

    /// <summary>Whether nodes are near enough to show that a datum is a stray, and do not lead up to it.</summary>
    private bool MayBeStray(int node)
    {
        int[] outward = [.. _cloud.NearestFirst(_cloud.Points[node]).Take(StepsOfRamp + 1)];
        double[] misses = Array.ConvertAll(outward, other => comparison.Misses[other]);
        bool isRamp = misses.Zip(misses.Skip(1), (outer, inner) => inner / outer).All(IsStepOfRamp);
        return !_cloud.IsIsolated(node) && !isRamp;
    }

    private static bool IsStepOfRamp(double ratio) => ratio is > SteepestRamp and < FlattestRamp;
}
