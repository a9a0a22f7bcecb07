using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>The rows of a problem that must hold exactly. They are part of the inner product too, which changes nothing once they hold.</summary>
internal sealed class Constraints
{
    private const int MostNamed = 6;

    private readonly RightHandSide _data;
    private readonly (int Condition, int Node)[] _origins;
    private readonly Block _members;

    /// <param name="basis">The basis of the fit.</param>
    /// <param name="data">Conditions, of which only the exact ones are read.</param>
    public Constraints(Basis basis, RightHandSide data)
    {
        using Scratch.Scope scope = Scratch.Open();
        Family family = basis.Family;
        _data = data;
        _origins =
        [
            .. data
                .Conditions.Index()
                .Where(entry => entry.Item.IsExact)
                .SelectMany(entry => Enumerable.Range(0, entry.Item.Nodes.Count).Select(node => (entry.Index, node))),
        ];
        _members = Block.Zeros(_origins.Length, family.Size, family.IsExtended);
        Wanted = Block.Zeros(_origins.Length, 1, family.IsExtended);
        for (int row = 0; row < _origins.Length; )
        {
            int condition = _origins[row].Condition;
            var stacks = new MemberValues(RowLayout.Of([data.Conditions[condition].Rows], family.Size), family);
            for (int index = 0; index < stacks.Layout.TileCount; row += stacks.Layout[index++].Count)
            {
                using Scratch.Scope inner = Scratch.Open();
                Tile tile = stacks.Layout[index];
                RowScaling.Apply(_members.RowRange(row, tile.Count), tile.RowsOf(stacks[index]), 1, [], Into.Replace);
                data.Write(Wanted.RowRange(row, tile.Count), condition, tile.First);
            }
        }

        Rows = _members.High.TimesUpper(basis.Factor, Workers.Serial).Keep();
        Projection = new Projection(Rows);
    }

    /// <summary>E: the exact rows of A.</summary>
    public Block Rows { get; }

    /// <summary>e: their data.</summary>
    public Block Wanted { get; }

    public Projection Projection { get; }

    /// <summary>What the exact rows lack at these coefficients, in scratch memory.</summary>
    public ReadOnlySpan<double> Residuals(Block coefficients)
    {
        Block residuals = Stacks.Combine(_members, coefficients).Scale(-1);
        RowScaling.Apply(residuals, Wanted, 1, [], Into.Add);
        return residuals.Column(0);
    }

    /// <summary>Throws, naming the rows, if no polynomial of the space meets them all.</summary>
    public void RequireMet(Block coefficients, double size, PolynomialSpace space)
    {
        using Scratch.Scope scope = Scratch.Open();
        int[] conflict = Projection.Conflict(Residuals(coefficients), size);
        Require.That(
            conflict.Length != 1,
            $"No polynomial of {space} meets the exact constraint {Name(conflict[0])}. Raise the degree, or remove the constraint."
        );
        Require.That(
            conflict.Length == 0,
            $"These exact constraints contradict each other for polynomials of {space}: {string.Join("; ", conflict.Take(MostNamed).Order().Select(Name))}{(conflict.Length > MostNamed ? $"; and {conflict.Length - MostNamed} more" : "")}. Remove one, or raise the degree."
        );
    }

    private string Name(int row)
    {
        (int index, int node) = _origins[row];
        Condition condition = _data.Conditions[index];
        return FormattableString.Invariant(
            $"condition {index} ({condition.Name}) = {condition.Data[node]} at its node {node} {Require.Point(condition.Nodes.Row(node))}"
        );
    }
}
