using System.Numerics;

namespace Mvga.Bases.Singular;

/// <summary>
/// The terms about a point outside the domain, in a hole or a bay: ζ⁻ᵏ z̄ʲ, and log |ζ| times polynomials. For a round
/// hole ζ is z. For an elliptic one z = ζ + f²/4ζ, which makes the hole round and is singular only between its foci ±f.
/// </summary>
/// <param name="plane">The coordinate, about the centre, in which |ζ| is about 1 on the wall.</param>
/// <param name="focus">The focus f.</param>
/// <param name="orders">For each j, the highest k.</param>
/// <param name="logDegree">The degree of the polynomials beside the logarithm.</param>
internal sealed class HoleFamily(LocalPlane plane, Complex focus, int[] orders, int logDegree)
    : PlaneFamily(plane, logDegree + 1 + orders.Max(), TermsOf(orders, logDegree))
{
    public Complex Focus => focus;

    public IReadOnlyList<int> Orders => orders;

    public int LogDegree => logDegree;

    /// <summary>The functions are zⁱ log ζ for i from 0, and then ζ⁻ᵏ for k from 1.</summary>
    protected override void Expand(Complex z, int length, Span<Complex> functions)
    {
        // The centre is outside the domain, but a grid may pass through it. A point beside it stands in.
        const double BesideCenter = 0.01;
        if (z == Complex.Zero)
        {
            z = BesideCenter;
        }

        Span<Complex> variable = stackalloc Complex[length];
        Span<Complex> logarithm = functions[..length];
        Series.Variable(z, variable);
        WriteLogarithm(variable, logarithm);
        for (int i = 1; i <= logDegree; i++)
        {
            Series.Multiply(variable, functions[((i - 1) * length)..], functions.Slice(i * length, length));
        }

        Span<Complex> powers = functions[((logDegree + 1) * length)..];
        Series.Power(logarithm, -1, powers[..length]);
        for (int next = length; next < powers.Length; next += length)
        {
            Series.Multiply(powers, powers[(next - length)..], powers.Slice(next, length));
        }
    }

    private static IEnumerable<PlaneTerm> TermsOf(int[] orders, int logDegree)
    {
        for (int j = 0; 2 * j <= logDegree; j++)
        {
            for (int i = j; i + j <= logDegree; i++)
            {
                ComplexParts parts = i == j ? ComplexParts.Real : ComplexParts.Both;
                yield return new PlaneTerm(new PlaneProduct(i, j), parts, Mirror: new PlaneProduct(j, i));
            }
        }

        for (int j = 0; j < orders.Length; j++)
        {
            for (int k = 1; k <= orders[j]; k++)
            {
                yield return new PlaneTerm(new PlaneProduct(logDegree + k, j), ComplexParts.Both);
            }
        }
    }

    /// <summary>log ζ, where ζ = (z + √(z − f) √(z + f)) / 2.</summary>
    private void WriteLogarithm(ReadOnlySpan<Complex> variable, Span<Complex> logarithm)
    {
        Span<Complex> zeta = stackalloc Complex[variable.Length];
        variable.CopyTo(zeta);
        if (focus != Complex.Zero)
        {
            Span<Complex> square = stackalloc Complex[variable.Length];
            Series.Multiply(variable, variable, square);
            square[0] = (variable[0] - focus) * (variable[0] + focus);
            Series.Log(square, logarithm);
            Series.Power(logarithm, 0.5, zeta);

            // Of the two roots, the one that points the way of z has its cut between the foci.
            double sign = (zeta[0] * Complex.Conjugate(variable[0])).Real < 0 ? -1 : 1;
            for (int n = 0; n < zeta.Length; n++)
            {
                zeta[n] = (variable[n] + (sign * zeta[n])) / 2;
            }
        }

        Series.Log(zeta, logarithm);
    }
}
