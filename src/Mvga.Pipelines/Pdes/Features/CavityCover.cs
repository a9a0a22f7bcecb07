using System.Numerics;
using Mvga.Outlines;
using Plane = Mvga.Outlines.Plane;

namespace Mvga.Pdes.Features;

/// <summary>
/// Covers the holes and bays of a domain with a few balls. The solution continues across each wall, and the
/// continuations from facing walls disagree midway between them. So the candidates are the medial balls of the outside.
/// </summary>
/// <param name="isotropic">To the coordinates in which the equation is isotropic, where all the work is done.</param>
/// <param name="radius">The size of the domain there.</param>
/// <param name="cancellation">Ends the search.</param>
internal sealed class CavityCover(AffineMap isotropic, double radius, CancellationToken cancellation)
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

    /// <summary>A hole is a slot if its largest balls lie along a line that is this many of their radii long.</summary>
    private const double SlotLength = 4;

    /// <summary>Lengths that agree to this share are the same, up to the sampling of the walls.</summary>
    private const double Alike = 0.9;

    /// <summary>About the most samples of the boundary, unless it has so many arcs that each gets three.</summary>
    private const int Walls = 4000;

    private const int WallsPerArc = 127;

    private readonly List<Cavity> _found = [];

    /// <summary>The cavities of a plane domain whose boundary is known exactly.</summary>
    /// <param name="outline">The boundary.</param>
    /// <param name="corners">Its corners.</param>
    /// <param name="details">Points just outside, behind details that are much smaller than the domain.</param>
    public Cavity[] Of(Outline outline, Corner[] corners, IEnumerable<Complex> details)
    {
        Outline image = outline.Mapped(isotropic);
        int samples = Math.Clamp(Walls / image.Arcs.Length, 3, WallsPerArc) | 1;
        List<MedialBall> inHoles = [];
        List<Wall> walls = [];
        foreach ((int index, Loop loop) in image.Loops.Index())
        {
            if (loop is { IsHole: true, Arcs: [EllipticArc ellipse] })
            {
                _found.Add(Inside(ellipse));
            }
            else if (loop.IsHole)
            {
                // A hole needs one logarithm at least, whatever its corners supply.
                MedialBall[] own = MedialBall.Of([.. WallsOf(loop, index, samples)], WidestBay * radius, cancellation);
                _found.AddRange(own.Length > 0 ? [Largest(own, image)] : []);
                inHoles.AddRange(own);
            }
            else
            {
                walls.AddRange(WallsOf(loop, index, samples));
            }
        }

        IEnumerable<MedialBall> balls = MedialBall
            .Of([.. walls], WidestBay * radius, cancellation)
            .Concat(inHoles)
            .OrderByDescending(ball => ball.Radius);
        Cavity[] holes = _found.Count <= MostInBays ? [.. _found] : [];

        AddUnserved(balls.Where(ball => !IsInCorner(ball, corners, image)));
        foreach (Cavity hole in holes)
        {
            AddImages(Plane.Of(hole.Center), HoleNearWall * radius, image);
        }

        foreach (Corner corner in corners)
        {
            AddImages(isotropic.Apply(corner.Point), CornerNearWall * radius, image);
        }

        foreach (Complex detail in details.Select(point => isotropic.Apply(point)))
        {
            AddIfNew(detail, image.DistanceTo(detail));
        }

        return InUserCoordinates();
    }

    /// <summary>
    /// From samples of the boundary: the holes and bays of a plane domain, and the cavities of a solid.
    /// </summary>
    public Cavity[] Of(SurfacePoint[] rim, bool hasBays)
    {
        Wall[] walls = Array.ConvertAll(rim, piece => new Wall(isotropic.Apply(piece)));
        AddUnserved(
            MedialBall.Of(walls, WidestBay * radius, cancellation).Where(ball => hasBays || ball.IsSurroundedBy(walls))
        );
        return InUserCoordinates();
    }

    private static Cavity Inside(EllipticArc ellipse)
    {
        // With u and v as complex numbers, the half-axes are half the sum and the difference of |u ± iv|.
        // The focus is a square root, so that of a circle is far larger than rounding.
        Complex across = Complex.ImaginaryOne * ellipse.V;
        double mean = Math.Max((ellipse.U + across).Magnitude, (ellipse.U - across).Magnitude) / 2;
        bool isCircle = ellipse.Focus.Magnitude < 1e-6 * mean;
        return new Cavity(ellipse.Center.ToPoint(), mean, isCircle ? 0 : ellipse.Focus);
    }

    /// <summary>
    /// The largest ball of a hole; or for a slot, a thin ellipse whose foci are the ends of its middle line.
    /// </summary>
    private static Cavity Largest(MedialBall[] balls, Outline outline)
    {
        double half = balls[0].Radius;
        Complex[] centers = [.. balls.Where(ball => ball.Radius > Alike * half).Select(ball => Plane.Of(ball.Center))];
        Complex one = centers.MaxBy(center => (center - centers[0]).Magnitude);
        Complex other = centers.MaxBy(center => (center - one).Magnitude);
        var middle = new Segment(one, other);
        int steps = (int)Math.Min(middle.Length / half, Walls);
        bool IsClearAt(int step) => outline.DistanceTo(middle.At((double)step / steps)) > Alike * Alike * half;
        if (steps < SlotLength || !Enumerable.Range(0, steps).All(IsClearAt))
        {
            return new Cavity(balls[0].Center, half);
        }

        Complex focus = (other - one) / 2;
        return new Cavity(middle.At(0.5).ToPoint(), (double.Hypot(focus.Magnitude, half) + half) / 2, focus);
    }

    /// <summary>An odd number of samples on each arc, which crowd toward its ends.</summary>
    private static IEnumerable<Wall> WallsOf(Loop loop, int index, int samples)
    {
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

    private static bool IsServed(MedialBall ball, Cavity cavity)
    {
        if (cavity.Focus != Complex.Zero)
        {
            // The ends of a slot keep balls of their own.
            Complex offset = (Plane.Of(ball.Center) - Plane.Of(cavity.Center)) / cavity.Focus.Unit();
            return Math.Abs(offset.Real) < cavity.Focus.Magnitude - (ball.Radius / 4)
                && Math.Abs(offset.Imaginary) < ball.Radius / 2;
        }

        // A large ball says little of a much tighter curve that it passes near.
        return cavity.Radius <= Serves * Serves * ball.Radius
            && Distance(cavity.Center, ball.Wall.Surface.Point) <= Serves * cavity.Radius;
    }

    private static double Distance(double[] one, double[] other) => Math.Sqrt(Vectors.SquaredDistance(one, other));

    /// <summary>
    /// Within its scale, the terms of a corner take the place of the ever smaller balls between its sides.
    /// </summary>
    private bool IsInCorner(MedialBall ball, Corner[] corners, Outline outline)
    {
        Loop loop = outline.Loops[ball.Wall.Loop];
        bool IsReentrant(Wall before, Wall after) =>
            after.Arc == (before.Arc + 1) % loop.Arcs.Length && loop.AngleAt(after.Arc) > 1.01 * Math.PI;

        Complex point = Plane.Of(isotropic.Undo(ball.Wall.Surface.Point));
        return ball.Wall.Loop == ball.Opposite.Loop
            && ball.Wall.Arc != ball.Opposite.Arc
            && (IsReentrant(ball.Wall, ball.Opposite) || IsReentrant(ball.Opposite, ball.Wall))
            && Array.Exists(corners, corner =>
                corner.Angle > Math.PI && (point - corner.Point).Magnitude <= corner.Scale
            );
    }

    private void AddUnserved(IEnumerable<MedialBall> balls)
    {
        int most = _found.Count + MostInBays;
        foreach (MedialBall ball in balls)
        {
            if (_found.Count < most && !_found.Exists(cavity => IsServed(ball, cavity)))
            {
                _found.Add(new Cavity(ball.Center, ball.Radius));
            }
        }
    }

    /// <summary>
    /// A wall reflects a singularity, and polynomials resolve an image that is close behind it only slowly.
    /// </summary>
    private void AddImages(Complex source, double within, Outline outline)
    {
        const double Square = 0.99;
        cancellation.ThrowIfCancellationRequested();
        foreach (Arc arc in outline.Arcs)
        {
            double t = arc.Nearest(source);
            Complex toWall = arc.At(t) - source;
            double distance = Plane.Dot(toWall, arc.Normal(t));
            bool faces = distance > Square * toWall.Magnitude && distance > BoundaryPiece.Margin * arc.Length;
            Complex image = arc.At(t) + (distance * arc.Normal(t));
            if (faces && distance <= within && outline.DistanceTo(image) > Square * distance)
            {
                AddIfNew(image, distance);
            }
        }
    }

    private void AddIfNew(Complex center, double clearance)
    {
        bool IsSame(Cavity cavity) =>
            Distance(cavity.Center, center.ToPoint()) < Math.Min(cavity.Radius, 2 * clearance) / 2;
        if (!_found.Exists(IsSame))
        {
            _found.Add(new Cavity(center.ToPoint(), clearance));
        }
    }

    private Cavity[] InUserCoordinates() =>
        [.. _found.Select(cavity => cavity with { Center = isotropic.Undo(cavity.Center) })];
}
