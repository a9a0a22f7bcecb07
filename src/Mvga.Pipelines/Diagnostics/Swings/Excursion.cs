using Mvga.Bases.Tiles;

namespace Mvga.Diagnostics.Swings;

/// <summary>Scores how far a fit strays from its data at one point. A score of 1 calls for a warning.</summary>
/// <remarks>
/// The true function is taken to stay within the range of the data, and near the data around the point. A fit can then
/// err by the whole spread of the data only where it reaches an end of the range, and the data nearby is far from it.
/// All thresholds are in units of that spread, so no score depends on units or weights.
/// </remarks>
/// <param name="cloud">The nodes.</param>
/// <param name="range">The range of the data.</param>
/// <param name="fitted">The value of the fit at each node of the cloud.</param>
/// <param name="data">The datum at each, or the fit's value where none is known.</param>
/// <param name="noise">The typical size of a weighted residual.</param>
internal sealed class Excursion(NodeCloud cloud, DataRange range, double[] fitted, double[] data, double noise)
{
    /// <summary>A fit that passes the range by this much swings, whatever the data nearby.</summary>
    private const double FarBeyond = 0.6;

    /// <summary>If the data is all noise this much is enough, and nothing else counts.</summary>
    private const double BeyondNoise = 0.45;

    /// <summary>A fit also swings if it reaches an end of the range, and may be this far from the truth.</summary>
    private const double FarOff = 0.88;

    /// <summary>
    /// The truth may pass the range by this much, so a value this near to an end counts as reaching it.
    /// </summary>
    public const double NearEnd = 0.03;

    /// <summary>A value this far beyond an end is not the crest of the truth.</summary>
    public const double PastEnd = 0.15;

    /// <summary>An amplification that shows a gap.</summary>
    private const double LooselyHeld = 2;

    /// <summary>A fit is adrift in a gap if its last terms are this large there, or its standard error.</summary>
    private const double WildTail = 1;
    private const double WildStandardError = 0.4;

    /// <summary>The data beyond a point counts in full once the fit has passed the range by this much.</summary>
    private const double Suspicious = 0.2;

    /// <summary>
    /// A datum that is missed by this much is lost, if the fit has left the range of all the others too.
    /// </summary>
    private const double Lost = 0.95;
    public const double ClearlyBeyond = 1e-6;

    /// <summary>
    /// A value this far inside the range, and held as firmly as at a node, is not worth finding the neighbours of.
    /// </summary>
    private const double WellInside = 0.15;

    private bool? _isAllNoise;

    /// <summary>
    /// Whether the data is no more alike at neighbouring nodes than at any two, by von Neumann's ratio.
    /// </summary>
    /// <remarks>The truth is then near the middle of the range, and no single datum says anything of it.</remarks>
    public bool IsAllNoise => _isAllNoise ??= HasNoPattern();

    /// <summary>Whether a residual is about the whole spread of the data.</summary>
    public static bool MayLose(DataRange range, double residual) => residual >= Lost * range.Spread && range.Spread > 0;

    public double ScoreOf(Reading reading)
    {
        double overshoot = range.Overshoot(reading.Value);
        if (double.IsNaN(overshoot))
        {
            return double.PositiveInfinity;
        }

        if (overshoot < -WellInside && reading.Amplification <= 1)
        {
            return overshoot;
        }

        // Noise moves the datum and the fit at a node apart, so only a departure from both counts.
        NodeCloud.Bracket around = cloud.Around(reading.Point);
        double departure = Math.Min(Departure(reading.Value, around, fitted), Departure(reading.Value, around, data));
        double fromDatum = Math.Abs(reading.Value - data[around.Nearest]);
        if (overshoot > ClearlyBeyond && MayLose(range, fromDatum))
        {
            departure = fromDatum / range.Spread;
        }

        // Where nothing holds the fit, the truth could be anywhere in the range.
        if (overshoot > PastEnd && IsAdrift(reading))
        {
            departure = 1 + overshoot;
        }

        double score = Math.Max(overshoot / FarBeyond, departure / FarOff);
        if (score >= 1 && IsAllNoise)
        {
            return overshoot / BeyondNoise;
        }

        // Inside the range the score falls off, but by degrees, so that a climb can find its way out.
        return overshoot >= -NearEnd ? score : Math.Min(score, 1) * (1 + overshoot);
    }

    /// <summary>
    /// Whether the fit is already about as far off at the nearest node, so that the space between is not at fault.
    /// </summary>
    public bool IsAtNode(Reading reading)
    {
        int nearest = cloud.Nearest(reading.Point).Node;
        return 2 * Math.Abs(fitted[nearest] - data[nearest]) > Math.Abs(reading.Value - data[nearest]);
    }

    private bool IsAdrift(Reading reading)
    {
        bool hasWildTail = reading.Amplification > LooselyHeld && reading.Tail > WildTail * range.Spread;
        bool isUncertain = reading.Amplification > 1 && noise * reading.Deviation > WildStandardError * range.Spread;
        return hasWildTail || isUncertain;
    }

    private bool HasNoPattern()
    {
        // The ratio is 1 for noise. With fewer nodes than this, a function that they barely resolve can reach that too.
        const int FewestNodes = 20;
        const int NodesTried = 128;
        const double NoiseRatio = 0.7;
        double nearSquares = 0;
        double anySquares = 0;
        double mean = data.Average();
        foreach (int node in StratifiedSample.Of(cloud.Count, cloud.Count < FewestNodes ? 0 : NodesTried))
        {
            int neighbour = cloud.NearestFirst(cloud.Points[node])[1];
            nearSquares += Math.Pow((data[node] - data[neighbour]) / range.Spread, 2);
            anySquares += 2 * Math.Pow((data[node] - mean) / range.Spread, 2);
        }

        // One spike among equal values has that ratio as well, but noise fills its range.
        const double LeastDeviation = 0.15;
        double fillsRange = 2 * Math.Min(cloud.Count, NodesTried) * LeastDeviation * LeastDeviation;
        return nearSquares > NoiseRatio * anySquares && anySquares > fillsRange;
    }

    /// <summary>The greatest distance of a value from what the values at two nodes allow between them.</summary>
    /// <remarks>At a node they allow only its own value, and halfway anything from one to the other.</remarks>
    private double Departure(double value, NodeCloud.Bracket around, double[] atNodes)
    {
        double near = atNodes[around.Nearest];
        double suspicion = Math.Clamp(range.Overshoot(value) / Suspicious, 0, 1);
        double towardOpposite = double.Lerp(near, atNodes[around.Opposite], suspicion * around.DistanceRatio);
        return Math.Max(Math.Abs(value - near), Math.Abs(value - towardOpposite)) / range.Spread;
    }
}
