namespace Mvga.Pdes.Features;

/// <summary>A sample of the boundary, with the positions of its loop and its arc if those are known.</summary>
internal sealed record Wall(SurfacePoint Surface, int Loop = 0, int Arc = 0);

/// <summary>
/// A ball outside the domain that touches two walls, so that its centre is on the medial axis of the outside.
/// </summary>
internal sealed record MedialBall(double[] Center, double Radius, Wall Wall, Wall Opposite)
{
    /// <summary>A wall that rises by less than this share of its distance is the same flat wall, rounded.</summary>
    private const double Flat = 1e-6;

    /// <summary>The search takes the square of the number of walls, so only about this many are used.</summary>
    private const int MostWalls = 4096;

    /// <summary>Walls surround a ball if their normals average to less than this.</summary>
    private const double Surrounded = 0.5;

    /// <summary>The walls within this many radii count for that.</summary>
    private const double Nearby = 3;

    /// <summary>
    /// For each wall, the largest ball that touches it there, if that is below a radius; from the largest down.
    /// </summary>
    public static MedialBall[] Of(Wall[] walls, double largest, CancellationToken cancellation)
    {
        walls = [.. walls.Where((_, i) => i % (1 + (walls.Length / MostWalls)) == 0)];
        List<MedialBall> balls = [];
        foreach (Wall wall in walls)
        {
            cancellation.ThrowIfCancellationRequested();
            (double[] point, double[] normal, _) = wall.Surface;
            double level = Vectors.Dot(point, normal);
            double radius = largest;
            Wall? opposite = null;
            foreach (Wall other in walls)
            {
                // The tangent ball through a point at a height h and a distance d has the radius d² / 2h.
                double height = Vectors.Dot(other.Surface.Point, normal) - level;
                double squared = height > 0 ? Vectors.SquaredDistance(other.Surface.Point, point) : 0;
                if (squared > 0 && squared < 2 * height * radius && height * height > Flat * Flat * squared)
                {
                    radius = squared / (2 * height);
                    opposite = other;
                }
            }

            if (opposite is not null)
            {
                balls.Add(new MedialBall(Vectors.Add(point, radius, normal), radius, wall, opposite));
            }
        }

        return [.. balls.OrderByDescending(ball => ball.Radius)];
    }

    /// <summary>Whether the ball is in a cavity, and not in a groove or beside an edge.</summary>
    public bool IsSurroundedBy(Wall[] walls)
    {
        double[] sum = new double[Center.Length];
        int count = 0;
        foreach (Wall wall in walls)
        {
            if (Vectors.SquaredDistance(wall.Surface.Point, Center) <= Nearby * Nearby * Radius * Radius)
            {
                sum = Vectors.Add(sum, 1, wall.Surface.Normal);
                count++;
            }
        }

        // The few samples beside an edge can cancel by chance.
        return count > 4 * sum.Length && Vectors.Norm(sum) < Surrounded * count;
    }
}
