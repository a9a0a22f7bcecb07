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

    /// <summary>
    /// The number of poles at a corner whose exponents are not known. More could come no nearer to it.
    /// </summary>
    public int LightningPoles => Math.Min(Level, 48);

    /// <summary>The number of charges outside a curve.</summary>
    public int Charges => IsHarmonic ? 10 * Level : 0;

    /// <summary>The resolution of a plan in one region, with no more polynomials than its equation needs.</summary>
    public static Resolution Of(Plan plan, Region region)
    {
        if (!plan.IsHarmonic || !region.IsPoisson)
        {
            return new Resolution(plan.Level, plan.Degree ?? plan.Level, IsHarmonic: false);
        }

        int? degree = region.Equation switch
        {
            { HasSource: false } => null,
            { HasConstantSource: true, HasConstantCoefficients: true } => 2,
            _ => plan.Degree ?? plan.Level,
        };
        return new Resolution(plan.Level, degree, IsHarmonic: true);
    }

    /// <summary>
    /// The degree of the harmonic polynomials. There are few of them in the plane, so it is higher there.
    /// </summary>
    public int HarmonicDegree(int dimension) => dimension == 2 ? 2 * Level : Level;

    public int HighestDegree(int dimension) => Math.Max(Degree ?? 0, IsHarmonic ? HarmonicDegree(dimension) : 0);

    public double PolynomialCount(int dimension) =>
        Degree is { } degree ? PolynomialSpace.SizeOf(dimension, degree) : 0;
}
