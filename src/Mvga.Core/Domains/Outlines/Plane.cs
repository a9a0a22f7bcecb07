using System.Numerics;

namespace Mvga.Outlines;

/// <summary>Points and vectors of the plane as complex numbers x + iy.</summary>
internal static class Plane
{
    public static Complex Of(double[] point) => new(point[0], point[1]);

    public static double[] ToPoint(this Complex z) => [z.Real, z.Imaginary];

    public static double Dot(Complex left, Complex right) =>
        (left.Real * right.Real) + (left.Imaginary * right.Imaginary);

    /// <summary>Positive if the second vector points to the left of the first.</summary>
    public static double Cross(Complex left, Complex right) =>
        (left.Real * right.Imaginary) - (left.Imaginary * right.Real);

    /// <summary>The angle from one direction to another, anticlockwise, between −π and π.</summary>
    public static double Turn(Complex from, Complex to) => Math.Atan2(Cross(from, to), Dot(from, to));

    public static Complex Unit(this Complex vector) => vector / vector.Magnitude;

    public static Complex Apply(this AffineMap map, Complex point) => Of(map.Apply(point.ToPoint()));

    public static Complex ApplyLinear(this AffineMap map, Complex vector) => Of(map.ApplyLinear(vector.ToPoint()));

    /// <summary>Whether a map of the plane exchanges left and right.</summary>
    public static bool Mirrors(this AffineMap map) => Cross(Of(map.Matrix[0]), Of(map.Matrix[1])) < 0;
}
