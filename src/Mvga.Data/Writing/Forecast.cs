namespace Mvga.Data;

/// <summary>What a model says at each row of a table. Where it has no band, or no value at all, there is NaN.</summary>
internal sealed record Forecast(
    double[] Values,
    double[] StandardErrors,
    double[] Lower,
    double[] Upper,
    bool[] IsSupported
)
{
    /// <summary>With the band of the true value, or that of new measurements if their weights are given.</summary>
    public static Forecast Of(
        Approximant fit,
        Nodes points,
        double confidence = 0.95,
        IReadOnlyList<double>? weights = null
    )
    {
        // A logarithmic scale ends at 0.
        int[] axes =
        [
            .. Enumerable.Range(0, points.Dimension).Where(axis => fit.InputScales[axis] != AxisScale.Linear),
        ];
        int[] signs = Array.ConvertAll(axes, axis => Math.Sign(fit.Low[axis]));
        int[] rows =
        [
            .. Enumerable
                .Range(0, points.Count)
                .Where(row => axes.Select(axis => Math.Sign(points[row, axis])).SequenceEqual(signs)),
        ];
        double[] Spread(IEnumerable<double>? numbers)
        {
            double[] all = [.. Enumerable.Repeat(double.NaN, points.Count)];
            foreach ((int row, double number) in rows.Zip(numbers ?? []))
            {
                all[row] = number;
            }

            return all;
        }

        Nodes inside = points.Subset(rows);
        Prediction? band = (fit.Report.HasStandardErrors, weights) switch
        {
            (false, _) => null,
            (_, null) => fit.Predict(inside, confidence),
            _ => fit.PredictObservations(Operator.Value, inside, rows.Select(row => weights[row]), confidence),
        };
        return new(
            Spread(fit.Evaluate(inside)),
            Spread(band?.StandardErrors),
            Spread(band?.Lower),
            Spread(band?.Upper),
            fit.IsSupported(points)
        );
    }
}
