using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Pdes.Enrichment;

/// <summary>A family on the rows of one condition, as dense blocks.</summary>
internal static class Members
{
    /// <summary>Writes the weighted rows, with a column for each member.</summary>
    public static void Write(Block target, Family family, RowBlock rows, Workers workers) =>
        On(family, rows)
            .ForRows(workers, (_, first, tile) =>
                RowScaling.Apply(target.RowRange(first, tile.Rows), tile, 1, [], Into.Replace)
            );

    /// <summary>The weighted rows times some columns of coefficients, on the heap.</summary>
    public static Block Times(Family family, RowBlock rows, Block coefficients, Workers workers)
    {
        var product = Block.Zeros(rows.Count, coefficients.Columns);
        On(family, rows)
            .ForRows(workers, (_, first, tile) =>
                Product.Apply(product.RowRange(first, tile.Rows), tile, coefficients, Into.Replace)
            );
        return product;
    }

    /// <summary>The rows that give values at some points.</summary>
    public static RowBlock ValuesAt(Nodes points) => Condition.Values(points, new double[points.Count]).Rows;

    private static MemberValues On(Family family, RowBlock rows) => new(RowLayout.Of([rows], family.Size), family);
}
