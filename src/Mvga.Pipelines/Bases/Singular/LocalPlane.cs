using System.Numerics;

namespace Mvga.Bases.Singular;

/// <summary>
/// The complex coordinate z = PerX (x − x₀) + PerY (y − y₀) about a feature. It is chosen so that the principal part
/// of the equation is the Laplacian in z.
/// </summary>
internal readonly record struct LocalPlane(Complex Origin, Complex PerX, Complex PerY)
{
    /// <summary>The coordinate of a point.</summary>
    public Complex Of(Complex point) => OfVector(point - Origin);

    public Complex OfVector(Complex vector) => (vector.Real * PerX) + (vector.Imaginary * PerY);

    /// <summary>The point that has a coordinate.</summary>
    public Complex PointAt(Complex z)
    {
        double determinant = (Complex.Conjugate(PerX) * PerY).Imaginary;
        double x = (Complex.Conjugate(z) * PerY).Imaginary;
        double y = (Complex.Conjugate(PerX) * z).Imaginary;
        return Origin + (new Complex(x, y) / determinant);
    }

    /// <summary>The coordinate, turned and scaled, that is 1 where this one is <paramref name="unit"/>.</summary>
    public LocalPlane InUnitsOf(Complex unit) => new(Origin, PerX / unit, PerY / unit);
}
