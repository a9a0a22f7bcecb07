namespace Mvga.Choosing;

/// <summary>Samples and folds of a problem's nodes, the same on every run.</summary>
internal static class NodeSample
{
    /// <summary>
    /// A small condition may be all that determines a part of the fit, so it keeps about this many rows.
    /// </summary>
    private const int LeastRows = 16;

    /// <summary>The problem with about so many measured rows, or itself if it has no more. Constraints stay.</summary>
    /// <remarks>Conditions on the same nodes keep the same ones.</remarks>
    public static Problem Of(Problem problem, int rows)
    {
        long measured = problem.Conditions.Where(RowKinds.IsMeasured).Sum(condition => (long)condition.Nodes.Count);
        Condition Thinned(Condition condition)
        {
            double share = Math.Max((double)rows / measured, (double)LeastRows / condition.Nodes.Count);
            return Keeping(condition, row => Mixing.Unit(rows, row) < share);
        }

        return measured <= rows ? problem : Problem.Of([.. problem.Conditions.Select(Thinned)]);
    }

    /// <summary>
    /// The fold of each of some nodes. The folds are of equal size, and follow no pattern of the table.
    /// </summary>
    public static int[] Folds(int nodes, int folds)
    {
        const int Seed = 1;
        int[] foldOf = new int[nodes];
        foreach ((int place, int node) in Enumerable.Range(0, nodes).OrderBy(node => Mixing.Unit(Seed, node)).Index())
        {
            foldOf[node] = place % folds;
        }

        return foldOf;
    }

    /// <summary>The rows of a measured condition that pass a test; any other condition whole.</summary>
    public static Condition Keeping(Condition condition, Func<int, bool> isKept) =>
        RowKinds.IsMeasured(condition)
            ? condition.Subset([.. Enumerable.Range(0, condition.Nodes.Count).Where(isKept)])
            : condition;
}
