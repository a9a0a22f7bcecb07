using MathNet.Numerics.Distributions;

namespace Mvga.Choosing.SmallDesigns;

/// <summary>The F test of the residuals of a fit against the scatter of the replicates.</summary>
/// <param name="Chance">How often that scatter alone would leave such residuals.</param>
/// <param name="Share">The part of the variance among the means of the nodes that the fit does not explain.</param>
internal readonly record struct LackOfFit(double Chance, double Share)
{
    private const double Significance = 0.01;

    /// <summary>A fit that leaves this share misses the means by a tenth of their standard deviation.</summary>
    private const double NotableShare = 0.01;

    /// <summary>It takes more to warn of a fit than to raise its degree.</summary>
    private const double GrossSignificance = 1e-3;
    private const double GrossShare = 0.5;

    public static LackOfFit None { get; } = new(Chance: 1, Share: 0);

    public bool IsSignificant => Chance < Significance;

    public bool IsNotable => IsSignificant && Share > NotableShare;

    public bool IsGross => Chance < GrossSignificance && Share > GrossShare;

    /// <param name="report">That of a fit of all rows.</param>
    /// <param name="pure">The scatter of the replicates about their means.</param>
    public static LackOfFit Of(FitReport report, Scatter pure)
    {
        long freedom = report.DegreesOfFreedom - pure.Count;
        double norm = report.ResidualStandardDeviation * Math.Sqrt(report.DegreesOfFreedom);
        if (pure.Count == 0 || freedom <= 0 || norm == 0)
        {
            return None;
        }

        // Both are parts of the residual sum of squares. Under the null hypothesis the first has a beta distribution.
        double scatter = Math.Min(1, Math.Pow(pure.Norm / norm, 2));
        double total = 1 / (1 - report.RSquared);
        return new LackOfFit(Beta.CDF(pure.Count / 2.0, freedom / 2.0, scatter), (1 - scatter) / (total - scatter));
    }
}
