using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Tiles;

/// <summary>The paper's b, the weighted data, as a plain column beside the rows.</summary>
/// <param name="Conditions">The data and its weights.</param>
/// <param name="Scale">A power of two that divides the column, so that its squares neither overflow nor vanish.</param>
internal sealed record RightHandSide(IReadOnlyList<Condition> Conditions, double Scale)
{
    public static RightHandSide Of(Problem problem) =>
        new(problem.Conditions, Dense.PowerOfTwoNear(LargestOf(problem.Conditions)));

    /// <summary>The largest weighted data value.</summary>
    public static double LargestOf(IReadOnlyList<Condition> conditions)
    {
        double largest = 0;
        for (int index = 0; index < conditions.Count; index++)
        {
            double[] data = conditions[index].DataArray;
            if (conditions[index].Rows.Weights is { } weights)
            {
                data = [.. data.Zip(weights, (value, weight) => value * weight)];
            }

            largest = Math.Max(largest, Block.ColumnOf(data).Largest());
            Require.That(
                double.IsFinite(largest),
                $"In condition {index}, a data value times its weight is too large for double precision. "
                    + $"Rescale the weights."
            );
        }

        return largest;
    }

    /// <summary>The norm of the whole column.</summary>
    public double Norm()
    {
        const int RowsAtOnce = 4096;
        using Scratch.Scope scope = Scratch.Open();
        Block buffer = Scratch.Take(RowsAtOnce, 1);
        double norm = 0;
        for (int condition = 0; condition < Conditions.Count; condition++)
        {
            int count = Conditions[condition].Nodes.Count;
            for (int first = 0; first < count; first += RowsAtOnce)
            {
                Block part = Write(buffer.RowRange(0, Math.Min(RowsAtOnce, count - first)), condition, first);
                norm = double.Hypot(norm, part.Norm());
            }
        }

        return norm;
    }

    /// <summary>The weights of some rows of a condition; empty if all are 1.</summary>
    public ReadOnlySpan<double> Weights(int condition, int first, int count) =>
        Conditions[condition].Rows.Weights is { } weights ? weights.AsSpan(first, count) : [];

    /// <summary>Fills a column with the data of a condition, from one row on.</summary>
    public Block Write(Block target, int condition, int first)
    {
        Block data = Block.ColumnOf(Conditions[condition].DataArray).RowRange(first, target.Rows);
        RowScaling.Apply(target, data, 1, Weights(condition, first, target.Rows), Into.Replace);
        return target.Scale(1 / Scale);
    }

    /// <summary>Fills a column with the data of a tile's rows.</summary>
    public Block Write(Block target, Tile tile)
    {
        for (int set = 0; set < tile.Group.Sets.Length; set++)
        {
            Write(tile.Part(target, set), tile.Group.Sets[set].Condition, tile.First);
        }

        return target;
    }
}
