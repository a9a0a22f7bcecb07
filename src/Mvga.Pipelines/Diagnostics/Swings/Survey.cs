using Mvga.Stages.Solve;

namespace Mvga.Diagnostics.Swings;

/// <summary>As much of a problem as the search for a swing needs, and as a stream can gather.</summary>
/// <param name="Cloud">A sample of the nodes.</param>
/// <param name="Values">The value that was given at each of those, or NaN.</param>
/// <param name="Range">The range of all the data.</param>
/// <param name="TypicalResidual">
/// The root mean square of the residuals of the largest condition on values, without their weights.
/// </param>
internal sealed record Survey(NodeCloud Cloud, double[] Values, DataRange Range, double TypicalResidual)
{
    /// <summary>Surveys for several fits of the same data can share these.</summary>
    public SecondOpinions Opinions { get; init; } = new(Cloud);

    public static Survey Of(Problem problem, NodeCloud cloud, Solution solution)
    {
        double[] values = Array.ConvertAll(cloud.Addresses, address => address.ValueIn(problem) ?? double.NaN);
        FindOtherValues(values, cloud, problem);
        var range = DataRange.Of(problem, solution.Model.Support.Box);
        return new Survey(cloud, values, range, TypicalResidualOf(problem, solution));
    }

    public static double TypicalResidualOf(Problem problem, Solution solution)
    {
        bool AreValues(ConditionSums _, int index) => DataRange.AreValues(problem.Conditions[index].Rows);

        return TypicalOf(solution.Conditions.Where(AreValues), solution.Model);
    }

    /// <summary>A stream does not say which of its conditions are values, so any may be the largest.</summary>
    public static Survey OfStream(NodeCloud cloud, double[] values, DataRange range, Solution solution) =>
        new(cloud, values, range, TypicalOf(solution.Conditions, solution.Model));

    /// <summary>A node that came into the sample by its slope may have a value among the rows left out.</summary>
    private static void FindOtherValues(double[] values, NodeCloud cloud, Problem problem)
    {
        Dictionary<ulong, int> valueless = Enumerable
            .Range(0, cloud.Count)
            .Where(node => double.IsNaN(values[node]))
            .ToDictionary(node => cloud.Addresses[node].HashOfPlace);
        if (valueless.Count == 0)
        {
            return;
        }

        foreach (Condition condition in problem.Conditions.Where(condition => DataRange.AreValues(condition.Rows)))
        {
            for (int row = 0; row < condition.Nodes.Count; row++)
            {
                if (valueless.TryGetValue(NodeAddress.HashOf(condition.Nodes, row), out int node))
                {
                    values[node] = condition.DataArray[row] / condition.Rows.Terms[0].Constant;
                }
            }
        }
    }

    private static double TypicalOf(IEnumerable<ConditionSums> conditions, Model model)
    {
        ResidualSums largest = conditions
            .Select(condition => condition.Sums)
            .DefaultIfEmpty()
            .MaxBy(sums => sums.Count);
        return model.Scale * largest.Norm / Math.Sqrt(Math.Max(largest.Count, 1));
    }
}
