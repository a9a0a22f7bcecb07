namespace Mvga.Assessment.Swings;

/// <summary>Where the true function may be between the nodes, by the <see cref="SecondOpinion"/> on the data.</summary>
/// <remarks>It is taken to stay within the range of the data. Distances are in units of the spread.</remarks>
/// <param name="comparison">A fit beside its data.</param>
/// <param name="scrutiny">How hard the fit is judged.</param>
internal sealed class PlausibleTruth(Comparison comparison, Scrutiny scrutiny)
{
    /// <summary>The truth may lie this many standard errors from the kriged value.</summary>
    private const double StandardErrors = 2;

    /// <summary>And this many where calm nodes can hide a turn, which makes the standard error too small.</summary>
    private const double StandardErrorsOfTurn = 4;

    /// <summary>On fewer nodes than this the standard error is large enough to allow for a wave.</summary>
    private const int ManyNodes = 30;

    /// <summary>A fit this far from the kriged value disputes it.</summary>
    private const double Disputed = 0.5;

    /// <summary>
    /// Beside an isolated node on a line the truth may lie this much farther, times the root of the distance.
    /// In more variables the other nodes see most of what happens there.
    /// </summary>
    private const double Unforeseen = 0.26;

    /// <summary>
    /// It may also lie this part of the way to the nearest datum, since a step can hide anywhere in a gap.
    /// </summary>
    private const double TowardDatum = 0.6;

    /// <summary>From this distance to a node on, it may also be where smooth kriging puts it.</summary>
    private const double InGap = 0.25;

    /// <summary>The distance from the fit to the farthest value that the data makes plausible there.</summary>
    public double FarthestFrom(Reading reading, NodeCloud.Neighbour nearest)
    {
        double value = comparison.Scaled(reading.Value);

        // No single datum then says anything of the truth, which is near the middle of the range.
        if (comparison.IsAllNoise)
        {
            return Math.Abs(value - comparison.Scaled(comparison.Data.Average()));
        }

        return ValuesAt(reading.Point, value, nearest).Max(truth => Math.Abs(value - comparison.InRange(truth)));
    }

    private IEnumerable<double> ValuesAt(double[] point, double fitted, NodeCloud.Neighbour nearest)
    {
        (double mean, double standardError) = comparison.Opinion.At(point);
        double margin = MarginOf(standardError, Math.Abs(fitted - mean), nearest);
        yield return mean - margin;
        yield return mean + margin;
        yield return double.Lerp(mean, comparison.Scaled(comparison.Data[nearest.Node]), TowardDatum);
        if (nearest.Distance >= InGap && scrutiny.MindsShortcuts)
        {
            yield return comparison.QuickOpinion.SmoothAt(point, Smoothness.Matern);
        }
    }

    private double MarginOf(double standardError, double fromKriged, NodeCloud.Neighbour nearest)
    {
        if (!scrutiny.MindsTurns)
        {
            return StandardErrors * standardError;
        }

        // Nothing shows how the data comes up to an isolated node.
        NodeCloud cloud = comparison.Cloud;
        if (fromKriged >= Disputed && cloud.IsIsolated(nearest.Node))
        {
            double unforeseen = Unforeseen * Math.Sqrt(nearest.Distance) / Math.Pow(cloud.Dimension, 2);
            return (StandardErrorsOfTurn * standardError) + unforeseen;
        }

        bool mayBeWave = cloud.Count >= ManyNodes && comparison.QuickOpinion.EvidenceOfAnalytic > 0;
        return (mayBeWave ? StandardErrorsOfTurn : StandardErrors) * standardError;
    }
}
