namespace Mvga.Plots;

/// <summary>As many rows of a condition as a picture can hold, beside what the fit gives there.</summary>
internal sealed record Measurements(string Name, Nodes Nodes, double[] Measured, double[] Predicted)
{
    /// <summary>
    /// A sample would miss the rare bad rows, which are what one looks for, so this many are always shown.
    /// </summary>
    private const int WorstRows = 100;

    public double[] Residuals => [.. Measured.Zip(Predicted, (measured, predicted) => measured - predicted)];

    public static bool AreValues(Condition condition) =>
        condition.Operator == Operator.Value
        && condition is { Nodes.Count: > 0, IsLowerBound: false, IsUpperBound: false };

    /// <summary>The values of a problem, or its first condition if it has none.</summary>
    public static Measurements[] Of(Approximant fit, Problem data)
    {
        Check.Dimension(data.Dimension, fit.Space.Dimension, "problem");
        Condition first = data.Conditions.First(condition => condition.Nodes.Count > 0);
        return [.. data.Conditions.Where(AreValues).DefaultIfEmpty(first).Select(condition => Of(fit, condition))];
    }

    public static Measurements Of(Approximant fit, Condition condition)
    {
        double[] predicted = fit.Evaluate(condition.Operator, condition.Nodes);
        IEnumerable<int> worst = Enumerable
            .Range(0, predicted.Length)
            .OrderByDescending(row => Math.Abs(condition.Data[row] - predicted[row]))
            .Take(WorstRows);
        int[] rows = [.. Ink.Few(predicted.Length).Union(worst).Where(row => double.IsFinite(predicted[row]))];
        return new Measurements(
            condition.Name,
            condition.Nodes.Subset(rows),
            Array.ConvertAll(rows, row => condition.Data[row]),
            Array.ConvertAll(rows, row => predicted[row])
        );
    }
}
