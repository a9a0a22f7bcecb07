using Mvga.Bases;
using Mvga.Numerics;

namespace Mvga.Stages.Orthogonalize;

/// <summary>Makes exact rows as large as the others. Their weights change the basis, but not the solution.</summary>
/// <param name="Lengths">The unit of each axis.</param>
/// <param name="Typical">The size of a fitted row.</param>
internal sealed record ExactScale(double[] Lengths, double Typical)
{
    /// <summary>An exact row is rescaled if it is this many times larger or smaller than the others.</summary>
    private const double OutOfScale = 1e3;

    /// <summary>The scale of the fitted rows among these, which may be a sample of those in a box.</summary>
    public static ExactScale Of(IEnumerable<RowBlock> rows, Box box)
    {
        double[] sizes = [.. rows.Where(block => !block.IsExact).SelectMany(block => RowSizes.SizesOf(block, box))];
        double typical = sizes.Length == 0 ? 1 : Block.ColumnOf(sizes).SafeNorm() / Math.Sqrt(sizes.Length);
        return new ExactScale([.. Enumerable.Range(0, box.Dimension).Select(box.Length)], typical);
    }

    /// <summary>A problem on the scale of its own fitted rows.</summary>
    public static Problem Applied(Problem problem) =>
        problem.Conditions.Any(condition => condition.IsExact)
            ? Of(problem.InnerProduct.Blocks, Box.Around(problem.InnerProduct)).Apply(problem)
            : problem;

    public Problem Apply(Problem problem) => Problem.Of([.. problem.Conditions.Select(Apply)]);

    public Condition Apply(Condition condition)
    {
        double WeightOf(double magnitude, int row)
        {
            double weight = condition.Rows.Weight(row);
            bool isFar = weight * magnitude > OutOfScale * Typical || weight * magnitude < Typical / OutOfScale;
            return isFar && double.IsNormal(Typical / magnitude) ? Typical / magnitude : weight;
        }

        return condition.IsExact
            ? condition.WithWeights(condition.Rows.MagnitudesIn(Lengths).Select(WeightOf))
            : condition;
    }
}
