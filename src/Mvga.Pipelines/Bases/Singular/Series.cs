using System.Numerics;

namespace Mvga.Bases.Singular;

/// <summary>Truncated Taylor series in one complex variable. A result never shares memory with an argument.</summary>
internal static class Series
{
    /// <summary>The series of the variable itself at a point.</summary>
    public static void Variable(Complex z, Span<Complex> result)
    {
        result.Clear();
        result[0] = z;
        if (result.Length > 1)
        {
            result[1] = 1;
        }
    }

    public static void Multiply(ReadOnlySpan<Complex> left, ReadOnlySpan<Complex> right, Span<Complex> result)
    {
        for (int n = 0; n < result.Length; n++)
        {
            Complex sum = left[0] * right[n];
            for (int k = 1; k <= n; k++)
            {
                sum += left[k] * right[n - k];
            }

            result[n] = sum;
        }
    }

    /// <summary>The series of 1/z at a point.</summary>
    public static void Reciprocal(Complex z, Span<Complex> result)
    {
        result[0] = Complex.Reciprocal(z);
        for (int n = 1; n < result.Length; n++)
        {
            result[n] = -result[n - 1] * result[0];
        }
    }

    /// <summary>The principal logarithm, from f (log f)′ = f′.</summary>
    public static void Log(ReadOnlySpan<Complex> series, Span<Complex> result)
    {
        result[0] = Complex.Log(series[0]);
        for (int n = 1; n < result.Length; n++)
        {
            Complex sum = n * series[n];
            for (int k = 1; k < n; k++)
            {
                sum -= k * result[k] * series[n - k];
            }

            result[n] = sum / (n * series[0]);
        }
    }

    /// <summary>A power of the function whose logarithm is given, from (fᵝ)′ = β fᵝ (log f)′.</summary>
    public static void Power(ReadOnlySpan<Complex> logarithm, double exponent, Span<Complex> result)
    {
        result[0] = Complex.Exp(exponent * logarithm[0]);
        for (int n = 1; n < result.Length; n++)
        {
            Complex sum = 0;
            for (int k = 1; k <= n; k++)
            {
                sum += k * logarithm[k] * result[n - k];
            }

            result[n] = sum * (exponent / n);
        }
    }
}
