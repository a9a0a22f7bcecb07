using System.Numerics;
using Mvga.Bases.Singular;
using Mvga.Pdes.Features;
using Plane = Mvga.Outlines.Plane;

namespace Mvga.Pdes.Enrichment;

/// <summary>Places the singularities of a smooth outline.</summary>
internal static class ChargePlacement
{
    /// <summary>
    /// Charges that are spread evenly along the curve. As they grow in number they come nearer, to pass inside the
    /// solution's own singularities, but ever farther in units of their spacing, so that the curve sees no single one.
    /// </summary>
    public static ChargeFamily Outside(Region region, int count)
    {
        const int SamplesEach = 16;
        const double Clear = 0.8;
        SurfacePoint[] curve = Array.ConvertAll(Curve(region, SamplesEach * count), region.Isotropic.Apply);
        var tree = new KdTree(Array.ConvertAll(curve, wall => wall.Point));
        double spacing = curve.Sum(wall => wall.Measure) / count;
        List<Complex> places = [];
        double[] last = [double.PositiveInfinity, 0];
        foreach (
            SurfacePoint wall in curve.Where(wall => Vectors.SquaredDistance(wall.Point, last) >= spacing * spacing)
        )
        {
            // In a narrow bay a charge stays nearer to its wall than to any other.
            last = wall.Point;
            for (double depth = spacing * Math.Sqrt(count) / 5; depth > spacing / 2; depth *= Clear)
            {
                double[] place = Vectors.Add(wall.Point, depth, wall.Normal);
                if (
                    tree.Nearest(place, within: Clear * depth) < 0
                    && !region.Shape.Contains(region.Isotropic.Undo(place))
                )
                {
                    places.Add(Plane.Of(region.Isotropic.Undo(place)));
                    break;
                }
            }
        }

        LocalPlane plane = region
            .Principal.PlaneAbout(Plane.Of(region.Shape.Chart.Shift))
            .InUnitsOf(region.IsotropicRadius);
        return new ChargeFamily(plane, [.. places.Select(plane.Of)]);
    }

    /// <summary>About so many points of a plane boundary, in order along it.</summary>
    private static SurfacePoint[] Curve(Region region, int count)
    {
        if (region.Pieces.Length > 0)
        {
            double spacing = region.Pieces.Sum(piece => piece.Arc.Length) / count;
            IEnumerable<SurfacePoint> Along(BoundaryPiece piece)
            {
                int own = (int)Math.Ceiling(piece.Arc.Length / spacing);
                return Enumerable.Range(0, own).Select(i => piece.At((i + 0.5) / own, piece.Arc.Length / own).Surface);
            }

            return [.. region.Pieces.SelectMany(Along)];
        }

        // Each sample is followed by the nearest that is left.
        SurfacePoint[] rim = Rim.Of(region.Shape, count, region.Statement.Seed);
        var tree = new KdTree(Array.ConvertAll(rim, wall => wall.Point));
        bool[] isTaken = new bool[rim.Length];
        List<SurfacePoint> chain = [];
        for (int next = 0; next >= 0; next = tree.Nearest(rim[next].Point, accepts: other => !isTaken[other]))
        {
            region.Cancellation.ThrowIfCancellationRequested();
            isTaken[next] = true;
            chain.Add(rim[next]);
        }

        return [.. chain];
    }
}
