using Mvga.Bases;
using Mvga.Diagnostics.Swings;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;
using Mvga.Workflows.Streaming;

namespace Mvga;

/// <summary>Which condition of the report some rows belong to: those of one name, and of one place among a chunk's conditions of that name.</summary>
internal readonly record struct ConditionKey(string Name, int Occurrence, bool IsExact);

/// <summary>What one pass has gathered from some rows. Each pass fills the fields that it needs, and every field merges on its own.</summary>
internal sealed record Totals(ulong PlanId)
{
    private const int MostExactRows = 100_000;

    public long Rows { get; init; }

    /// <summary>The sum of a hash of each row, which shows whether two passes saw the same rows in any order.</summary>
    public ulong Checksum { get; init; }

    public Box? Box { get; init; }

    public DataRange Range { get; init; } = DataRange.Empty;

    public double LargestData { get; init; }

    public double DataNorm { get; init; }

    public double LargestDeviation { get; init; }

    /// <summary>In the first pass a random sample; in a Gram pass, the rows that the basis suits worst.</summary>
    public RowSample Sample { get; init; } = RowSample.Empty;

    public ExactRow[] Exact { get; init; } = [];

    public double[] Gram { get; init; } = [];

    public double[] Gradient { get; init; } = [];

    public (ConditionKey Key, ResidualSums Sums)[] Sums { get; init; } = [];

    public Totals Merge(Totals other)
    {
        Require.That(
            PlanId == other.PlanId,
            $"These summaries come from different plans or passes, and cannot be merged. Every worker must advance its plan with the same merged summary."
        );
        Require.That(
            Box is null || other.Box is null || Box.Dimension == other.Box.Dimension,
            $"Some chunks have dimension {Box?.Dimension} and others {other.Box?.Dimension}."
        );
        Require.That(
            Exact.Length + other.Exact.Length <= MostExactRows,
            $"The stream has {Exact.Length + other.Exact.Length:N0} exact rows or more; the limit is {MostExactRows:N0}."
        );
        return this with
        {
            Rows = Rows + other.Rows,
            Checksum = unchecked(Checksum + other.Checksum),
            Box = Box is null || other.Box is null ? Box ?? other.Box : Box.Union(other.Box),
            Range = Range.Union(other.Range),
            LargestData = Math.Max(LargestData, other.LargestData),
            DataNorm = double.Hypot(DataNorm, other.DataNorm),
            LargestDeviation = Math.Max(LargestDeviation, other.LargestDeviation),
            Sample = other.Sample.Strata.Length == 0 ? Sample : Sample.Merge(other.Sample),
            Exact = other.Exact.Length == 0 ? Exact : [.. Exact, .. other.Exact],
            Gram = Sum(Gram, other.Gram),
            Gradient = Sum(Gradient, other.Gradient),
            Sums =
            [
                .. Sums.Concat(other.Sums)
                    .GroupBy(
                        entry => entry.Key,
                        (key, alike) =>
                            (key, alike.Select(entry => entry.Sums).Aggregate((left, right) => left.Merge(right)))
                    ),
            ],
        };
    }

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
}
