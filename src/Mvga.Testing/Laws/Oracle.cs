using PeterO.Numbers;

namespace Mvga.Testing;

/// <summary><see cref="ReferencePipeline"/> with any number of digits, in the binary numbers of PeterO.Numbers.</summary>
/// <remarks>It is some hundred times slower than <see cref="Laws.Reference"/>, which has 32 digits.</remarks>
public static class Oracle
{
    private const int LeastDigits = 2;
    private const int MostDigits = 10_000;

    /// <summary>Numbers with this many decimal digits. The method itself loses some of them, as it does of a double's.</summary>
    public static NumberKind<EFloat> Numbers(int digits) =>
        digits is >= LeastDigits and <= MostDigits
            ? new LongNumbers(digits)
            : throw new ArgumentException(
                $"{digits} digits were asked for; there can be from {LeastDigits} to {MostDigits}."
            );

    /// <summary>The reference with this many digits, whose values are rounded at the end.</summary>
    public static Fitter WithDigits(int digits) => Laws.FitterIn(Numbers(digits));

    private sealed class LongNumbers(int digits) : NumberKind<EFloat>
    {
        private readonly EContext _context = EContext.ForPrecisionAndRounding(
            (int)Math.Ceiling(digits * Math.Log2(10)),
            ERounding.HalfEven
        );

        public override int Digits => digits;

        public override EFloat From(double x) => EFloat.FromDouble(x);

        public override double ToDouble(EFloat x) => x.ToDouble();

        public override EFloat MultiplyAdd(EFloat a, EFloat b, EFloat c) => a.Multiply(b).Add(c, _context);

        public override EFloat Divide(EFloat a, EFloat b) => a.Divide(b, _context);

        public override EFloat Sqrt(EFloat x) => x.Sqrt(_context);
    }
}
