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

    /// <summary>A constant solution has only rounding to go by, which is far below this share of it.</summary>
    private const double LeastRange = 1e-8;

    /// <summary>The peak, or the range if that is less: a constant added to u makes it no more accurate.</summary>
    public double Variation => Math.Min(Peak, Range);

    public static SolutionSize Of(double[] values)
    {
        double peak = values.Max(Math.Abs);
        return new SolutionSize(peak, Math.Max(values.Max() - values.Min(), LeastRange * peak));
    }
}
