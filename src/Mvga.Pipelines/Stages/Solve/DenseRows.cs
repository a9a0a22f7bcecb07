using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using static System.FormattableString;

namespace Mvga.Stages.Solve;

/// <summary>Some rows of one condition of a problem.</summary>
/// <param name="Index">The position of that condition.</param>
/// <param name="Rows">Those rows, as a condition of their own.</param>
/// <param name="Nodes">The position of each among the condition's nodes; empty for the points of a domain.</param>
internal sealed record ChosenRows(int Index, Condition Rows, int[] Nodes)
{
    /// <summary>All rows of the conditions that pass a test.</summary>
    public static IEnumerable<ChosenRows> Of(IEnumerable<Condition> conditions, Func<Condition, bool> isTaken) =>
        conditions
            .Index()
            .Where(entry => isTaken(entry.Item))
            .Select(entry => new ChosenRows(entry.Index, entry.Item, [.. Enumerable.Range(0, entry.Item.Nodes.Count)]));
}

/// <summary>Weighted rows as one matrix, in the precision of the members.</summary>
internal sealed class DenseRows
{
    private const int MostNamed = 6;

    private readonly double _scale;
    private readonly List<(ChosenRows Part, int Node)> _origins = [];

    /// <param name="family">The members.</param>
    /// <param name="parts">The rows.</param>
    /// <param name="scale">The unit of the data.</param>
    /// <param name="workers">The threads to use.</param>
    public DenseRows(Family family, ChosenRows[] parts, double scale, Workers workers)
    {
        _scale = scale;
        int count = parts.Sum(part => part.Rows.Nodes.Count);
        Members = Block.Zeros(count, family.Size, family.IsExtended);
        Wanted = Block.Zeros(count, 1, family.IsExtended);
        foreach (ChosenRows part in parts)
        {
            Append(part, family, workers);
        }
    }

    /// <summary>These rows of B.</summary>
    public Block Members { get; }

    /// <summary>Their data, in units of its scale.</summary>
    public Block Wanted { get; }

    public int Count => _origins.Count;

    /// <summary>The data less the fit, as a column in scratch memory.</summary>
    public static Block ResidualsOf(Block members, Block wanted, Block coefficients)
    {
        Block residuals = Stacks.Combine(members, coefficients).Scale(-1);
        RowScaling.Apply(residuals, wanted, 1, [], Into.Add);
        return residuals;
    }

    public Condition ConditionOf(int row) => _origins[row].Part.Rows;

    /// <summary>The datum of a row as the user gave it.</summary>
    public double DataOf(int row) => ConditionOf(row).DataArray[_origins[row].Node];

    /// <summary>The factor that turns a row's residual into the user's units.</summary>
    public double UnitOf(int row) => _scale / ConditionOf(row).Rows.Weight(_origins[row].Node);

    /// <summary>The data less the fit, at each row.</summary>
    public double[] Residuals(Block coefficients)
    {
        using Scratch.Scope scope = Scratch.Open();
        return [.. ResidualsOf(Members, Wanted, coefficients).Column(0)];
    }

    /// <summary>
    /// The first few of some rows, for a message. Each condition among them is named before any twice.
    /// </summary>
    public string Names(IReadOnlyCollection<int> rows)
    {
        IEnumerable<int> named = rows.DistinctBy(row => _origins[row].Part.Index).Union(rows).Take(MostNamed);
        string names = string.Join("; ", named.Order().Select(Name));
        int others = rows.Count - MostNamed;
        return others > 0 ? Invariant($"{names}; and {others} more") : names;
    }

    private string Name(int row)
    {
        ((int index, Condition condition, int[] nodes), int node) = _origins[row];
        string relation = condition.Rows.Side switch
        {
            BoundSide.Lower => "≥",
            BoundSide.Upper => "≤",
            _ => "=",
        };
        string which = nodes.Length > 0 ? Invariant($"its node {nodes[node]} ") : "";
        string point = Require.Point(condition.Nodes.Row(node));
        return Invariant($"condition {index} ({condition.Name}) {relation} {condition.Data[node]} at {which}{point}");
    }

    private void Append(ChosenRows part, Family family, Workers workers)
    {
        RowBlock rows = part.Rows.Rows;
        int start = Count;
        var values = new MemberValues(RowLayout.Of([rows], family.Size), family);
        void WriteTile(int position)
        {
            Tile tile = values.Layout[position];
            Block target = Members.RowRange(start + tile.First, tile.Count);
            RowScaling.Apply(target, tile.RowsOf(values[position]), 1, [], Into.Replace);
        }

        workers.For(values.Layout.TileCount, values.Work, WriteTile);
        new RightHandSide([part.Rows], _scale).Write(Wanted.RowRange(start, rows.Count), 0, 0);
        _origins.AddRange(Enumerable.Range(0, rows.Count).Select(node => (part, node)));
    }
}
