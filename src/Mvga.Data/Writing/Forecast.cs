namespace Mvga.Data;

/// <summary>What a model says at each row of a table. Where it has no band, or no value at all, there is NaN.</summary>
internal sealed record Forecast(double[] Values, double[] Errors, double[] Lower, double[] Upper, bool[] IsSupported)
{
    /// <summary>With the band of the true value, or that of new measurements if their weights are given.</summary>
    public static Forecast Of(Approximant fit, Nodes points, double confidence = 0.95, double[]? weights = null)
    {
        bool[] isSupported = fit.IsSupported(points);

        // A logarithmic scale ends at 0. For a point beyond, a corner of the data stands in, and is struck out again.
        double[] low = [.. fit.Low];
        bool[] isLinear = [.. fit.InputScales.Select(scale => scale == AxisScale.Linear)];
        bool IsDefined(double[] point) => point.Index().All(x => isLinear[x.Index] || x.Item / low[x.Index] > 0);
        bool[] isDefined = Array.ConvertAll(points.ToRows(), IsDefined);
        Nodes defined = isDefined.Contains(false) ? points.Map(point => IsDefined(point) ? point : low) : points;
        double[] Column(IReadOnlyList<double>? numbers) =>
            [.. isDefined.Select((isKept, row) => isKept && numbers is not null ? numbers[row] : double.NaN)];

        Prediction? band = null;
        if (fit.Report.HasStandardErrors)
        {
            band = weights is null
                ? fit.Predict(defined, confidence)
                : fit.PredictObservations(Operator.Value, defined, weights, confidence);
        }

        double[] values = Column(fit.Evaluate(defined));
        return new(values, Column(band?.StandardErrors), Column(band?.Lower), Column(band?.Upper), isSupported);
    }
}
