namespace Mvga.Selection;

/// <summary>The one measure by which fits are chosen: the mean square error to expect of a new measurement.</summary>
/// <remarks>
/// It is noise² × variance × optimism. The fit's own covariance says how the error varies from place to place, and the
/// rows that are left out say how large it is. So the score sees a swing between the nodes, which no left-out row
/// does, and is not ruled by a far or heavy row, whose error is expected to be large.
/// </remarks>
/// <param name="Noise">The deviation of a row at which the left-out errors are as large as the fit expects.</param>
/// <param name="Variance">That of the error of a new measurement at the probes, if a row has noise 1.</param>
/// <param name="Optimism">The factor by which choosing from the data has flattered the left-out errors.</param>
/// <param name="Unit">See <see cref="StandardUnits.Error"/>.</param>
internal sealed record Score(double Noise, double Variance, double Optimism, double Unit)
{
    /// <summary>The root of the score, in the user's weighted units. The least wins.</summary>
    public double Error =>
        Unit * Noise * Math.Sqrt(Variance * Optimism) is >= 0 and double error ? error : double.PositiveInfinity;

    /// <param name="leftOut">The errors at rows left out.</param>
    /// <param name="variance">See <see cref="Probes.MeanVariance"/>.</param>
    /// <param name="price">The log likelihood that the choices behind the fit would gain from pure noise.</param>
    /// <param name="freedom">The rows beyond those that the coefficients use up.</param>
    /// <param name="untested">The noise to take if no row can be predicted from the others.</param>
    public static Score Of(LeftOut leftOut, double variance, double price, double freedom, double untested)
    {
        TrainingSet rows = leftOut.Rows;
        double squares = 0;
        double weights = 0;
        foreach (int index in leftOut.Tested)
        {
            // Each standardized error counts by its variance, up to that of a new measurement.
            Row row = rows.Rows[index];
            double weight = Math.Min(row.Gain * row.Gain * leftOut.Variances[index], 1 * variance);
            double residual = leftOut.Residuals[index];
            squares += weight * ((residual * residual * leftOut.Variances[index]) + (row.Rounding * row.Rounding));
            weights += weight;
        }

        // Copies of a row show a noise that no fit can be below.
        (double scatter, int copies) = rows.Scatter;
        double floor = copies > 0 ? scatter / copies : 0;
        double noise = Math.Sqrt(weights > 0 ? Math.Max(squares / weights, floor) : floor + (untested * untested));
        double optimism = Math.Exp(2 * (price + rows.Source.Price) / (freedom + copies + 1));
        return new Score(noise, variance, optimism, rows.Units.Error);
    }
}
