using Mvga.Assessment.Reports;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga;

// What a fit says of its own uncertainty, and its formula.
public sealed partial class Approximant
{
    /// <summary>The value at each point, with its standard error and a confidence band.</summary>
    /// <exception cref="ArgumentException">The fit has no <see cref="FitReport.HasStandardErrors"/>.</exception>
    public Prediction Predict(Nodes points, double confidence = 0.95) => Predict(Operator.Value, points, confidence);

    /// <summary>An operator applied to the fit at each point, with its standard error and a confidence band.</summary>
    /// <exception cref="ArgumentException">The fit has no <see cref="FitReport.HasStandardErrors"/>.</exception>
    public Prediction Predict(Operator op, Nodes points, double confidence = 0.95) =>
        PredictWithScatter(op, points, weights: null, confidence);

    /// <summary>The interval in which a new measurement of the value will fall, at each point.</summary>
    /// <remarks>It is wider than the band of <c>Predict</c> by the scatter of that measurement.</remarks>
    /// <exception cref="ArgumentException">The fit has weights, so that the new measurements need theirs.</exception>
    public Prediction PredictObservations(Nodes points, double confidence = 0.95)
    {
        Require.That(
            !Report.Facts.IsWeighted && !Report.HasKnownSigmas,
            $"The rows of this fit have weights or known sigmas, so a new observation needs a weight too. "
                + $"Use PredictObservations(Operator.Value, points, weights), with 1/σ for each point."
        );
        return PredictObservations(Operator.Value, points, Enumerable.Repeat(1.0, points.Count), confidence);
    }

    /// <summary>The interval in which a new measurement of an operator will fall, at each point.</summary>
    /// <param name="op">What is measured.</param>
    /// <param name="points">Where.</param>
    /// <param name="weights">The weight that each measurement would have as a row of this fit, such as 1/σ.</param>
    /// <param name="confidence">The probability, between 0 and 1.</param>
    public Prediction PredictObservations(
        Operator op,
        Nodes points,
        IEnumerable<double> weights,
        double confidence = 0.95
    )
    {
        double[] copy = Require.FiniteCopy(weights, "weight");
        Require.That(copy.Length == points.Count, $"There are {copy.Length} weights for {points.Count} points.");
        int bad = Array.FindIndex(copy, weight => weight <= 0);
        Require.That(bad < 0, $"The weight at index {bad} is {copy[bad]}; it must be above 0.");
        return PredictWithScatter(op, points, copy, confidence);
    }

    /// <summary>The same fit, taking each row's weight for exactly 1/σ.</summary>
    /// <remarks>
    /// Its standard errors are then not rescaled by the residuals, its bands use the normal distribution, and it needs
    /// no degrees of freedom. The choice is saved with the model.
    /// </remarks>
    /// <exception cref="ArgumentException">The fit is not plain least squares.</exception>
    public Approximant WithKnownSigmas()
    {
        string? reason = Report.Facts.WhyNotLeastSquares;
        Require.That(reason is null, $"Errors from known sigmas need plain least squares, and this fit {reason}.");
        return With(Report.Facts with { HasKnownSigmas = true });
    }

    /// <summary>The residual, leverage and final weight of each row of a condition.</summary>
    /// <param name="condition">
    /// One that was fitted, or any part of it, since a fit does not keep its data. For other rows, only the residuals
    /// and the weights mean what they say.
    /// </param>
    public RowResiduals ResidualsOf(Condition condition) =>
        new(this, condition, _scaled?.Inward(condition) ?? condition);

    /// <summary>The same polynomial as coefficients of monomials in the user's coordinates.</summary>
    /// <remarks>
    /// At high degree that form loses digits; the result says how many. On a logarithmic scale, the monomials are of
    /// the input's logarithm, or add up to the value's.
    /// </remarks>
    public MonomialForm ToMonomials()
    {
        Require.That(
            Model.Family.IsPolynomial,
            $"This function is made of pieces, of singular terms for holes or corners, or of functions of your own, "
                + $"so it is not a polynomial and has no monomials. Evaluate it, or compile and export it."
        );
        return new MonomialForm(Model, Scales, Report.Facts);
    }

    /// <summary>A band for new measurements with these weights, or with none for the true function.</summary>
    private Prediction PredictWithScatter(Operator op, Nodes points, double[]? weights, double confidence)
    {
        if (_scaled is not null)
        {
            return _scaled.Predict(op, points, weights, confidence);
        }

        ReportFacts facts = Report.Facts;
        Require.That(
            confidence > 0 && confidence < 1,
            $"The confidence is {confidence}; it must lie between 0 and 1, such as 0.95."
        );
        Require.That(facts.WhyNoErrors is null, $"{facts.WhyNoErrors}");

        // The values and the errors, and the four arrays of the result.
        const double Arrays = 6;
        Require.Memory(Arrays * points.Count, "The prediction", "Predict at fewer points at a time.");
        double[] errors = Sensitivities(op, points);
        double[]? widths = facts.Profile?.At(points);
        for (int i = 0; i < errors.Length; i++)
        {
            double scatter = weights is null ? 0 : 1 / weights[i];
            if (double.IsFinite(errors[i]))
            {
                errors[i] = (widths?[i] ?? 1) * facts.Noise * double.Hypot(facts.BandFactor * errors[i], scatter);
            }
        }

        double freedom = facts.HasKnownSigmas ? double.PositiveInfinity : facts.DegreesOfFreedom;
        return new Prediction(Evaluate(op, points), errors, StudentT.Quantile(confidence, freedom), confidence);
    }

    /// <summary>
    /// The standard errors if the weighted data had errors of size 1; infinite where it decides nothing.
    /// </summary>
    private double[] Sensitivities(Operator op, Nodes points)
    {
        var values = MemberValues.At(Model.Family, op, points);
        var determinacy = Determinacy.Of(Model);
        double[] sensitivities = new double[points.Count];
        void MeasureTile(int index)
        {
            Tile tile = values.Layout[index];
            Block members = values[index];
            double[] errors = Model.Covariance.StandardErrors(tile.RowsOf(members));
            bool[] isOpen = determinacy.OpenRows(tile, members);
            for (int i = 0; i < tile.Count; i++)
            {
                sensitivities[tile.First + i] = isOpen[i] ? double.PositiveInfinity : errors[i];
            }
        }

        Workers.For(values.Layout.TileCount, values.Work, MeasureTile);
        return sensitivities;
    }
}
