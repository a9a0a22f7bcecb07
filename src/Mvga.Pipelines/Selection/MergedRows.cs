using Mvga.Assessment;

namespace Mvga.Selection;

/// <summary>The rows of one kind, with the copies at a node replaced by their weighted mean. That changes no fit.</summary>
/// <param name="Rows">In the order of their nodes.</param>
/// <param name="Nodes">The number of each row's node.</param>
/// <param name="Copies">How many rows each stands for.</param>
/// <param name="Scatter">The norm of their weighted differences from the mean.</param>
internal sealed record MergedRows(Condition Rows, int[] Nodes, int[] Copies, double[] Scatter)
{
    public static MergedRows Of(Condition condition, ReadOnlySpan<int> nodeOfRow)
    {
        int[] nodes = [.. nodeOfRow[..condition.Nodes.Count]];
        double[] data = condition.DataArray;
        BoundTerm[] terms = condition.Rows.Terms;
        bool AreCopies(int left, int right) =>
            nodes[left] == nodes[right] && Array.TrueForAll(terms, term => term.At(left) == term.At(right));

        List<(int First, int Copies, double Weight, double Mean, double Scatter)> merged = [];
        foreach (int row in Enumerable.Range(0, nodes.Length).OrderBy(row => nodes[row]).ThenBy(row => data[row]))
        {
            double weight = condition.Rows.Weight(row);
            if (merged.Count == 0 || !AreCopies(merged[^1].First, row))
            {
                merged.Add((row, 1, weight, data[row], 0));
                continue;
            }

            // One Givens rotation takes the row into the mean, and leaves its part of the scatter.
            var sum = merged[^1];
            double total = double.Hypot(sum.Weight, weight);
            double miss = (data[row] - sum.Mean) * (weight / total);
            double scatter = double.Hypot(sum.Scatter, sum.Weight * miss);
            merged[^1] = (sum.First, sum.Copies + 1, total, sum.Mean + (miss * (weight / total)), scatter);
        }

        Condition firsts = condition.RowsAt([.. merged.Select(row => row.First)]);
        RowBlock rows = firsts.Rows with { Weights = [.. merged.Select(row => row.Weight)] };
        return new MergedRows(
            new Condition(rows, [.. merged.Select(row => row.Mean)], firsts.Name),
            [.. merged.Select(row => nodes[row.First])],
            [.. merged.Select(row => row.Copies)],
            [.. merged.Select(row => row.Scatter)]
        );
    }

    /// <summary>The same rows when each node gets a new number.</summary>
    public MergedRows Renumbered(int[] numbers)
    {
        MergedRows sorted = At([.. Enumerable.Range(0, Nodes.Length).OrderBy(row => numbers[Nodes[row]])]);
        return sorted with { Nodes = Array.ConvertAll(sorted.Nodes, node => numbers[node]) };
    }

    public MergedRows Without(HashSet<int> nodes) =>
        nodes.Count == 0 ? this : At([.. Enumerable.Range(0, Nodes.Length).Where(row => !nodes.Contains(Nodes[row]))]);

    private MergedRows At(int[] rows) =>
        new(
            Rows.RowsAt(rows),
            Array.ConvertAll(rows, row => Nodes[row]),
            Array.ConvertAll(rows, row => Copies[row]),
            Array.ConvertAll(rows, row => Scatter[row])
        );
}
