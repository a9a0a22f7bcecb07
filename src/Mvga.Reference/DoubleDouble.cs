using System.Runtime.CompilerServices;

namespace Mvga;

/// <summary>A number of about 32 digits: the unrounded sum of two doubles.</summary>
/// <param name="High">The number, rounded.</param>
/// <param name="Low">What that rounding leaves over.</param>
public readonly record struct DoubleDouble(double High, double Low);

/// <summary>Dekker's arithmetic on pairs of doubles, which needs no fused multiply-add.</summary>
internal sealed class DoubleDoubles : NumberKind<DoubleDouble>
{
    public override int Digits => 32;

    public override DoubleDouble From(double x) => new(x, 0);

    public override double ToDouble(DoubleDouble x) => x.High;

    public override DoubleDouble MultiplyAdd(DoubleDouble a, DoubleDouble b, DoubleDouble c)
    {
        DoubleDouble product = ExactProduct(a.High, b.High);
        DoubleDouble sum = ExactSum(product.High, c.High);
        double small = product.Low + (a.High * b.Low) + (a.Low * b.High);
        return ExactSum(sum.High, sum.Low + (small + c.Low));
    }

    // A quotient or a root in doubles, and then one step of Newton's method.
    public override DoubleDouble Divide(DoubleDouble a, DoubleDouble b)
    {
        double quotient = a.High / b.High;
        return ExactSum(quotient, MultiplyAdd(From(-quotient), b, a).High / b.High);
    }

    public override DoubleDouble Sqrt(DoubleDouble x)
    {
        double root = Math.Sqrt(x.High);
        return ExactSum(root, MultiplyAdd(From(-root), From(root), x).High / (2 * root));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble ExactSum(double a, double b)
    {
        double sum = a + b;
        double partOfB = sum - a;
        return new DoubleDouble(sum, a - (sum - partOfB) + (b - partOfB));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble ExactProduct(double a, double b)
    {
        double product = a * b;
        (double a1, double a2) = Halves(a);
        (double b1, double b2) = Halves(b);
        return new DoubleDouble(product, (a1 * b1) - product + (a1 * b2) + (a2 * b1) + (a2 * b2));
    }

    /// <summary>Two parts of 26 bits each, whose products are exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static DoubleDouble Halves(double x)
    {
        double spread = ((1 << 27) + 1) * x;
        double high = spread - (spread - x);
        return new DoubleDouble(high, x - high);
    }
}
