namespace Mvga.Pdes.Features;

/// <summary>Finds where the boundary data changes most abruptly, so that every check includes those points.</summary>
/// <remarks>Data is cheap beside a solution, so it is sampled far more densely than any nodes are.</remarks>
internal static class BoundaryScan
{
    /// <summary>For each primitive of a boundary that cannot be traced.</summary>
    private const int SamplesOnSurface = 40_000;

    /// <summary>The same in the plane.</summary>
    private const int SamplesOnCurve = 4000;

    /// <summary>How many of those are kept for each condition.</summary>
    private const int SharpPointsEach = 100;

    /// <summary>Neighbours whose normals have a smaller cosine lie on different faces.</summary>
    private const double SameFace = 0.9;

    public static BoundaryPoint[] SharpPoints(Region region)
    {
        // On a traced boundary jumps and kinks have become corners, so only narrow bumps are left.
        if (region.Pieces.Length > 0 || region.Dimension == 1)
        {
            IEnumerable<BoundaryPoint> SharpestOn(BoundaryPiece piece) =>
                piece.Scans(region).SelectMany(scan => scan.AroundSharpest()).Select(t => piece.At(t));
            return region.IsDigitized ? [] : [.. region.Pieces.SelectMany(SharpestOn)];
        }

        int samples = region.Dimension == 2 ? SamplesOnCurve : SamplesOnSurface;
        SurfacePoint[] rim = Rim.Of(region.Shape, samples, region.Statement.Seed);
        return region.Assigned(region.Conditions.SelectMany(rule => Sharpest(region, rule, rim)));
    }

    /// <summary>The points whose data differs most from that at their nearest neighbours.</summary>
    private static IEnumerable<SurfacePoint> Sharpest(Region region, Rule rule, SurfacePoint[] rim)
    {
        SurfacePoint[] part = Array.FindAll(rim, piece => rule.Where?.Invoke([.. piece.Point]) ?? true);
        double[] data = region.Probe(rule, part).Values;
        if (data.Length == 0 || !data.AsSpan().ContainsAnyExcept(data[0]))
        {
            return [];
        }

        double[][] charted = Array.ConvertAll(part, piece => region.Shape.Chart.Undo(piece.Point));
        var tree = new KdTree(charted);
        double StepAt(int point)
        {
            int neighbour = tree.Nearest(charted[point], accepts: other => other != point);
            bool isOnSameFace = neighbour >= 0 && Vectors.Dot(part[point].Normal, part[neighbour].Normal) > SameFace;
            return isOnSameFace ? Math.Abs(data[point] - data[neighbour]) : 0;
        }

        // The point inside a tiny patch may be no other's nearest, but its own step shows it.
        return Enumerable
            .Range(0, part.Length)
            .OrderByDescending(StepAt)
            .Take(SharpPointsEach)
            .Select(point => part[point]);
    }
}
