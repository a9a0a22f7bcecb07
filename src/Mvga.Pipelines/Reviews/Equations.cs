using Mvga.Bases;
using Mvga.Assessment.Swings;

namespace Mvga.Reviews;

/// <summary>
/// Tells a differential equation with its conditions from measurements, and from a smoothing penalty.
/// </summary>
internal static class Equations
{
    /// <summary>Fewer values than this are the conditions of an equation, and nothing to be smoothed.</summary>
    private const int LeastSmoothed = 5;

    /// <summary>
    /// A node is well inside if it is within this part of the half range from the middle, along every axis.
    /// </summary>
    private const double WellInside = 0.6;

    /// <summary>Whether most rows of a problem are an equation that is meant to hold.</summary>
    public static bool Dominate(Problem problem)
    {
        long rows = 0;
        foreach (Condition condition in problem.Conditions)
        {
            rows += IsEquation(condition) ? condition.Nodes.Count : 0;
        }

        return 2 * rows > problem.RowCount && SmoothedValues(problem) is null;
    }

    /// <summary>Slopes along some direction are measurements, unless all are equal, as in transport.</summary>
    public static bool IsEquation(Condition condition) =>
        condition.Rows switch
        {
            { Count: 0 } or { Order: 0 } => false,
            { Order: > 1 } or { Terms: [{ Derivative.Order: 0 }, ..] } => true,
            { Terms.Length: 1 } => false,
            _ => !condition.DataArray.AsSpan().ContainsAnyExcept(condition.DataArray[0]),
        };

    /// <summary>The values of a problem whose other rows only ask, and lightly, for flatness; otherwise null.</summary>
    public static Problem? SmoothedValues(Problem problem)
    {
        if (!problem.Conditions.Any(AsksForFlatness))
        {
            return null;
        }

        Condition[] penalties = [.. problem.Conditions.Where(AsksForFlatness)];
        Condition[] values = [.. problem.Conditions.Where(condition => DataRange.AreValues(condition.Rows))];
        bool isAll =
            penalties.Length + values.Length == problem.Conditions.Count(condition => !IsSideCondition(condition));
        if (!isAll || values.Sum(condition => condition.Nodes.Count) < LeastSmoothed)
        {
            return null;
        }

        // Values on the boundary alone leave the inside to the equation, however light it is.
        var box = Box.Around(problem.InnerProduct);
        bool areInside = values.Any(condition => condition.Nodes.ToRows().Any(node => IsWellInside(node, box)));
        return areInside && NormOf(penalties, box) < NormOf(values, box) ? Problem.Of(values) : null;
    }

    private static bool AsksForFlatness(Condition condition) =>
        condition is { IsExact: false, Rows.Terms: [{ Derivative.Order: > 0 }, ..] }
        && !condition.DataArray.AsSpan().ContainsAnyExcept(0.0);

    private static bool IsSideCondition(Condition condition) =>
        condition.IsExact && !DataRange.AreValues(condition.Rows);

    private static bool IsWellInside(double[] node, Box box) =>
        Enumerable
            .Range(0, node.Length)
            .All(axis => Math.Abs(node[axis] - box.Middle(axis)) <= WellInside * box.Length(axis));

    /// <summary>How large some weighted rows make a function of size 1 that varies over the box.</summary>
    private static double NormOf(Condition[] conditions, Box box)
    {
        double[] lengths = [.. Enumerable.Range(0, box.Dimension).Select(box.Length)];
        IEnumerable<double> SizesOf(Condition condition) =>
            condition.Rows.MagnitudesIn(lengths).Select((magnitude, row) => magnitude * condition.Rows.Weight(row));

        return conditions.SelectMany(SizesOf).Aggregate(0.0, double.Hypot);
    }
}
