namespace Mvga.Assessment.Swings;

/// <summary>A crest or trough in a gap that a fit passes over, although it may lie within the data's range.</summary>
/// <remarks>
/// Two crests with a trough between them look to a low degree like the flanks of one hill. Only their curvature tells,
/// and the <see cref="Continuation"/> reads it.
/// </remarks>
internal static class MissedWave
{
    /// <summary>A fit has missed a wave if it is this many spreads from the kriged value.</summary>
    private const double FarOff = 0.8;

    /// <summary>Matérn's covariance flattens a wave, but still leaves the fit by this many spreads.</summary>
    private const double Hint = 0.45;

    /// <summary>Residuals below this part of the spread hide no curvature that matters.</summary>
    private const double SlightResiduals = 1e-4;

    /// <summary>Whether a fit misses its data by enough to have missed a wave.</summary>
    public static bool IsPossible(double typicalResidual, DataRange range) =>
        typicalResidual > SlightResiduals * range.Spread;

    /// <summary>How far a fit's value is above the data's analytic continuation; 0 if there is none.</summary>
    /// <remarks>A warning is due at 1, over a trough, and at −1, under a crest.</remarks>
    public static double Score(double[] point, double value, Comparison comparison)
    {
        double height = comparison.Scaled(value);
        if (Math.Abs(comparison.QuickOpinion.SmoothAt(point, Smoothness.Matern) - height) < Hint)
        {
            return 0;
        }

        Continuation continuation = comparison.Continuation;
        return continuation.MayAccuse ? (height - continuation.At(point)) / FarOff : 0;
    }
}
