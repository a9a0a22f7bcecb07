using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Enrichment;

/// <summary>All unknowns as combinations of their bases. Each column of coefficients is one solution.</summary>
internal sealed record Expansion(Discretization Basis, Block Coefficients)
{
    /// <summary>A family at some nodes, under each of some operators.</summary>
    public static MemberValues Members(
        Family family,
        Nodes nodes,
        IEnumerable<BoundTerm[]> operators,
        double[]? weights
    )
    {
        IEnumerable<RowBlock> rows = operators.Select(terms => new RowBlock(
            Operator.Value,
            nodes,
            terms,
            weights,
            IsExact: false
        ));
        return new MemberValues(RowLayout.Of([.. rows], family.Size), family);
    }

    public Block CoefficientsOf(int unknown) =>
        Coefficients.RowRange(Basis.FirstOf(unknown), Basis.Families[unknown].Size);

    /// <summary>The first solution, in these slots.</summary>
    public State StateAt(IEnumerable<Slot> slots) => StatesAt(slots)[0];

    /// <summary>Each solution, in these slots. All derivatives at the same nodes come from one pass.</summary>
    public State[] StatesAt(IEnumerable<Slot> slots)
    {
        Dictionary<Slot, Block> table = [];
        foreach (
            Slot[] group in slots
                .Distinct()
                .GroupBy(slot => (slot.Unknown, slot.Nodes))
                .Select(group => group.ToArray())
        )
        {
            int unknown = Basis.Analysis.Statement.IndexOf(group[0].Unknown);
            Block own = CoefficientsOf(unknown);
            Block[] values = Array.ConvertAll(group, slot => table[slot] = Block.Zeros(slot.Nodes.Count, own.Columns));
            Members(
                    Basis.Families[unknown],
                    group[0].Nodes,
                    group.Select(slot => new[] { new BoundTerm(slot.Derivative, 1, null) }),
                    null
                )
                .ForRows(Basis.Workers, (slot, first, tile) =>
                    Numerics.Kernels.Product.Apply(values[slot].RowRange(first, tile.Rows), tile, own, Into.Replace)
                );
        }

        return
        [
            .. Enumerable
                .Range(0, Coefficients.Columns)
                .Select(column => (State)(slot => table[slot].Column(column).ToArray())),
        ];
    }

    /// <summary>The solutions in one slot.</summary>
    public double[][] ValuesAt(Slot slot) => Array.ConvertAll(StatesAt([slot]), state => state(slot));
}
