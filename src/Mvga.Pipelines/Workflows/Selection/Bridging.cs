using Mvga.Diagnostics.Swings;
using Mvga.Numerics;

namespace Mvga.Workflows.Selection;

/// <summary>Judges the degrees by how they bridge wide gaps, where no node can be left out.</summary>
/// <remarks>
/// The degree that follows a wave through a gap seems to swing or to diverge there, and a lower one seems calm. If the
/// data looks analytic, its continuation by <see cref="SmoothKriging"/> tells which of them to believe.
/// </remarks>
/// <param name="comparison">The calm fit beside its data.</param>
internal sealed class Bridging(Comparison comparison)
{
    /// <summary>A calm fit stands if it keeps within this many spreads of the continuation.</summary>
    private const double Near = 0.1;

    /// <summary>The rival that is nearest to the continuation, or null if the calm degree stands.</summary>
    public int? BestOf(int calm, int[] rivals, NestedFits fits, Workers workers)
    {
        if (comparison.IsShapeMeant)
        {
            return null;
        }

        var region = new Region(comparison.Cloud, isShapeMeant: false, Region.FringeOfSurvey);
        double[][] points = [.. comparison.Cloud.InWideGaps.Where(region.ContainsOrIsGap)];
        if (points.Length == 0 || !(comparison.QuickOpinion.EvidenceOfAnalytic > 0))
        {
            return null;
        }

        double[] continued = Array.ConvertAll(points, HeightAt);
        Block values = fits.ValuesAt(points, workers);
        double DistanceOf(int degree) =>
            continued.Select((height, point) => Math.Abs(comparison.Scaled(values[point, degree]) - height)).Max();

        int best = rivals.Prepend(calm).MinBy(DistanceOf);
        return best != calm && DistanceOf(calm) > Near ? best : null;
    }

    /// <summary>Whether the continuation is nearer to the value of a swing than to that of the calm fit.</summary>
    public bool LeadsTo(Swing swing, double calmValue)
    {
        double height = HeightAt(swing.Place);
        return Math.Abs(comparison.Scaled(swing.Value) - height) < Math.Abs(comparison.Scaled(calmValue) - height);
    }

    private double HeightAt(double[] point) => comparison.QuickOpinion.SmoothAt(point, Smoothness.Gaussian);
}
