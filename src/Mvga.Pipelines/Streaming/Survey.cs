using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Streaming;

/// <summary>What the first pass has learnt of all rows.</summary>
/// <param name="Rows">Their number.</param>
/// <param name="Box">The range of their nodes.</param>
/// <param name="ExactScale">The size that every later pass gives to exact rows.</param>
/// <param name="Exact">Those rows, at that size, and the unit of all data.</param>
internal sealed record Survey(long Rows, Box Box, ExactScale ExactScale, RightHandSide Exact)
{
    public static Survey Of(Totals totals)
    {
        var exactScale = ExactScale.Of(totals.Sample.ToBlocks(standsForAll: false), totals.Box!);
        Condition[] exact =
        [
            .. totals
                .Exact.GroupBy(row => (row.Name, string.Concat(row.Derivatives)), row => row.ToCondition(isExact: true))
                .Select(alike => exactScale.Apply(ConditionRows.Joined([.. alike]))),
        ];
        double largest = Math.Max(totals.LargestData, RightHandSide.LargestOf(exact));
        return new Survey(
            totals.Rows,
            totals.Box!,
            exactScale,
            new RightHandSide(exact, Dense.PowerOfTwoNear(largest))
        );
    }

    /// <summary>The rows of a batch as the passes after the first take them.</summary>
    public (Problem Problem, RightHandSide Data) Prepare(Batch batch)
    {
        Problem problem = ExactScale.Apply(batch.Problem);
        return (problem, Exact with { Conditions = problem.Conditions });
    }
}
