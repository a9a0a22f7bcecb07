using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>
/// How many terms of each kind a trial space has. All grow together, in proportions that were measured.
/// </summary>
/// <param name="Level">Sets the number of singular terms.</param>
/// <param name="Degree">The total degree of the polynomials, or null for none.</param>
/// <param name="IsHarmonic">Whether all terms but those polynomials solve the equation without its source.</param>
internal sealed record Resolution(int Level, int? Degree, bool IsHarmonic)
{
    /// <summary>The highest k of the terms z⁻ᵏ of a cavity.</summary>
    public int PoleOrder => Math.Max(1, IsHarmonic ? Level : Level * 3 / 5);

    /// <summary>The highest power of z̄ beside those terms.</summary>
    public int Conjugates => IsHarmonic ? 0 : 1 + (Level / 8);

    /// <summary>
    /// The highest power of the distance among the terms of a corner. It is never whole, so rounding cannot tip it.
    /// </summary>
    public double CornerOrder => 1.1 + (Level * (IsHarmonic ? 0.4 : 0.2));

    /// <summary>The number of poles that crowd toward a corner.</summary>
    public int CornerPoles => (int)(Level * (IsHarmonic ? 0.3 : 0.15));

    /// <summary>The resolution of a level, with no more polynomials than the equation needs.</summary>
    public static Resolution At(int level, EquationScan equation, bool isHarmonic)
    {
        if (isHarmonic && !equation.HasSource)
        {
            return new Resolution(level, null, isHarmonic);
        }

        bool isQuadratic = isHarmonic && equation.HasConstantSource && equation.HasConstantCoefficients;
        return new Resolution(level, isQuadratic ? 2 : level, isHarmonic);
    }

    /// <summary>
    /// The degree of the harmonic polynomials. There are few of them in the plane, so it is higher there.
    /// </summary>
    public int HarmonicDegree(int dimension) => dimension == 2 ? 2 * Level : Level;

    public int HighestDegree(int dimension) => Math.Max(Degree ?? 0, IsHarmonic ? HarmonicDegree(dimension) : 0);

    public double PolynomialCount(int dimension) =>
        Degree is { } degree ? PolynomialSpace.SizeOf(dimension, degree) : 0;
}
