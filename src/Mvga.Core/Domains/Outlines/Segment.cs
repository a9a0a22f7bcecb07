using System.Numerics;

namespace Mvga.Outlines;

/// <summary>A straight arc.</summary>
internal sealed class Segment(Complex start, Complex end) : Arc
{
    private readonly Complex _step = end - start;

    public override double Length => _step.Magnitude;

    protected override int Steps => 1;

    /// <summary>The edges of the polygon with these vertices.</summary>
    public static Arc[] Around(Complex[] vertices) =>
        [.. vertices.Select((vertex, i) => new Segment(vertex, vertices[(i + 1) % vertices.Length]))];

    public override double AreaAbout(Complex origin) => Plane.Cross(start - origin, _step) / 2;

    /// <summary>
    /// Measured from the nearer end, so that both ends are exact, as is a coordinate that does not change.
    /// </summary>
    public override Complex At(double t) => t <= 0.5 ? start + (t * _step) : end - ((1 - t) * _step);

    public override Complex Velocity(double t) => _step;

    public override Arc Part(double from, double to) => new Segment(At(from), At(to));

    public override Arc Mapped(AffineMap map) => new Segment(map.Apply(start), map.Apply(end));

    public override Arc? JoinedWith(Arc next, double tolerance)
    {
        if (next is not Segment || Plane.Dot(_step, next.Velocity(0)) <= 0)
        {
            return null;
        }

        var joined = new Segment(start, next.End);
        return joined.IsOnCurve(end, tolerance) ? joined : null;
    }

    public override double Nearest(Complex point) => Math.Clamp(Plane.Dot(point - start, _step.Unit()) / Length, 0, 1);

    protected override double Level(Complex point) => Plane.Cross(_step, point - start);

    protected override Complex LevelGradient(Complex point) => Complex.ImaginaryOne * _step;
}
