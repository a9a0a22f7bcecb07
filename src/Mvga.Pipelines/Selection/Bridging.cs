using Mvga.Assessment.Swings;
using Mvga.Numerics;

namespace Mvga.Selection;

/// <summary>Judges the degrees by how they bridge wide gaps, where no node can be left out.</summary>
/// <remarks>
/// The degree that follows a wave through a gap seems to swing or to diverge there, and a lower one seems calm. If the
/// data looks analytic, its <see cref="Continuation"/> tells which of them to believe.
/// </remarks>
internal static class Bridging
{
    /// <summary>A calm fit stands if it keeps within this many spreads of the continuation.</summary>
    private const double Near = 0.1;

    /// <summary>The rival that is nearest to the continuation, or null if the calm degree stands.</summary>
    /// <param name="calm">The degree that was preferred at the nodes.</param>
    /// <param name="comparison">Its fit beside the data.</param>
    /// <param name="rivals">Other degrees.</param>
    /// <param name="fits">Those of all degrees.</param>
    /// <param name="workers">The threads to use.</param>
    public static int? BestOf(int calm, Comparison comparison, int[] rivals, NestedFits fits, Workers workers)
    {
        Continuation continuation = comparison.Continuation;
        if (continuation.Points is [])
        {
            return null;
        }

        var region = new Region(comparison.Cloud, isShapeMeant: false, Region.FringeOfSurvey);
        double[][] points = [.. continuation.Points.Where(region.ContainsOrIsGap)];
        if (points.Length == 0 || !continuation.MayDecide)
        {
            return null;
        }

        double[] continued = Array.ConvertAll(points, continuation.At);
        Block values = fits.ValuesAt(points, workers);
        double DistanceOf(int degree) =>
            continued.Select((height, point) => Math.Abs(comparison.Scaled(values[point, degree]) - height)).Max();

        int best = rivals.Prepend(calm).MinBy(DistanceOf);
        return best != calm && DistanceOf(calm) > Near ? best : null;
    }
}
