using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>What a fit does at one point.</summary>
/// <param name="Point">In the user's coordinates.</param>
/// <param name="Value">The value of the fit.</param>
/// <param name="Deviation">Its standard error, if the weighted data has errors of size 1.</param>
/// <param name="Amplification">That deviation beside the largest at any node.</param>
/// <param name="Tail">The size of what the two highest degrees add to it; infinite if that is not known.</param>
internal readonly record struct Reading(
    double[] Point,
    double Value,
    double Deviation,
    double Amplification,
    double Tail
)
{
    /// <summary>Reads a model at some points.</summary>
    /// <param name="model">The fit.</param>
    /// <param name="tail">Its <see cref="TailOf"/>.</param>
    /// <param name="points">At least one.</param>
    /// <param name="workers">The threads to use.</param>
    public static Reading[] Of(Model model, double[]? tail, double[][] points, Workers workers)
    {
        var layout = new RowLayout([NodeGroup.OfValues(Nodes.Of(model.Family.Dimension, points))], model.Family.Size);
        var values = new MemberValues(layout, model.Family);
        var readings = new Reading[points.Length];
        double unit = model.Support.LargestDeviation > 0 ? model.Support.LargestDeviation : 1;
        void ReadTile(int index)
        {
            Block members = values[index];
            Block fitted = Stacks.Combine(members, model.Coefficients);
            Block orthonormal = model.Covariance.TimesRoot(members.High);
            Block tails = TailSizes(orthonormal, tail);
            Block squares = orthonormal.Scale(1 / unit).RowSquares();
            for (int i = 0; i < members.Rows; i++)
            {
                int point = layout[index].First + i;
                readings[point] = new Reading(
                    points[point],
                    Value: model.Scale * fitted[i, 0],
                    Deviation: unit * Math.Sqrt(squares[i, 0]),
                    Amplification: Math.Sqrt(squares[i, 0]),
                    Tail: model.Scale * tails[i, 0]
                );
            }
        }

        double work = values.Work + (0.5 * points.Length * model.Family.Size * model.Family.Size);
        workers.For(layout.TileCount, work, ReadTile);
        return readings;
    }

    /// <summary>
    /// The coefficients of the orthonormal members of about the two highest degrees, which come last.
    /// </summary>
    /// <returns>They are in units of the model's scale. Null if the model has no such members.</returns>
    public static double[]? TailOf(Model model)
    {
        if (model.Covariance is not LeastSquaresCovariance covariance)
        {
            return null;
        }

        // In d variables, the degrees below n − 1 are the fraction n (n − 1) / ((n + d) (n + d − 1)) of all to degree
        // n.
        double degree = model.Space.Degree;
        double sum = degree + model.Space.Dimension;
        double share = degree < 2 ? 0 : degree * (degree - 1) / (sum * (sum - 1));
        int first = Math.Min((int)Math.Round(share * model.Family.Size), model.Family.Size - 1);
        int count = model.Family.Size - first;
        double[] tail = [.. model.Coefficients.Column(0)[first..]];
        Triangular.Solve(covariance.Factor.Slice(first, count, first, count), Block.ColumnOf(tail), Workers.Serial);
        return tail;
    }

    /// <summary>The root mean square of <see cref="TailOf"/> in the units of the data, or null.</summary>
    public static double? TypicalTailOf(Model model) =>
        TailOf(model) is { } tail ? model.Scale * Block.ColumnOf(tail).Norm() / Math.Sqrt(tail.Length) : null;

    /// <summary>
    /// For each row, the root of the sum of the squares of the last terms, in which nothing can cancel.
    /// </summary>
    private static Block TailSizes(Block orthonormal, double[]? tail)
    {
        Block sizes = Scratch.Take(orthonormal.Rows, 1);
        if (tail is null)
        {
            sizes.Column(0).Fill(double.PositiveInfinity);
            return sizes;
        }

        Block terms = orthonormal.ColumnRange(orthonormal.Columns - tail.Length, tail.Length).Transposed();
        RowScaling.Apply(terms, terms, 1, tail, Into.Replace);
        for (int point = 0; point < terms.Columns; point++)
        {
            sizes[point, 0] = terms.ColumnRange(point, 1).Norm();
        }

        return sizes;
    }
}
