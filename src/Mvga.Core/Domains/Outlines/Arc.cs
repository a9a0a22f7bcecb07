using System.Numerics;

namespace Mvga.Outlines;

/// <summary>
/// A smooth curve in the plane, with a parameter from 0 to 1. In an outline, the shape lies to its left.
/// </summary>
internal abstract class Arc
{
    public Complex Start => At(0);

    public Complex End => At(1);

    /// <summary>Exact for a segment or a circle, and good to about four digits for an ellipse.</summary>
    public abstract double Length { get; }

    /// <summary>The integral of (x dy − y dx) / 2, about an origin. Around a loop these add up to its area.</summary>
    public abstract double AreaAbout(Complex origin);

    /// <summary>So many equal steps separate the turning points of a quadratic function along the arc.</summary>
    protected abstract int Steps { get; }

    public abstract Complex At(double t);

    /// <summary>The derivative of <see cref="At"/>.</summary>
    public abstract Complex Velocity(double t);

    /// <summary>The part between two parameters, which runs backward if they fall.</summary>
    public abstract Arc Part(double from, double to);

    public abstract Arc Mapped(AffineMap map);

    /// <summary>This arc and the next as one, or null if the next leaves this one's line or ellipse.</summary>
    public abstract Arc? JoinedWith(Arc next, double tolerance);

    public Arc Reversed() => Part(1, 0);

    /// <summary>The unit normal to the right, which points out of the shape.</summary>
    public Complex Normal(double t)
    {
        Complex tangent = Velocity(t).Unit();
        return new Complex(tangent.Imaginary + 0, 0 - tangent.Real);
    }

    /// <summary>The parameter of the nearest point.</summary>
    public virtual double Nearest(Complex point) =>
        TurningPoints(t => Plane.Dot(At(t) - point, Velocity(t))).MinBy(t => (At(t) - point).Magnitude);

    /// <summary>
    /// Whether the arc comes within a tiny distance of a point. Most points fail the first, cheap test.
    /// </summary>
    public bool Passes(Complex point, double tolerance) =>
        IsOnCurve(point, 2 * tolerance) && DistanceTo(point) <= tolerance;

    public double DistanceTo(Complex point) => (At(Nearest(point)) - point).Magnitude;

    /// <summary>The points among which the arc goes farthest in a direction, and farthest against it.</summary>
    public IEnumerable<Complex> Extremes(Complex direction) =>
        TurningPoints(t => Plane.Dot(direction, Velocity(t))).Select(At);

    /// <summary>
    /// The points at which the arcs cross or touch. Where they overlap, these are the ends of the overlap.
    /// </summary>
    public IEnumerable<Complex> Meetings(Arc other, double tolerance)
    {
        List<Complex> candidates = [Start, End, other.Start, other.End];
        double[] turns = [.. TurningPoints(t => Plane.Dot(other.LevelGradient(At(t)), Velocity(t)))];
        bool[] touches = Array.ConvertAll(turns, t => other.IsOnCurve(At(t), tolerance));
        bool IsBelow(double t) => other.Level(At(t)) < 0;

        // The other's level is monotone between its turning points, so each stretch crosses at most once.
        bool overlaps = Array.TrueForAll(touches, touch => touch);
        for (int i = 1; i < turns.Length && !overlaps; i++)
        {
            if (touches[i])
            {
                candidates.Add(At(turns[i]));
            }
            else if (!touches[i - 1] && IsBelow(turns[i - 1]) != IsBelow(turns[i]))
            {
                candidates.Add(At(Bisection.Between(turns[i - 1], turns[i], IsBelow)));
            }
        }

        return candidates.Where(point => Passes(point, tolerance) && other.Passes(point, tolerance));
    }

    /// <summary>A function that is zero on the whole line or ellipse, and changes sign across it.</summary>
    protected abstract double Level(Complex point);

    protected abstract Complex LevelGradient(Complex point);

    protected bool IsOnCurve(Complex point, double tolerance) =>
        Math.Abs(Level(point)) <= tolerance * LevelGradient(point).Magnitude;

    /// <summary>Both ends, and between them the parameters at which a slope changes sign.</summary>
    private IEnumerable<double> TurningPoints(Func<double, double> slope) =>
        [0, .. Bisection.Changes(Steps, t => slope(t) < 0), 1];
}
