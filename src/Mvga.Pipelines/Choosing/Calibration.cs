using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>Widens the bands of a least-squares fit whose terms were chosen from its own data.</summary>
/// <remarks>
/// The textbook band holds only if the terms contain the truth and were fixed beforehand. What the errors at left-out
/// nodes have beyond the noise is the fit's real error, whatever its cause, and the band is scaled up to that.
/// </remarks>
internal static class Calibration
{
    /// <summary>
    /// A sample's errors are too few to show an excess over noise that is this share of the residuals.
    /// </summary>
    private const double MostlyNoise = 0.7;

    /// <summary>The fit with its prediction error, and with bands that agree with it.</summary>
    /// <param name="fit">A least-squares fit of all rows.</param>
    /// <param name="training">The rows.</param>
    /// <param name="errors">See <see cref="Candidate.Errors"/>.</param>
    /// <param name="noise">The most that the noise is thought to be, in standard units.</param>
    /// <param name="workers">The threads to use.</param>
    public static Approximant Apply(
        Approximant fit,
        TrainingSet training,
        double[] errors,
        double noise,
        Workers workers
    )
    {
        Approximant widened = WithFactor(fit, Widening(fit, training, errors, noise, workers));
        return widened.With(widened.Report.Facts with { PredictionError = training.PredictionError(errors) });
    }

    public static double FactorOf(Approximant fit) => fit.Report.Facts.BandFactor;

    public static Approximant WithFactor(Approximant fit, double factor) =>
        fit.With(fit.Report.Facts with { BandFactor = factor });

    private static double Widening(
        Approximant fit,
        TrainingSet training,
        double[] errors,
        double noise,
        Workers workers
    )
    {
        using Scratch.Scope scope = Scratch.Open();
        Block rows = training.DesignOf(fit.Model.Family, workers).Matrix.Scale(training.Units.Weight);
        double[] deviations = fit.Model.Covariance.StandardErrors(rows);
        double residual = fit.Report.ResidualStandardDeviation / training.Units.DataUnit;

        noise = training.Units.IsRounding(residual) ? 0 : Math.Min(residual, noise);
        if (fit.Report.RowCount > training.Sample.RowCount && training.IsSampled && noise > MostlyNoise * residual)
        {
            return 1;
        }

        // At leverage h, a left-out error has the variance σ² + σ² h / (1 − h). The factor 1 − h tames far nodes.
        double excess = 0;
        double expected = 0;
        foreach (int row in training.RowsOfKind(0).Where(row => double.IsFinite(errors[row])))
        {
            double leverage = Math.Min(deviations[row] * deviations[row], 1);
            excess += (1 - leverage) * ((errors[row] * errors[row]) - (noise * noise));
            expected += leverage * residual * residual;
        }

        return expected > 0 && excess > expected ? Math.Sqrt(excess / expected) : 1;
    }
}
