using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>The weighted data, divided by a power of two that brings it near 1, so that its squares neither overflow nor vanish.</summary>
internal sealed record RightHandSide(IReadOnlyList<Condition> Conditions, double Scale)
{
    public static RightHandSide Of(Problem problem) =>
        new(problem.Conditions, Dense.PowerOfTwoNear(LargestOf(problem)));

    /// <summary>The largest weighted data value.</summary>
    public static double LargestOf(Problem problem)
    {
        double largest = 0;
        foreach ((int index, Condition condition) in problem.Conditions.Index())
        {
            double[] data = condition.DataArray;
            largest = Math.Max(
                largest,
                Block
                    .ColumnOf(
                        condition.Rows.Weights is { } weights
                            ? [.. data.Zip(weights, (value, weight) => value * weight)]
                            : data
                    )
                    .Largest()
            );
            Require.That(
                double.IsFinite(largest),
                $"In condition {index}, a data value times its weight is too large for double precision. Rescale the weights."
            );
        }

        return largest;
    }

    public ReadOnlySpan<double> Weights(int condition, int first, int count) =>
        Conditions[condition].Rows.Weights is { } weights ? weights.AsSpan(first, count) : [];

    public Block Write(Block target, int condition, int first)
    {
        RowScaling.Apply(
            target,
            Block.ColumnOf(Conditions[condition].DataArray).RowRange(first, target.Rows),
            1,
            Weights(condition, first, target.Rows),
            Into.Replace
        );
        return target.Scale(1 / Scale);
    }

    /// <summary>The data of a tile's rows, in scratch memory.</summary>
    public Block On(Tile tile, bool extended)
    {
        Block data = Scratch.Take(tile.RowCount, 1, extended);
        for (int set = 0; set < tile.Group.Sets.Length; set++)
        {
            Write(tile.Part(data, set), tile.Group.Sets[set].Condition, tile.First);
        }

        return data;
    }
}
