namespace Mvga.Expansions;

/// <summary>Orthogonal polynomials on [−1, 1] that start with the constant 1.</summary>
/// <param name="Zeros">The zeros of the polynomial of a degree.</param>
/// <param name="Values">The values at a point of all polynomials up to a degree.</param>
internal sealed record AxisBasis(Func<int, double[]> Zeros, Func<double, int, double[]> Values)
{
    /// <summary>Each lies between −1 and 1, so coefficients bound values.</summary>
    public static AxisBasis Chebyshev { get; } = new(ChebyshevZeros, ChebyshevValues);

    /// <summary>Orthonormal for a uniform input, so coefficients give means and variances.</summary>
    public static AxisBasis Legendre { get; } = new(degree => GaussRule.Of(degree).Points, LegendreValues);

    private static double[] ChebyshevZeros(int degree) =>
        [.. Enumerable.Range(0, degree).Select(i => double.SinPi(((2 * i) + 1.0 - degree) / (2 * degree)))];

    private static double[] ChebyshevValues(double t, int degree)
    {
        double[] values = new double[degree + 1];
        values[0] = 1;
        for (int k = 1; k <= degree; k++)
        {
            values[k] = k == 1 ? t : (2 * t * values[k - 1]) - values[k - 2];
        }

        return values;
    }

    private static double[] LegendreValues(double t, int degree)
    {
        static double Coupling(int k) => k / Math.Sqrt((4.0 * k * k) - 1);

        double[] values = new double[degree + 1];
        values[0] = 1;
        for (int k = 1; k <= degree; k++)
        {
            double earlier = k == 1 ? 0 : Coupling(k - 1) * values[k - 2];
            values[k] = ((t * values[k - 1]) - earlier) / Coupling(k);
        }

        return values;
    }
}
