using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>The weighted rows of some conditions as one matrix, in the precision of the members.</summary>
internal sealed class DenseRows
{
    private const int MostNamed = 6;

    private readonly RightHandSide _data;
    private readonly List<RowIndex> _origins = [];

    /// <param name="family">The members.</param>
    /// <param name="data">All conditions.</param>
    /// <param name="isTaken">Picks the conditions.</param>
    /// <param name="workers">The threads to use.</param>
    public DenseRows(Family family, RightHandSide data, Func<Condition, bool> isTaken, Workers workers)
    {
        _data = data;
        int count = data.Conditions.Where(isTaken).Sum(condition => condition.Nodes.Count);
        Members = Block.Zeros(count, family.Size, family.IsExtended);
        Wanted = Block.Zeros(count, 1, family.IsExtended);
        for (int index = 0; index < data.Conditions.Count; index++)
        {
            if (isTaken(data.Conditions[index]))
            {
                Append(index, family, workers);
            }
        }
    }

    /// <summary>These rows of B.</summary>
    public Block Members { get; }

    /// <summary>Their data, in units of its scale.</summary>
    public Block Wanted { get; }

    public int Count => _origins.Count;

    public Condition ConditionOf(int row) => _data.Conditions[_origins[row].Condition];

    /// <summary>The datum of a row as the user gave it.</summary>
    public double DataOf(int row) => ConditionOf(row).DataArray[_origins[row].Node];

    /// <summary>The factor that turns a row's residual into the user's units.</summary>
    public double UnitOf(int row) => _data.Scale / ConditionOf(row).Rows.Weight(_origins[row].Node);

    /// <summary>The data less the fit, as a column in scratch memory.</summary>
    public static Block ResidualsOf(Block members, Block wanted, Block coefficients)
    {
        Block residuals = Stacks.Combine(members, coefficients).Scale(-1);
        RowScaling.Apply(residuals, wanted, 1, [], Into.Add);
        return residuals;
    }

    /// <summary>The data less the fit, at each row.</summary>
    public double[] Residuals(Block coefficients)
    {
        using Scratch.Scope scope = Scratch.Open();
        return [.. ResidualsOf(Members, Wanted, coefficients).Column(0)];
    }

    /// <summary>The first few of some rows, for a message.</summary>
    public string Names(IReadOnlyCollection<int> rows)
    {
        string names = string.Join("; ", rows.Take(MostNamed).Order().Select(Name));
        int others = rows.Count - MostNamed;
        return others > 0 ? FormattableString.Invariant($"{names}; and {others} more") : names;
    }

    private string Name(int row)
    {
        (int index, int node) = _origins[row];
        Condition condition = _data.Conditions[index];
        string relation = condition.Rows.Side switch
        {
            BoundSide.Lower => "≥",
            BoundSide.Upper => "≤",
            _ => "=",
        };
        string point = Require.Point(condition.Nodes.Row(node));
        return FormattableString.Invariant(
            $"condition {index} ({condition.Name}) {relation} {condition.Data[node]} at its node {node} {point}"
        );
    }

    private void Append(int index, Family family, Workers workers)
    {
        RowBlock rows = _data.Conditions[index].Rows;
        int start = Count;
        var values = new MemberValues(RowLayout.Of([rows], family.Size), family);
        void WriteTile(int position)
        {
            Tile tile = values.Layout[position];
            Block target = Members.RowRange(start + tile.First, tile.Count);
            RowScaling.Apply(target, tile.RowsOf(values[position]), 1, [], Into.Replace);
        }

        workers.For(values.Layout.TileCount, values.Work, WriteTile);
        _data.Write(Wanted.RowRange(start, rows.Count), index, 0);
        _origins.AddRange(Enumerable.Range(0, rows.Count).Select(node => new RowIndex(index, node)));
    }
}
