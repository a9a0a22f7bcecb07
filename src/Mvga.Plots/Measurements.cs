using Mvga.Stages.Evaluate;

namespace Mvga.Plots;

/// <summary>As many rows of a condition as a picture can hold, beside what the fit gives there.</summary>
/// <param name="Rows">The rows.</param>
/// <param name="Predicted">The fit at each.</param>
/// <param name="Scale">That of what the rows measure.</param>
internal sealed record Measurements(Condition Rows, double[] Predicted, Scale Scale)
{
    /// <summary>
    /// A sample would miss the rare bad rows, which are what one looks for, so this many are always shown.
    /// </summary>
    private const int WorstRows = 100;

    public Nodes Nodes => Rows.Nodes;

    public double[] Measured => Rows.DataArray;

    public static bool AreValues(Condition condition) =>
        condition.Operator == Operator.Value && condition is { Nodes.Count: > 0, IsBound: false };

    /// <summary>The values of a problem. There may be none.</summary>
    public static Measurements[] OfValues(Approximant fit, Problem data)
    {
        Require.SameDimension(data.Dimension, fit.Space.Dimension);
        return [.. data.Conditions.Where(AreValues).Select(condition => Of(fit, condition, fit.Scales.Value))];
    }

    /// <summary>The values of a problem, or its first condition if it has none.</summary>
    public static Measurements[] Of(Approximant fit, Problem data) =>
        OfValues(fit, data) is [_, ..] values
            ? values
            : [Of(fit, data.Conditions.First(condition => condition.Nodes.Count > 0), Scale.Linear)];

    private static Measurements Of(Approximant fit, Condition condition, Scale scale)
    {
        double[] predicted = fit.Evaluate(condition.Operator, condition.Nodes);
        double Misfit(int row) => scale.PlaceOf(condition.Data[row]) - scale.PlaceOf(predicted[row]);
        IEnumerable<int> worst = Enumerable
            .Range(0, predicted.Length)
            .OrderByDescending(row => Math.Abs(Misfit(row)))
            .Take(WorstRows);
        int[] rows = [.. Ink.Few(predicted.Length).Union(worst).Where(row => double.IsFinite(Misfit(row)))];
        return new Measurements(condition.Subset(rows), Array.ConvertAll(rows, row => predicted[row]), scale);
    }
}
