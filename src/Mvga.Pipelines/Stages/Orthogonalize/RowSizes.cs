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

    /// <summary>An exact row is rescaled if it is this many times larger or smaller than the others.</summary>
    private const double OutOfScale = 1e3;

    /// <summary>The same rows, all of size 1, or null if they are about even already or cannot be made so.</summary>
    public static InnerProduct? Evened(InnerProduct rows)
    {
        var box = Box.Around(rows);
        double[] sizes = [.. rows.Blocks.SelectMany(block => SizesOf(block, box))];
        if (sizes.Length == 0 || sizes.Max() <= Uneven * sizes.Min())
        {
            return null;
        }

        RowBlock[] even = Array.ConvertAll(rows.Blocks, block => block with { Weights = WeightsFor(block, box, 1) });
        bool isPossible = Array.TrueForAll(even, block => block.Weights is not null || OperatorSize(block, box) == 0);
        return isPossible ? new InnerProduct(even) : null;
    }

    /// <summary>
    /// The same problem with its exact rows as large as the others. Their weights do not change its solution.
    /// </summary>
    public static Problem WithExactRowsInScale(Problem problem)
    {
        if (!problem.Conditions.Any(condition => condition.IsExact))
        {
            return problem;
        }

        var box = Box.Around(problem.InnerProduct);
        IEnumerable<RowBlock> fitted = problem.InnerProduct.Blocks.Where(block => !block.IsExact);
        double[] others = [.. fitted.SelectMany(block => SizesOf(block, box))];
        double typical = others.Length == 0 ? 1 : Block.ColumnOf(others).SafeNorm() / Math.Sqrt(others.Length);
        Condition InScale(Condition condition)
        {
            bool IsFar(double size) => size > OutOfScale * typical || size < typical / OutOfScale;

            bool rescales = condition.IsExact && SizesOf(condition.Rows, box).Any(IsFar);
            return rescales && WeightsFor(condition.Rows, box, typical) is { } weights
                ? condition.WithWeights(weights)
                : condition;
        }

        return Problem.Of([.. problem.Conditions.Select(InScale)]);
    }

    /// <summary>Weights that give every row of a block one size, or null if double precision has none.</summary>
    private static double[]? WeightsFor(RowBlock block, Box box, double size)
    {
        double weight = size / OperatorSize(block, box);
        return double.IsNormal(weight) ? [.. Enumerable.Repeat(weight, block.Count)] : null;
    }

    private static IEnumerable<double> SizesOf(RowBlock block, Box box)
    {
        double size = OperatorSize(block, box);
        return size > 0 ? Enumerable.Range(0, block.Count).Select(row => block.Weight(row) * size) : [];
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
