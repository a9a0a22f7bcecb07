using System.Numerics;

namespace Mvga.Properties.Oracle;

/// <summary>A fraction in lowest terms.</summary>
internal sealed record Rational
{
    private Rational(BigInteger numerator, BigInteger denominator)
    {
        BigInteger common = BigInteger.GreatestCommonDivisor(numerator, denominator) * denominator.Sign;
        (Numerator, Denominator) = (numerator / common, denominator / common);
    }

    public BigInteger Numerator { get; }

    public BigInteger Denominator { get; }

    /// <summary>Exact, since every double is a fraction.</summary>
    public static implicit operator Rational(double value)
    {
        int shift = value == 0 ? 0 : Math.Max(0, 52 - Math.ILogB(value));
        return new Rational(new BigInteger(Math.ScaleB(value, shift)), BigInteger.One << shift);
    }

    public static Rational operator +(Rational a, Rational b) =>
        new((a.Numerator * b.Denominator) + (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator -(Rational a, Rational b) =>
        new((a.Numerator * b.Denominator) - (b.Numerator * a.Denominator), a.Denominator * b.Denominator);

    public static Rational operator *(Rational a, Rational b) =>
        new(a.Numerator * b.Numerator, a.Denominator * b.Denominator);

    public static Rational operator /(Rational a, Rational b) =>
        new(a.Numerator * b.Denominator, a.Denominator * b.Numerator);

    public static Rational Dot(IEnumerable<Rational> a, IEnumerable<Rational> b) =>
        a.Zip(b, (x, y) => x * y).Aggregate((Rational)0, (sum, term) => sum + term);

    public double ToDouble()
    {
        int shift = (int)(80 + Denominator.GetBitLength() - Numerator.GetBitLength());
        return Math.ScaleB((double)((Numerator << shift) / Denominator), -shift);
    }
}
