using Mvga.Bases;
using Mvga.Numerics;

namespace Mvga.Stages.Orthogonalize;

/// <summary>
/// The sizes that weights and the units of the axes give to rows. Neither has any bearing on the rank.
/// </summary>
/// <remarks>
/// The size of a row is its weight times that of its condition's operator, on the scale of the nodes.
/// </remarks>
internal static class RowSizes
{
    /// <summary>Rows that differ in size by more than this can hide a member below the tolerance of the rank.</summary>
    private const double Uneven = 100;

    /// <summary>The same rows, all of size 1, or null if they are about even already or cannot be made so.</summary>
    public static InnerProduct? Evened(InnerProduct rows)
    {
        var box = Box.Around(rows);
        double[] sizes = [.. rows.Blocks.SelectMany(block => SizesOf(block, box))];
        if (sizes.Length == 0 || sizes.Max() <= Uneven * sizes.Min())
        {
            return null;
        }

        RowBlock[] even = Array.ConvertAll(rows.Blocks, block => block with { Weights = WeightsFor(block, box) });
        bool isPossible = Array.TrueForAll(even, block => block.Weights is not null || OperatorSize(block, box) == 0);
        return isPossible ? new InnerProduct(even) : null;
    }

    public static IEnumerable<double> SizesOf(RowBlock block, Box box)
    {
        double size = OperatorSize(block, box);
        return size > 0 ? Enumerable.Range(0, block.Count).Select(row => block.Weight(row) * size) : [];
    }

    /// <summary>Weights that give every row of a block the size 1, or null if double precision has none.</summary>
    private static double[]? WeightsFor(RowBlock block, Box box)
    {
        double weight = 1 / OperatorSize(block, box);
        return double.IsNormal(weight) ? [.. Enumerable.Repeat(weight, block.Count)] : null;
    }

    /// <summary>
    /// It is taken at its largest, since a coefficient that is tiny at some nodes may be a rounded zero.
    /// </summary>
    private static double OperatorSize(RowBlock block, Box box)
    {
        double size = 0;
        foreach (BoundTerm term in block.Terms)
        {
            double largest = term.PerNode is null ? 1 : Block.ColumnOf(term.PerNode).Largest();
            size = double.Hypot(size, term.Constant * largest / box.UnitOf(term.Derivative));
        }

        return size;
    }
}
