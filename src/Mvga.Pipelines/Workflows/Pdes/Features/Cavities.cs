using System.Numerics;
using Mvga.Outlines;
using Plane = Mvga.Outlines.Plane;

namespace Mvga.Workflows.Pdes.Features;

/// <summary>
/// Covers the holes and bays of a domain with a few balls. The solution continues across each wall, and the
/// continuations from facing walls disagree midway between them, on the medial axis of the outside. So the candidates
/// are the largest balls outside that touch the boundary at two points.
/// </summary>
/// <param name="isotropic">To the coordinates in which the equation is isotropic, where all the work is done.</param>
/// <param name="radius">The size of the domain there.</param>
internal sealed class Cavities(AffineMap isotropic, double radius)
{
    /// <summary>A ball serves the boundary within this many of its radii from its centre.</summary>
    private const double Serves = 1.3;

    /// <summary>Polynomials can bridge a bay whose balls are larger than this many radii of the domain.</summary>
    private const double WidestBay = 2;

    /// <summary>
    /// A hole nearer to a wall than this share of the domain's radius needs terms at its mirror image.
    /// </summary>
    private const double HoleNearWall = 0.45;

    /// <summary>The same for a corner, whose singularity is weaker.</summary>
    private const double CornerNearWall = 0.3;

    /// <summary>Each cavity takes columns from the others, so the smallest go without.</summary>
    private const int MostInBays = 40;

    /// <summary>Walls surround a ball if the directions to them average to less than this.</summary>
    private const double Surrounded = 0.5;

    private const int SamplesPerPiece = 63;

    private readonly List<Cavity> _found = [];

    /// <summary>The cavities of a plane domain whose boundary is known exactly.</summary>
    public Cavity[] Of(Outline outline, Corner[] corners)
    {
        Outline image = outline.Mapped(isotropic);
        List<Wall> walls = [];
        for (int loop = 0; loop < image.Loops.Length; loop++)
        {
            bool isRound = image.Loops[loop] is { IsHole: true, Arcs: [EllipticArc] };
            if (isRound)
            {
                _found.Add(Inside((EllipticArc)image.Loops[loop].Arcs[0]));
            }
            else
            {
                walls.AddRange(WallsOf(image.Loops[loop], loop));
            }
        }

        Ball[] balls = LargestBalls([.. walls]);
        foreach (int hole in walls.Select(wall => wall.Loop).Distinct().Where(loop => image.Loops[loop].IsHole))
        {
            // A hole needs one logarithm at least, whatever its corners supply.
            Add(balls.FirstOrDefault(ball => ball.Wall.Loop == hole));
        }

        Cavity[] holes = [.. _found];
        bool IsNearCorner(Wall wall)
        {
            Complex point = Plane.Of(isotropic.Undo(wall.Surface.Point));
            return Array.Exists(corners, corner =>
                corner.Angle > Math.PI && (point - corner.Point).Magnitude <= corner.Scale
            );
        }

        AddUnserved(balls.Where(ball => !(MeetAtCorner(ball.Wall, ball.Opposite, image) && IsNearCorner(ball.Wall))));

        foreach (Cavity hole in holes)
        {
            AddImages(Plane.Of(hole.Center), HoleNearWall * radius, image);
        }

        foreach (Corner corner in corners)
        {
            AddImages(isotropic.Apply(corner.Point), CornerNearWall * radius, image);
        }

        return InUserCoordinates();
    }

    /// <summary>The enclosed cavities of a domain in any dimension, from samples of its boundary.</summary>
    public Cavity[] Of(SurfacePoint[] rim)
    {
        Wall[] walls = [.. rim.Select(piece => new Wall(isotropic.Apply(piece), 0, 0))];
        AddUnserved(LargestBalls(walls).Where(ball => IsSurrounded(ball, walls)));
        return InUserCoordinates();
    }

    private static Cavity Inside(EllipticArc ellipse)
    {
        // With u and v as complex numbers, the half-axes are half the sum and the difference of |u ± iv|.
        Complex across = Complex.ImaginaryOne * ellipse.V;
        double mean = Math.Max((ellipse.U + across).Magnitude, (ellipse.U - across).Magnitude) / 2;
        bool isCircle = ellipse.Focus.Magnitude < 1e-6 * mean;
        return new Cavity(ellipse.Center.ToPoint(), mean, isCircle ? 0 : ellipse.Focus);
    }

    private static IEnumerable<Wall> WallsOf(Loop loop, int index)
    {
        int samples = Math.Clamp(32 * SamplesPerPiece / loop.Arcs.Length, 2, SamplesPerPiece) | 1;
        foreach ((int position, Arc arc) in loop.Arcs.Index())
        {
            for (int i = 0; i < samples; i++)
            {
                double t = (1 - double.CosPi((i + 0.5) / samples)) / 2;
                yield return new Wall(
                    new SurfacePoint(arc.At(t).ToPoint(), arc.Normal(t).ToPoint(), 0),
                    index,
                    position
                );
            }
        }
    }

