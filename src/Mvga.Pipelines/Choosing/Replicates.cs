namespace Mvga.Choosing;

/// <summary>
/// A problem with the repeated measurements at each node merged into their mean. Its fits are the same.
/// </summary>
/// <param name="Merged">The exact conditions, and then the measured ones with one row for each node.</param>
/// <param name="Scatter">The weighted scatter of the leading kind of row about those means.</param>
internal sealed record Replicates(Problem Merged, Scatter Scatter)
{
    public static Replicates Of(Problem problem, RowKinds kinds)
    {
        List<Condition> merged = [.. problem.Conditions.Where(condition => condition.IsExact)];
        Condition[] measured = [.. problem.Conditions.Where(RowKinds.IsMeasured)];
        merged.AddRange(measured.Where(HasVaryingCoefficients));

        Scatter total = default;
        IEnumerable<Condition> mergeable = measured.Where(condition => !HasVaryingCoefficients(condition));
        foreach (IGrouping<Operator, Condition> alike in mergeable.GroupBy(condition => condition.Operator))
        {
            (Condition means, Scatter scatter) = Merge(Joined([.. alike]));
            merged.Add(means);
            if (kinds.KindOf(means) == 0)
            {
                total = new Scatter(total.Count + scatter.Count, double.Hypot(total.Norm, scatter.Norm));
            }
        }

        return new Replicates(Problem.Of([.. merged]), total);
    }

    private static bool HasVaryingCoefficients(Condition condition) =>
        condition.Rows.Terms.Any(term => term.PerNode is not null);

    private static Condition Joined(Condition[] alike)
    {
        if (alike.Length == 1)
        {
            return alike[0];
        }

        double[] Column(int axis) => [.. alike.SelectMany(condition => condition.Nodes.Columns[axis])];
        var nodes = new Nodes([.. Enumerable.Range(0, alike[0].Nodes.Dimension).Select(Column)]);
        return Condition
            .Of(alike[0].Operator, nodes, alike.SelectMany(condition => condition.Data))
            .WithWeights(alike.SelectMany(condition => condition.Weights));
    }

    private static (Condition Means, Scatter Scatter) Merge(Condition condition)
    {
        var distinct = new NodeNumbers();
        int[] nodeOf = distinct.Of(condition.Nodes);
        if (distinct.Count == nodeOf.Length)
        {
            return (condition, default);
        }

        int[] rows = new int[distinct.Count];
        double[] means = new double[distinct.Count];
        double[] weights = new double[distinct.Count];
        for (int row = 0; row < nodeOf.Length; row++)
        {
            int node = nodeOf[row];
            rows[node] = row;
            weights[node] = double.Hypot(weights[node], condition.Rows.Weight(row));
            double share = condition.Rows.Weight(row) / weights[node];
            means[node] += share * share * (condition.Data[row] - means[node]);
        }

        double Deviation(int node, int row) => condition.Rows.Weight(row) * (condition.Data[row] - means[node]);
        var scatter = new Scatter(nodeOf.Length - distinct.Count, Statistics.Norm([.. nodeOf.Select(Deviation)]));
        return (condition.Subset(rows).WithData(means).WithWeights(weights), scatter);
    }
}
