using Mvga.Assessment;
using Mvga.Numerics;

namespace Mvga.Selection;

/// <summary>A fit as its score sees it, in standard units.</summary>
/// <param name="LeftOut">Its errors at rows left out.</param>
/// <param name="Values">A column of its values at the probes.</param>
/// <param name="Variances">A column of their variances, if a row has noise 1.</param>
/// <param name="Freedom">The rows beyond those that its coefficients use up.</param>
/// <param name="Price">The log likelihood that the choices behind it would gain from pure noise.</param>
internal sealed record Performance(LeftOut LeftOut, Block Values, Block Variances, double Freedom, double Price)
{
    /// <summary>A noise that it has in any case, for what no row can test.</summary>
    public double Untested { get; init; }

    /// <summary>The squares of its residuals that are a shape which it lacks, and not noise.</summary>
    public double Missed { get; init; }

    /// <summary>Whether a prior keeps it from swinging. Its variance in a gap is then doubt, which others only hide.</summary>
    public bool IsPenalized { get; init; }
}

/// <summary>The one measure by which fits are chosen: the mean square error to expect of a new measurement.</summary>
/// <remarks>
/// It is noise² × variance × optimism + missed shape + overshoot². The fit's own covariance says how its error varies from place to
/// place, and the rows that are left out say how large it is. So the score sees a swing between the nodes, which no
/// left-out row does, and is not ruled by a far or heavy row, whose error is expected to be large. Two amounts
/// are added once they are known: the toll of <see cref="Contest.Candidates"/>, and in <see cref="ModelChoice.Best"/>
/// the residual that bounds or exact rows force on a fit.
/// </remarks>
/// <param name="Noise">The deviation of a row at which the left-out errors are as large as the fit expects.</param>
/// <param name="Variance">The mean over the probes of a new measurement's error variance, if a row has noise 1.</param>
/// <param name="Optimism">The factor by which choosing from the data has flattered the left-out errors.</param>
/// <param name="Error">The root of the score, in the user's weighted units. The least wins.</param>
internal sealed record Score(double Noise, double Variance, double Optimism, double Error)
{
    /// <summary>A function may well pass the range of its data by this share between the nodes.</summary>
    private const double Margin = 0.1;

    /// <summary>All that a fit lacks may be this many times what the next degrees show of it.</summary>
    private const double WholeShape = 10;

    /// <summary>For a penalized fit, how many times its variance at the probes is that which was held against it.</summary>
    public double VarianceRatio { get; private init; } = 1;

    public static Score Of(TrainingSet training, Performance fit)
    {
        ProbeRow[] probes = training.Probes.Rows;
        double VarianceAt(ProbeRow row, int i) =>
            row.Gain * row.Gain * (1 + (row.Size * row.Size * fit.Variances[i, 0]));

        double atProbes = probes.Select((row, i) => row.Share * VarianceAt(row, i)).Sum();
        double variance = fit.IsPenalized ? Math.Min(atProbes, fit.LeftOut.UsualVariance()) : atProbes;
        double noise = NoiseOf(fit, variance);
        double optimism = Math.Exp(
            2 * (fit.Price + training.Source.Price) / (fit.Freedom + training.Scatter.Freedom + 1)
        );

        // Residuals of pure noise do not pull one way, so a fit that lacks no shape may follow a peak into a gap.
        double pulling = fit.Missed > 0 ? Math.Min(fit.Freedom, WholeShape * fit.Missed / (noise * noise)) : 0;
        (double low, double high) = training.Range;
        double overshoot = 0;
        for (int i = 0; i < training.Probes.Inside && !fit.IsPenalized; i++)
        {
            double beyond = Math.Max(low - fit.Values[i, 0], fit.Values[i, 0] - high) - (Margin * (high - low));
            beyond = ErrorEstimate.Overshoot(beyond, noise * Math.Sqrt(fit.Variances[i, 0]), pulling);
            overshoot =
                beyond > 0
                    ? Math.Max(overshoot, Math.Max(probes[i].Size, 1) * training.Outward(fit.Values[i, 0], beyond))
                    : overshoot;
        }

        // Noise averages out, but a shape that the fit lacks is magnified whole where the probes are held more loosely.
        double ofNoise = probes.Sum(row => row.Share * row.Gain * row.Gain);
        double looser = Math.Max(variance - (ofNoise * (2 - (fit.Freedom / training.Rows.Length))), 0);
        double squares = (noise * noise * variance * optimism) + (fit.Missed * looser) + (overshoot * overshoot);
        double error = training.Units.Error * Math.Sqrt(squares);
        return new Score(noise, variance, optimism, error >= 0 ? error : double.PositiveInfinity)
        {
            VarianceRatio = atProbes / variance,
        };
    }

    private static double NoiseOf(Performance fit, double variance)
    {
        LeftOut leftOut = fit.LeftOut;
        double squares = 0;
        double rounding = 0;
        double weights = 0;
        foreach (int index in fit.Freedom > 0 ? leftOut.Tested : [])
        {
            // Each standardized error counts by its variance, up to that of a new measurement.
            Row row = leftOut.Rows.Rows[index];
            double weight = Math.Min(row.Gain * row.Gain * leftOut.Variances[index], variance);
            double residual = leftOut.Residuals[index];
            squares += weight * residual * residual * leftOut.Variances[index];
            rounding += weight * row.Rounding * row.Rounding;
            weights += weight;
        }

        // Copies of a row that scatter more than that count too, with their degrees of freedom.
        (double scatter, int copies) = leftOut.Rows.Scatter;
        double tested = weights > 0 ? fit.Freedom : 0;
        double ofRows = tested > 0 ? Math.Max(squares, rounding) / weights : 0;
        double pooled = copies > 0 ? ((tested * ofRows) + scatter) / (tested + copies) : 0;
        double least = tested > 0 ? 0 : leftOut.Rows.RoundingSquares / leftOut.Residuals.Length;
        return Math.Sqrt(Math.Max(ofRows, pooled + (fit.Untested * fit.Untested) + least));
    }
}
