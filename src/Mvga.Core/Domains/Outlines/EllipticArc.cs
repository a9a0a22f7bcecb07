using System.Numerics;

namespace Mvga.Outlines;

/// <summary>
/// The points center + u cos θ + v sin θ, as θ runs from a first angle through a sweep of either sign.
/// </summary>
internal sealed class EllipticArc(Complex center, Complex u, Complex v, double firstAngle, double sweep) : Arc
{
    public static EllipticArc UnitCircle { get; } = new(0, 1, Complex.ImaginaryOne, 0, Math.Tau);

    public Complex Center => center;

    public Complex U => u;

    public Complex V => v;

    /// <summary>The angle θ that is swept: ±2π for a whole ellipse.</summary>
    public double Sweep => sweep;

    /// <summary>From the centre to a focus; 0 for a circle.</summary>
    public Complex Focus => Complex.Sqrt((u * u) + (v * v));

    public override double Length =>
        Enumerable.Range(0, Steps).Average(step => Velocity((step + 0.5) / Steps).Magnitude);

    protected override int Steps => 64;

    public override double AreaAbout(Complex origin) =>
        (Plane.Cross(center - origin, End - Start) + (Plane.Cross(u, v) * sweep)) / 2;

    public override Complex At(double t)
    {
        (double sine, double cosine) = Math.SinCos(firstAngle + (t * sweep));
        return center + ((cosine * u) + (sine * v));
    }

    public override Complex Velocity(double t)
    {
        (double sine, double cosine) = Math.SinCos(firstAngle + (t * sweep));
        return sweep * ((cosine * v) - (sine * u));
    }

    public override Arc Part(double from, double to) =>
        new EllipticArc(center, u, v, firstAngle + (from * sweep), (to - from) * sweep);

    public override Arc Mapped(AffineMap map) =>
        new EllipticArc(map.Apply(center), map.ApplyLinear(u), map.ApplyLinear(v), firstAngle, sweep);

    public override Arc? JoinedWith(Arc next, double tolerance)
    {
        // Five points determine a conic.
        bool continues =
            next is EllipticArc
            && Plane.Dot(Velocity(1), next.Velocity(0)) > 0
            && Enumerable.Range(0, 5).All(i => IsOnCurve(next.At(i / 5.0), tolerance));
        if (!continues)
        {
            return null;
        }

        double further = Math.CopySign(((EllipticArc)next).Sweep, sweep);
        return new EllipticArc(center, u, v, firstAngle, sweep + further);
    }

    protected override double Level(Complex point)
    {
        Complex round = OnUnitCircle(point);
        return Plane.Dot(round, round) - 1;
    }

    protected override Complex LevelGradient(Complex point)
    {
        Complex round = OnUnitCircle(point);
        return 2 * Complex.ImaginaryOne * ((round.Imaginary * u) - (round.Real * v)) / Plane.Cross(u, v);
    }

    /// <summary>The point in the coordinates in which the ellipse is the unit circle.</summary>
    private Complex OnUnitCircle(Complex point) =>
        new Complex(Plane.Cross(point - center, v), Plane.Cross(u, point - center)) / Plane.Cross(u, v);
}
