namespace Mvga.Workflows.Choosing;

/// <summary>Thins a problem by leaving out whole nodes, the same ones on every run.</summary>
internal static class NodeSample
{
    /// <summary>A small condition may be all that determines a part of the fit, so it keeps about this many rows.</summary>
    private const int LeastRows = 16;

    /// <summary>The problem with about so many measured rows, or itself if it has no more. Constraints stay.</summary>
    public static Problem Of(Problem problem, int rows)
    {
        long measured = problem.Conditions.Where(RowKinds.IsMeasured).Sum(condition => (long)condition.Nodes.Count);
        if (measured <= rows)
        {
            return problem;
        }

        var numbers = new NodeNumbers();
        Condition Thinned(Condition condition)
        {
            double share = Math.Max((double)rows / measured, (double)LeastRows / condition.Nodes.Count);
            return Keeping(condition, numbers, node => Mixing.Unit((ulong)node) < share);
        }

        return Problem.Of([.. problem.Conditions.Select(Thinned)]);
    }

    /// <summary>The fold of each of some nodes. The folds are of equal size, and follow no pattern of the table.</summary>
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

    /// <summary>The rows of a measured condition at the nodes whose numbers pass a test; any other condition whole.</summary>
    public static Condition Keeping(Condition condition, NodeNumbers numbers, Func<int, bool> isKept)
    {
        if (!RowKinds.IsMeasured(condition))
        {
            return condition;
        }

        int[] nodeOf = numbers.Of(condition.Nodes);
        return condition.Subset([.. Enumerable.Range(0, nodeOf.Length).Where(row => isKept(nodeOf[row]))]);
    }
}
