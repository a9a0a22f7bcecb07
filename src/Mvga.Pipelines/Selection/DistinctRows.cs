using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection;

/// <summary>
/// A row together with its copies, which have the same node and operator. It fits exactly as they do.
/// </summary>
/// <param name="Condition">The condition of the first copy.</param>
/// <param name="Row">Its position there.</param>
/// <param name="Weight">The root of the sum of the squared weights.</param>
/// <param name="Mean">The weighted mean of the data.</param>
/// <param name="Scatter">The norm of the weighted differences from that mean, which no fit can lessen.</param>
/// <param name="Copies">How many rows it stands for.</param>
internal readonly record struct MergedRow(
    int Condition,
    int Row,
    double Weight,
    double Mean,
    double Scatter,
    int Copies
)
{
    /// <summary>With one more copy, by Welford's update.</summary>
    public MergedRow And(double weight, double datum)
    {
        double total = double.Hypot(Weight, weight);
        double share = weight / total;
        double difference = datum - Mean;
        return this with
        {
            Weight = total,
            Mean = Mean + (share * share * difference),
            Scatter = double.Hypot(Scatter, Weight * share * difference),
            Copies = Copies + 1,
        };
    }
}

/// <summary>The rows of a problem that are not exact, gathered by node, with copies merged.</summary>
internal sealed class DistinctRows
{
    private readonly Problem _problem;

    private DistinctRows(Problem problem, List<List<MergedRow>> nodes)
    {
        _problem = problem;
        Nodes = nodes;
        Count = nodes.Sum(rows => rows.Count);
    }

    /// <summary>The rows at each distinct node.</summary>
    public List<List<MergedRow>> Nodes { get; }

    /// <summary>The number of distinct rows.</summary>
    public int Count { get; }

    public static DistinctRows Of(Problem problem)
    {
        List<List<MergedRow>> nodes = [];
        Dictionary<ulong, int> nodeByHash = [];
        Dictionary<ulong, int> placeByHash = [];
        foreach ((int index, Condition condition) in problem.Conditions.Index())
        {
            RowBlock rows = condition.Rows;
            ulong derivatives = HashOfDerivatives(rows);
            for (int row = 0; row < rows.Count && !rows.IsExact; row++)
            {
                ulong nodeHash = Mixing.HashOf(rows.Nodes, row);
                if (nodeByHash.TryAdd(nodeHash, nodes.Count))
                {
                    nodes.Add(new List<MergedRow>(1));
                }

                List<MergedRow> atNode = nodes[nodeByHash[nodeHash]];
                ulong rowHash = HashOfCoefficients(rows, row, nodeHash + derivatives);
                if (placeByHash.TryAdd(rowHash, atNode.Count))
                {
                    atNode.Add(new MergedRow(index, row, rows.Weight(row), condition.DataArray[row], 0, 1));
                }
                else
                {
                    int place = placeByHash[rowHash];
                    atNode[place] = atNode[place].And(rows.Weight(row), condition.DataArray[row]);
                }
            }
        }

        return new DistinctRows(problem, nodes);
    }

    public double[] NodeOf(MergedRow row) => _problem.Conditions[row.Condition].Nodes.Row(row.Row);

    /// <summary>The members of a family on some merged rows, with their weights, in scratch memory.</summary>
    public Block MembersOn(MergedRow[] rows, Family family)
    {
        // Rows are computed condition by condition, and then put back in the order given.
        int[][] places =
        [
            .. Enumerable.Range(0, rows.Length).GroupBy(i => rows[i].Condition).Select(alike => alike.ToArray()),
        ];
        RowBlock BlockOf(int[] alike)
        {
            Condition picked = _problem
                .Conditions[rows[alike[0]].Condition]
                .Subset(Array.ConvertAll(alike, i => rows[i].Row));
            return picked.Rows with { Weights = Array.ConvertAll(alike, i => rows[i].Weight) };
        }

        Block members = Scratch.Take(rows.Length, family.Size);
        void Place(int block, int first, Block computed)
        {
            for (int member = 0; member < computed.Columns; member++)
            {
                for (int row = 0; row < computed.Rows; row++)
                {
                    members[places[block][first + row], member] = computed[row, member];
                }
            }
        }

        var layout = RowLayout.Of(Array.ConvertAll(places, BlockOf), family.Size);
        new MemberValues(layout, family).ForRows(Workers.Serial, Place);
        return members;
    }

    private static ulong HashOfDerivatives(RowBlock rows) =>
        rows
            .Derivatives.SelectMany(derivative => derivative.ToArray())
            .Aggregate(1UL, (hash, order) => Mixing.Mix(hash, order));

    private static ulong HashOfCoefficients(RowBlock rows, int row, ulong hash)
    {
        foreach (BoundTerm term in rows.Terms)
        {
            hash = Mixing.Mix(hash, term.At(row));
        }

        return hash;
    }
}