    /// <summary>The terms of a corner take the place of the ever smaller balls between its sides.</summary>
    private static bool MeetAtCorner(Wall one, Wall other, Outline outline)
    {
        if (one.Loop != other.Loop)
        {
            return false;
        }

        Loop loop = outline.Loops[one.Loop];
        bool Turns(Wall before, Wall after) =>
            after.Arc == (before.Arc + 1) % loop.Arcs.Length && loop.AngleAt(after.Arc) > 1.01 * Math.PI;
        return one.Arc != other.Arc && (Turns(one, other) || Turns(other, one));
    }

    private static bool IsSurrounded(Ball ball, Wall[] walls)
    {
        double[] sum = new double[ball.Center.Length];
        int count = 0;
        foreach (Wall wall in walls)
        {
            if (Vectors.SquaredDistance(wall.Surface.Point, ball.Center) <= 9 * ball.Radius * ball.Radius)
            {
                sum = Vectors.Add(sum, 1, wall.Surface.Normal);
                count++;
            }
        }

        return count > 4 * sum.Length && Vectors.Norm(sum) < Surrounded * count;
    }

    /// <summary>For each wall, the largest ball outside that touches it there; from the largest down.</summary>
    private Ball[] LargestBalls(Wall[] walls)
    {
        // A wall that rises by less than this share of its distance is the same flat wall, rounded.
        const double Flat = 1e-6;
        List<Ball> balls = [];
        foreach (Wall wall in walls)
        {
            (double[] point, double[] normal, _) = wall.Surface;
            double level = Vectors.Dot(point, normal);
            double least = WidestBay * radius;
            Wall? opposite = null;
            foreach (Wall other in walls)
            {
                double height = Vectors.Dot(other.Surface.Point, normal) - level;
                double squared = height > 0 ? Vectors.SquaredDistance(other.Surface.Point, point) : 0;
                if (squared > 0 && squared < 2 * height * least && height * height > Flat * Flat * squared)
                {
                    least = squared / (2 * height);
                    opposite = other;
                }
            }

            if (opposite is not null)
            {
                balls.Add(new Ball(Vectors.Add(point, least, normal), least, wall, opposite));
            }
        }

        return [.. balls.OrderByDescending(ball => ball.Radius)];
    }

    private void AddUnserved(IEnumerable<Ball> balls)
    {
        int most = _found.Count + MostInBays;
        foreach (Ball ball in balls)
        {
            bool IsServedBy(Cavity cavity) =>
                cavity.Radius <= Serves * Serves * ball.Radius
                && Distance(cavity.Center, ball.Wall.Surface.Point) <= Serves * cavity.Radius;
            if (_found.Count < most && !_found.Exists(IsServedBy))
            {
                Add(ball);
            }
        }
    }

    /// <summary>
    /// A wall reflects a singularity, and polynomials resolve an image that is close behind it only slowly.
    /// </summary>
    private void AddImages(Complex source, double within, Outline outline)
    {
        foreach (Arc arc in outline.Arcs)
        {
            double t = arc.Nearest(source);
            double distance = Plane.Dot(arc.At(t) - source, arc.Normal(t));
            bool faces = distance > 0.99 * (arc.At(t) - source).Magnitude && distance > 1e3 * outline.Tolerance;
            if (!faces || distance > within)
            {
                continue;
            }

            Complex image = arc.At(t) + (distance * arc.Normal(t));
            double clearance = outline.DistanceTo(image);
            bool isNew = !_found.Exists(cavity => Distance(cavity.Center, image.ToPoint()) < cavity.Radius / 2);
            if (clearance > 0.99 * distance && isNew)
            {
                _found.Add(new Cavity(image.ToPoint(), clearance));
            }
        }
    }

    private static double Distance(double[] one, double[] other) => Math.Sqrt(Vectors.SquaredDistance(one, other));

    private void Add(Ball? ball)
    {
        if (ball is not null)
        {
            _found.Add(new Cavity(ball.Center, ball.Radius));
        }
    }

    private Cavity[] InUserCoordinates() =>
        [.. _found.Select(cavity => cavity with { Center = isotropic.Undo(cavity.Center) })];

    /// <summary>A sample of the boundary, with the positions of its loop and its arc if those are known.</summary>
    private sealed record Wall(SurfacePoint Surface, int Loop, int Arc);

    private sealed record Ball(double[] Center, double Radius, Wall Wall, Wall Opposite);
}
