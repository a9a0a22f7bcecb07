using MathNet.Numerics;

namespace Mvga.Stages.Solve;

/// <summary>Student's t distribution, on both sides at once, at any confidence and any degrees of freedom.</summary>
internal static class StudentT
{
    /// <summary>Beyond this, Fisher's expansion has more digits than the incomplete beta function.</summary>
    private const double ManyDegrees = 5000;

    /// <summary>Below this confidence, the quantile is proportional to it.</summary>
    private const double Linear = 1e-9;

    /// <summary>Enough to narrow the logarithm of any bracket down to rounding.</summary>
    private const int Bisections = 64;

    /// <summary>The t for which |T| ≤ t has this probability. The degrees of freedom may be infinite.</summary>
    public static double Quantile(double confidence, double freedom)
    {
        if (confidence < Linear)
        {
            return Quantile(Linear, freedom) * (confidence / Linear);
        }

        // Of the two probabilities, only the smaller is known to all its digits.
        bool isCentral = confidence < 0.5;
        double tail = 1 - confidence;
        double normal =
            Math.Sqrt(2) * (isCentral ? SpecialFunctions.ErfInv(confidence) : SpecialFunctions.ErfcInv(tail));
        if (freedom > ManyDegrees)
        {
            return FisherExpansion(normal, freedom);
        }

        // The quantile lies between the normal one and Cauchy's, which is below this.
        double low = normal;
        double high = 1 / tail;
        for (int step = 0; step < Bisections; step++)
        {
            double t = Math.Sqrt(low * high);
            bool isTooSmall = isCentral ? Central(t, freedom) < confidence : Tail(t, freedom) > tail;
            (low, high) = isTooSmall ? (t, high) : (low, t);
        }

        return high;
    }

    /// <summary>
    /// The probability that |T| exceeds t. With very many degrees of freedom it errs on the high side.
    /// </summary>
    public static double Tail(double t, double freedom)
    {
        double degrees = Math.Min(freedom, ManyDegrees);
        return SpecialFunctions.BetaRegularized(degrees / 2, 0.5, degrees / (degrees + (t * t)));
    }

    private static double Central(double t, double freedom) =>
        SpecialFunctions.BetaRegularized(0.5, freedom / 2, t * t / (freedom + (t * t)));

    /// <summary>The series in 1/ν around the normal quantile z, to its fourth power.</summary>
    private static double FisherExpansion(double z, double freedom)
    {
        double first = Polynomial.Evaluate(z * z, 1, 1) / 4;
        double second = Polynomial.Evaluate(z * z, 3, 16, 5) / 96;
        double third = Polynomial.Evaluate(z * z, -15, 17, 19, 3) / 384;
        double fourth = Polynomial.Evaluate(z * z, -945, -1920, 1482, 776, 79) / 92160;
        return z * Polynomial.Evaluate(1 / freedom, 1, first, second, third, fourth);
    }
}
