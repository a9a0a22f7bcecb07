namespace Mvga.Workflows.Reviews;

/// <summary>Tells a differential equation with its conditions from a table of measurements.</summary>
internal static class Equations
{
    /// <summary>Whether most rows of a problem are an equation.</summary>
    public static bool Dominate(Problem problem)
    {
        long rows = 0;
        foreach (Condition condition in problem.Conditions)
        {
            rows += IsEquation(condition) ? condition.Nodes.Count : 0;
        }

        return 2 * rows > problem.RowCount;
    }

    /// <summary>Slopes along some direction are measurements, unless all are equal, as in transport.</summary>
    private static bool IsEquation(Condition condition) =>
        condition.Rows switch
        {
            { Count: 0 } or { Order: 0 } => false,
            { Order: > 1 } or { Terms: [{ Derivative.Order: 0 }, ..] } => true,
            { Terms.Length: 1 } => false,
            _ => !condition.DataArray.AsSpan().ContainsAnyExcept(condition.DataArray[0]),
        };
}
