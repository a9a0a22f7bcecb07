namespace Mvga.Expansions;

/// <summary>A term of a <see cref="PowerSeries"/>: its total degree, its first variable and its coefficient.</summary>
internal readonly record struct PowerTerm(int Degree, int Axis, double Coefficient)
{
    public static PowerTerm Of(MultiIndex exponents, double coefficient) =>
        new(exponents.Order, Math.Max(exponents.Exponents.IndexOfAnyExcept(0), 0), coefficient);
}
