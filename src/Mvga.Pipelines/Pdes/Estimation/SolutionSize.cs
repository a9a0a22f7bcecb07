namespace Mvga.Pdes.Estimation;

/// <summary>The sizes against which the error of a solution is judged.</summary>
/// <param name="Peak">The largest absolute value.</param>
/// <param name="Range">The greatest value less the least.</param>
internal readonly record struct SolutionSize(double Peak, double Range)
{
    /// <summary>An error beyond this share of the range is worth a warning, whatever was asked for.</summary>
    /// <remarks>
    /// It is short of the 1% from which a solution counts as wrong, to allow for the error of the estimate.
    /// </remarks>
    public const double Poor = 7e-3;

    /// <summary>An error below this share of the peak is rounding.</summary>
    public const double Rounding = 1e-12;

    /// <summary>A constant solution has only rounding to go by, which is far below this share of it.</summary>
    private const double LeastRange = 1e-8;

    /// <summary>The peak, or the range if that is less: a constant added to u makes it no more accurate.</summary>
    public double Variation => Math.Min(Peak, Range);

    /// <summary>The error that meets a tolerance. Rounding is all that can be asked, however little u varies.</summary>
    public double Target(double tolerance) => Math.Max(tolerance * Variation, Math.Min(tolerance, Rounding) * Peak);

    /// <summary>The error beyond which a tolerance counts as missed.</summary>
    public double Allowed(double tolerance) => Math.Min(tolerance * Peak, Math.Max(tolerance, Poor) * Variation);

    public static SolutionSize Of(double[] values)
    {
        double peak = values.Max(Math.Abs);
        return new SolutionSize(peak, Math.Max(values.Max() - values.Min(), LeastRange * peak));
    }
}
