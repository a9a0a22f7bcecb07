using System.Numerics;
using System.Runtime.CompilerServices;

namespace Mvga.Bases.Singular;

/// <summary>
/// The harmonic polynomials of the plane up to a degree: parts of polynomials in z, which Vandermonde with Arnoldi
/// makes orthonormal on the boundary. There are only 2n + 1 of them, so the degree can reach the hundreds.
/// </summary>
/// <param name="plane">The coordinate.</param>
/// <param name="steps">The columns of the Hessenberg matrix: z qₖ = Σᵢ steps[k][i] qᵢ, for i up to k + 1.</param>
internal sealed class HarmonicFamily(LocalPlane plane, Complex[][] steps)
    : PlaneFamily(plane, steps.Length + 1, TermsUpTo(steps.Length))
{
    public IReadOnlyList<Complex[]> Steps => steps;

    /// <summary>Runs the Arnoldi process on points that outnumber the degree.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static HarmonicFamily On(LocalPlane plane, IEnumerable<Complex> points, int degree)
    {
        Complex[] z = [.. points.Select(plane.Of)];
        List<Complex[]> members = [Array.ConvertAll(z, _ => Complex.One)];
        var steps = new Complex[degree][];
        for (int k = 0; k < degree; k++)
        {
            Complex[] candidate = [.. z.Zip(members[k], Complex.Multiply)];
            steps[k] = new Complex[k + 2];
            for (int i = 0; i <= k; i++)
            {
                Complex[] member = members[i];
                Complex component = MeanProduct(member, candidate);
                for (int node = 0; node < z.Length; node++)
                {
                    candidate[node] -= component * member[node];
                }

                steps[k][i] = component;
            }

            double norm = Math.Sqrt(MeanProduct(candidate, candidate).Real);
            steps[k][k + 1] = norm;
            members.Add(Array.ConvertAll(candidate, value => value / norm));
        }

        return new HarmonicFamily(plane, steps);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Expand(Complex z, int length, Span<Complex> functions)
    {
        functions[..length].Clear();
        functions[0] = 1;
        for (int k = 0; k < steps.Length; k++)
        {
            Complex[] step = steps[k];
            for (int n = 0; n < length; n++)
            {
                Complex lower = n == 0 ? 0 : functions[(k * length) + n - 1];
                Complex sum = (z * functions[(k * length) + n]) + lower;
                for (int i = 0; i <= k; i++)
                {
                    sum -= step[i] * functions[(i * length) + n];
                }

                functions[((k + 1) * length) + n] = sum / step[k + 1].Real;
            }
        }
    }

    private static IEnumerable<PlaneTerm> TermsUpTo(int degree) =>
        Enumerable
            .Range(0, degree + 1)
            .Select(k => new PlaneTerm(new PlaneProduct(k, 0), k == 0 ? ComplexParts.Real : ComplexParts.Both));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Complex MeanProduct(Complex[] left, Complex[] right)
    {
        Complex sum = 0;
        for (int node = 0; node < left.Length; node++)
        {
            sum += Complex.Conjugate(left[node]) * right[node];
        }

        return sum / left.Length;
    }
}
