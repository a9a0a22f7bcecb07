namespace Mvga.Assessment.Swings;

/// <summary>A peak or trough in a gap, beyond the range of the data, that a fit cuts across.</summary>
/// <remarks>
/// Such a fit seems calm. But the slopes beside the gap lead <see cref="SmoothKriging"/> to the peak.
/// </remarks>
internal static class MissedPeak
{
    /// <summary>A peak is typically this many times as far beyond the range as its kriged value.</summary>
    private const double Flattening = 2;

    /// <summary>A fit has missed a peak if it is this many spreads from that typical height.</summary>
    private const double ShortOfPeak = 1;

    /// <summary>A fit that goes this part of the way to a kriged peak has found it. Neither knows its height.</summary>
    private const double Found = 2.0 / 3;

    /// <summary>Residuals below this part of the spread hide no trend that matters.</summary>
    private const double SlightResiduals = 0.005;

    /// <summary>Whether a fit misses its data by enough to have missed a peak. It costs next to nothing.</summary>
    public static bool IsPossible(double typicalResidual, DataRange range) =>
        typicalResidual > SlightResiduals * range.Spread;

    /// <summary>How far a fit's value at a point falls short of a peak. At 1 a warning is due.</summary>
    public static double Score(double[] point, double value, Comparison comparison)
    {
        // Smooth kriging forgets a cluster that is far narrower than the gap, which the plain one never does.
        SecondOpinion opinion = comparison.QuickOpinion;
        double ofSmooth = Shortfall(value, opinion.SmoothAt(point, Smoothness.Matern), comparison);
        double ofPlain = Shortfall(value, opinion.At(point).Mean, comparison);
        return Math.Max(ofSmooth, ofPlain) / ShortOfPeak;
    }

    /// <summary>By what part of the spread a value falls short of a kriged peak; 0 if there is none.</summary>
    private static double Shortfall(double value, double kriged, Comparison comparison)
    {
        double end = comparison.InRange(kriged);
        double excess = Math.Abs(kriged - end);
        double reached = (kriged > end ? 1 : -1) * (comparison.Scaled(value) - end);

        return excess > 0 && reached < Found * excess ? (Flattening * excess) - reached : 0;
    }
}
