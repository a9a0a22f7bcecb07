namespace Mvga.Stages.Solve;

/// <summary>The sizes below which the solvers take a difference for rounding error.</summary>
internal static class RoundingLevel
{
    /// <summary>The distance from 1 to the next double.</summary>
    public const double Epsilon = 1.0 / (1L << 52);

    /// <summary>What rounding leaves in a fit, as a fraction of its norm.</summary>
    public const double OfFit = 16 * Epsilon;

    /// <summary>
    /// The most, in the user's units, by which a computed datum such as sin π may miss the one meant.
    /// </summary>
    /// <remarks>
    /// Such a miss must be lost in the rounding of the whole fit as well. That alone is no excuse: 0 and 1 differ,
    /// however large the other data is.
    /// </remarks>
    public const double OfComputedData = 1e-9;
}
