using System.Numerics;

namespace Mvga.Bases.Singular;

/// <summary>
/// The terms of a corner, or of a change of condition: powers and logarithms of w = z / (1 + κz), and simple poles.
/// The domain lies about the positive real axis of z. The poles and the cut lie on the negative axis, and the cut
/// ends at −1/κ, before it could meet the domain again.
/// </summary>
/// <param name="plane">The coordinate, about the corner.</param>
/// <param name="bend">κ, which is 0 for a cut without an end.</param>
/// <param name="powers">The powers of w.</param>
/// <param name="poles">The distance of each pole from the corner.</param>
/// <param name="poleConjugates">The highest power of z̄ beside a pole.</param>
internal sealed class CornerFamily(
    LocalPlane plane,
    double bend,
    CornerPower[] powers,
    double[] poles,
    int poleConjugates
) : PlaneFamily(plane, powers.Length + poles.Length, TermsOf(powers, poles.Length, poleConjugates))
{
    /// <summary>
    /// A point this near the corner, as a share of its coordinates, is the corner rounded in another way.
    /// </summary>
    private const double Rounding = 1e-15;

    private readonly double _atCorner =
        Rounding * (1 + (plane.Origin.Magnitude * Math.Max(plane.PerX.Magnitude, plane.PerY.Magnitude)));

    public double Bend => bend;

    public IReadOnlyList<CornerPower> Powers => powers;

    public IReadOnlyList<double> Poles => poles;

    public int PoleConjugates => poleConjugates;

    protected override void Expand(Complex z, int length, Span<Complex> functions)
    {
        // At the corner each power tends to 0, and the angle of a jump takes its middle value, which is 0 too.
        // So does every derivative that has a limit; one that has none is left out.
        functions.Clear();
        if (z.Magnitude > _atCorner && 1 + (bend * z) != Complex.Zero)
        {
            ExpandPowers(z, length, functions);
        }

        for (int i = 0; i < poles.Length; i++)
        {
            Series.Reciprocal(z + poles[i], functions.Slice((powers.Length + i) * length, length));
        }
    }

    private static IEnumerable<PlaneTerm> TermsOf(CornerPower[] powers, int poleCount, int poleConjugates)
    {
        foreach ((int index, CornerPower power) in powers.Index())
        {
            for (int j = power.FirstConjugate; j <= power.LastConjugate; j++)
            {
                // The real part of log w is unbounded.
                ComplexParts parts = power.Exponent == 0 && j == 0 ? ComplexParts.Imaginary : ComplexParts.Both;
                yield return new PlaneTerm(new PlaneProduct(index, j), parts);
            }
        }

        for (int pole = 0; pole < poleCount; pole++)
        {
            for (int j = 0; j <= poleConjugates; j++)
            {
                yield return new PlaneTerm(new PlaneProduct(powers.Length + pole, j), ComplexParts.Both);
            }
        }
    }

    private void ExpandPowers(Complex z, int length, Span<Complex> functions)
    {
        Span<Complex> scratch = stackalloc Complex[length];
        Span<Complex> logarithm = stackalloc Complex[length];

        // Beyond its value, the series of w is that of −1 / κ(1 + κz).
        Complex reciprocal = Complex.Reciprocal(1 + (bend * z));
        scratch[0] = z * reciprocal;
        for (int n = 1; n < length; n++)
        {
            scratch[n] = n == 1 ? reciprocal * reciprocal : -bend * reciprocal * scratch[n - 1];
        }

        Series.Log(scratch, logarithm);
        for (int i = 0; i < powers.Length; i++)
        {
            Span<Complex> function = functions.Slice(i * length, length);
            Series.Power(logarithm, powers[i].Exponent, function);
            for (int factor = 0; factor < powers[i].Logarithms; factor++)
            {
                function.CopyTo(scratch);
                Series.Multiply(scratch, logarithm, function);
            }
        }
    }
}
