using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Streaming;

/// <summary>Which condition of the report some rows belong to.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Occurrence">How many conditions of that name come before it in a chunk.</param>
/// <param name="IsExact">Whether its rows are constraints.</param>
internal readonly record struct ConditionKey(string Name, int Occurrence, bool IsExact);

/// <summary>The residuals of the rows of one condition.</summary>
internal readonly record struct KeyedSums(ConditionKey Key, ResidualSums Sums);

/// <summary>
/// What one pass has gathered from some rows. A pass fills the fields that it needs, and each merges by itself.
/// </summary>
/// <param name="PlanId">A hash of the plan and the pass.</param>
internal sealed record Totals(ulong PlanId)
{
    private const int MostExactRows = 100_000;

    public long Rows { get; init; }

    /// <summary>The sum of a hash of each row, which shows whether two passes saw the same rows in any order.</summary>
    public ulong Checksum { get; init; }

    /// <summary>The range of the nodes, or null if there were none.</summary>
    public Box? Box { get; init; }

    /// <summary>The largest entry of the weighted data b.</summary>
    public double LargestData { get; init; }

    /// <summary>‖b‖, in units of its scale.</summary>
    public double DataNorm { get; init; }

    /// <summary>
    /// The largest length of the members' values at a node: without T in a Gram pass, and with it later.
    /// </summary>
    public double LargestDeviation { get; init; }

    /// <summary>In the first pass a random sample; in a Gram pass, the rows that the basis suits worst.</summary>
    public RowSample Sample { get; init; } = RowSample.Empty;

    public ExactRow[] Exact { get; init; } = [];

    /// <summary>Bᵀ B, column by column.</summary>
    public double[] Gram { get; init; } = [];

    /// <summary>Bᵀ r, where r is the residual of the solution so far.</summary>
    public double[] Gradient { get; init; } = [];

    public KeyedSums[] Sums { get; init; } = [];

    /// <summary>The rows by which the solution so far would be judged.</summary>
    public Excerpt[] Excerpts { get; init; } = [];

    public Totals Merge(Totals other)
    {
        RequireCompatible(other);
        return this with
        {
            Rows = Rows + other.Rows,
            Checksum = unchecked(Checksum + other.Checksum),
            Box = Union(Box, other.Box),
            LargestData = Math.Max(LargestData, other.LargestData),
            DataNorm = double.Hypot(DataNorm, other.DataNorm),
            LargestDeviation = Math.Max(LargestDeviation, other.LargestDeviation),
            Sample = other.Sample.Strata.Length == 0 ? Sample : Sample.Merge(other.Sample),
            Exact = other.Exact.Length == 0 ? Exact : [.. Exact, .. other.Exact],
            Gram = Sum(Gram, other.Gram),
            Gradient = Sum(Gradient, other.Gradient),
            Sums = ByKey([.. Sums, .. other.Sums]),
            Excerpts = Excerpt.Merge([.. Excerpts, .. other.Excerpts]),
        };
    }

    private static Box? Union(Box? left, Box? right) =>
        left is null || right is null ? left ?? right : left.Union(right);

    /// <summary>The sum of two arrays, of which an empty one stands for zeros.</summary>
    private static double[] Sum(double[] left, double[] right)
    {
        if (left.Length == 0 || right.Length == 0)
        {
            return left.Length == 0 ? right : left;
        }

        double[] sum = [.. left];
        RowScaling.Apply(Block.ColumnOf(sum), Block.ColumnOf(right), 1, [], Into.Add);
        return sum;
    }

    /// <summary>One entry for each key, in the order in which the keys first appear.</summary>
    private static KeyedSums[] ByKey(KeyedSums[] entries)
    {
        List<KeyedSums> merged = [];
        foreach (
            IGrouping<ConditionKey, ResidualSums> alike in entries.GroupBy(entry => entry.Key, entry => entry.Sums)
        )
        {
            merged.Add(new KeyedSums(alike.Key, alike.Aggregate((left, right) => left.Merge(right))));
        }

        return [.. merged];
    }

    private void RequireCompatible(Totals other)
    {
        Require.That(
            PlanId == other.PlanId,
            $"These summaries come from different plans or passes, and cannot be merged. "
                + $"Every worker must advance its plan with the same merged summary."
        );
        Require.That(
            Box is null || other.Box is null || Box.Dimension == other.Box.Dimension,
            $"Some chunks have dimension {Box?.Dimension} and others {other.Box?.Dimension}."
        );
        int exactRows = Exact.Length + other.Exact.Length;
        Require.That(
            exactRows <= MostExactRows,
            $"The stream has {exactRows:N0} exact rows or more; the limit is {MostExactRows:N0}."
        );
    }
}
