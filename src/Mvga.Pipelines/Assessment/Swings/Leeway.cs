using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>How far its residuals let a fit err, where next to no values show that.</summary>
/// <remarks>
/// Operators can all but miss a function, as u′ − 8u misses e⁸ˣ, or slopes in one direction miss what varies across it.
/// Small residuals then allow a large error, and the fit's own range is the only yardstick.
/// </remarks>
internal static class Leeway
{
    /// <summary>The residuals that a degree leaves in an equation push one way. This part is allowed.</summary>
    private const double ByEquation = 0.5;

    /// <summary>They are at most this many times the last terms of the series. The rest is noise in the data.</summary>
    private const double TailMargin = 4;

    /// <summary>Those of measurements are noise, whose standard error may be this part of the fit's range.</summary>
    private const double ByNoise = 0.25;

    /// <summary>Slopes that leave this part as residuals show a level surface, whose range is no yardstick.</summary>
    private const double MostlyNoise = 0.7;

    /// <summary>The node of the cloud at which a fit has most leeway, or null if it has little at all.</summary>
    public static int? Worst(Solution solution, Comparison comparison)
    {
        if (!comparison.HasEquation && solution.ResidualNorm > MostlyNoise * solution.DataNorm)
        {
            return null;
        }

        double[] deviations = DeviationsOfRises(solution.Model, comparison.Cloud);
        double largest = deviations.Max();
        bool isLoose = Score(solution, comparison.HasEquation, largest, comparison.Range) >= 1;
        return isLoose ? Array.IndexOf(deviations, largest) : null;
    }

    /// <summary>The leeway at a point beside what is allowed. A score of 1 calls for a warning.</summary>
    /// <param name="solution">The fit.</param>
    /// <param name="hasEquation">Whether some rows tie the value to derivatives.</param>
    /// <param name="deviation">See <see cref="Reading.Deviation"/>.</param>
    /// <param name="range">Of the fit at its nodes.</param>
    public static double Score(Solution solution, bool hasEquation, double deviation, DataRange range)
    {
        double residual = hasEquation ? TruncationOf(solution) / ByEquation : solution.Noise / ByNoise;
        return residual * deviation / range.Spread;
    }

    /// <summary>The norm of that part of the residuals which may be for want of degree.</summary>
    private static double TruncationOf(Solution solution)
    {
        Model model = solution.Model;
        double lastTerms = Reading.TypicalTailOf(model) ?? 0;
        return Math.Min(model.Scale * solution.ResidualNorm, TailMargin * Math.Max(lastTerms, solution.Noise));
    }

    /// <summary>For each node, the deviation of the fit's rise from the node that is held best.</summary>
    /// <remarks>
    /// That of the value itself would depend on the units of a lone value beside those of the slopes.
    /// </remarks>
    private static double[] DeviationsOfRises(Model model, NodeCloud cloud)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block points = Scratch.Take(cloud.Count, cloud.Dimension);
        for (int node = 0; node < cloud.Count; node++)
        {
            Transposition.Apply(points.RowRange(node, 1), Block.ColumnOf(cloud.Points[node]));
        }

        Block members = model.Family.StackAt(points, Jet.OfValue(cloud.Dimension)).High;
        double[] ofValues = model.Covariance.StandardErrors(members);
        int firmest = Array.IndexOf(ofValues, ofValues.Min());
        return model.Covariance.StandardErrors(
            NodeCloud.OffsetsFrom(members.RowRange(Math.Max(firmest, 0), 1), members)
        );
    }
}
