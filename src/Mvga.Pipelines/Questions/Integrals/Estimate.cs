namespace Mvga.Questions.Integrals;

/// <summary>What a rule gives on some part of a region.</summary>
/// <param name="Value">The integral.</param>
/// <param name="Error">An estimate of its error.</param>
/// <param name="Magnitude">The integral of the absolute value.</param>
/// <param name="Rounding">The error that the rounding of the integrand may cause, whatever the rule.</param>
internal readonly record struct Estimate(double Value, double Error, double Magnitude, double Rounding)
{
    public bool IsFinite => double.IsFinite(Value) && double.IsFinite(Error);

    public static Estimate operator +(Estimate left, Estimate right) =>
        new(
            left.Value + right.Value,
            left.Error + right.Error,
            left.Magnitude + right.Magnitude,
            left.Rounding + right.Rounding
        );

    /// <summary>Adds in pairs, so that rounding does not grow with the number of parts.</summary>
    public static Estimate Sum(ReadOnlySpan<Estimate> parts) =>
        parts.Length switch
        {
            0 => default,
            1 => parts[0],
            _ => Sum(parts[..(parts.Length / 2)]) + Sum(parts[(parts.Length / 2)..]),
        };

    public double Allowance(double tolerance) => Math.Max(tolerance * Magnitude, Rounding);

    public bool Meets(double tolerance) => Error <= Allowance(tolerance);
}
