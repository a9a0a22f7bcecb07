using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>Coordinates that suit the nodes: centred, about 1 in size, and uncorrelated if the space allows axes to be mixed.</summary>
/// <param name="Frame">The coordinates.</param>
/// <param name="Thinness">The least spread of a coordinate that the others do not explain, as a fraction of its whole spread.</param>
/// <param name="Tolerance">The relative length below which a new polynomial is taken for rounding error, that of the nodes included.</param>
internal sealed record FrameChoice(Frame Frame, double Thinness, double Tolerance)
{
    public const double LeastTolerance = 1e-11,
        GreatestTolerance = 1e-6;

    private const double Epsilon = 1.0 / (1L << 53);
    private const double NoiseMargin = 30;

    /// <summary>Above this, whitening gains less than the rounding that it adds.</summary>
    private const double Uncorrelated = 0.95;

    public static FrameChoice For(RowLayout layout, Box box, bool mayMixAxes)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block sample = Sample(layout, box.Dimension);
        FrameChoice scaled = Scaled(sample, box, mayMixAxes);
        return mayMixAxes && box.Dimension > 1 && Whitened(sample, layout, box, scaled) is { } whitened
            ? whitened
            : scaled;
    }

    /// <summary>The median keeps the digits of clustered nodes when a few lie far off; a power of two scales without rounding.</summary>
    private static FrameChoice Scaled(Block sample, Box box, bool scalesAlike)
    {
        double[] center = new double[box.Dimension];
        var matrix = Block.Zeros(box.Dimension, box.Dimension);
        Span<double> few = stackalloc double[Math.Min(sample.Rows, 31)];
        for (int axis = 0; axis < center.Length; axis++)
        {
            for (int i = 0; i < few.Length; i++)
            {
                few[i] = sample[(int)((i + 0.5) * sample.Rows / few.Length), axis];
            }

            few.Sort();
            double middle = (box.Low[axis] / 2) + (box.High[axis] / 2),
                median = few[few.Length / 2];
            center[axis] = Math.Abs(median - middle) < 0.4 * (box.High[axis] - box.Low[axis]) ? middle : median;
            double reach = Math.Max(box.High[axis] - center[axis], center[axis] - box.Low[axis]);
            matrix[axis, axis] =
                1 / (scalesAlike && center.Length > 1 && reach > 1e-300 ? reach : Dense.PowerOfTwoNear(reach));
        }

        return Judged(new Frame(center, matrix), box, 1);
    }

    /// <summary>Gram–Schmidt on the coordinates. A direction in which the nodes are flat is not stretched, so that it stays negligible.</summary>
    private static FrameChoice? Whitened(Block sample, RowLayout layout, Box box, FrameChoice scaled)
    {
        int dimension = box.Dimension;
        double[] center = [.. scaled.Frame.Center];
        Block matrix = scaled.Frame.Matrix.Keep();
        double[] norms = new double[dimension];
        double thinness = 1,
            leastRatio = 1;
        for (int axis = 0; axis < dimension; axis++)
        {
            Block column = sample.ColumnRange(axis, 1);
            center[axis] += Recenter(column.Column(0), center[axis], matrix[axis, axis]) / matrix[axis, axis];
            double spread = column.Norm();
            for (int earlier = 0; earlier < axis; earlier++)
            {
                double shared =
                    norms[earlier] > 0
                        ? column.AsRow().Times(sample.ColumnRange(earlier, 1), Workers.Serial)[0, 0]
                            / (norms[earlier] * norms[earlier])
                        : 0;
                RowScaling.Apply(column, sample.ColumnRange(earlier, 1), shared, [], Into.Subtract);
                RowScaling.Apply(
                    matrix.ColumnRange(axis, 1),
                    matrix.ColumnRange(earlier, 1),
                    shared,
                    [],
                    Into.Subtract
                );
            }

            // Where the shares of an axis cancel, what remains of its slope is rounding error.
            for (int earlier = 0; earlier < axis; earlier++)
            {
                matrix[earlier, axis] =
                    Math.Abs(matrix[earlier, axis]) > LeastTolerance / 100 * scaled.Frame.Matrix[earlier, earlier]
                        ? matrix[earlier, axis]
                        : 0;
            }

            double left = column.Norm();
            norms[axis] = left > scaled.Tolerance * Math.Sqrt(sample.Rows) ? left : 0;
            leastRatio = spread > 0 ? Math.Min(leastRatio, left / spread) : leastRatio;
            thinness = norms[axis] > 0 ? Math.Min(thinness, left / spread) : thinness;
        }

        if (leastRatio > Uncorrelated)
        {
            return null;
        }

        var frame = new Frame(center, matrix);
        double[] reach = Reach(frame, layout);
        for (int axis = 0; axis < dimension; axis++)
        {
            matrix.ColumnRange(axis, 1).Scale(norms[axis] > 0 ? 1 / reach[axis] : 1 / Math.Max(reach[axis], 1));
        }

        return Judged(frame, box, thinness);
    }

    /// <summary>Scales the coordinates about a center and then removes their mean, which it returns.</summary>
    private static double Recenter(Span<double> coordinates, double center, double scale)
    {
        double mean = 0;
        foreach (ref double x in coordinates)
        {
            x = (x - center) * scale;
            mean += x / coordinates.Length;
        }

        foreach (ref double x in coordinates)
        {
            x -= mean;
        }

        return mean;
    }

    private static double[] Reach(Frame frame, RowLayout layout)
    {
        double[] reach = new double[frame.Dimension];
        for (int tile = 0; tile < layout.TileCount; tile++)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block coordinates = layout[tile].In(frame, extended: false).Coordinates;
            for (int axis = 0; axis < reach.Length; axis++)
            {
                reach[axis] = Math.Max(reach[axis], coordinates.ColumnRange(axis, 1).Largest());
            }
        }

        return reach;
    }

    private static FrameChoice Judged(Frame frame, Box box, double thinness)
    {
        double noise = 0;
        for (int coordinate = 0; coordinate < box.Dimension; coordinate++)
        {
            double sum = 0;
            for (int axis = 0; axis < box.Dimension; axis++)
            {
                sum +=
                    box.High[axis] > box.Low[axis]
                        ? Epsilon * box.Magnitude(axis) * Math.Abs(frame.Matrix[axis, coordinate])
                        : 0;
            }

            noise = Math.Max(noise, sum);
        }

        return new FrameChoice(frame, thinness, Math.Clamp(NoiseMargin * noise, LeastTolerance, GreatestTolerance));
    }

    /// <summary>All nodes if they are few, and otherwise one from each of a few thousand equal stretches.</summary>
    private static Block Sample(RowLayout layout, int dimension)
    {
        int[][] picks = Array.ConvertAll(layout.Groups, group =>
            Strata.Pick(group.Nodes.Count, (int)Math.Ceiling(4096.0 * group.Nodes.Count / layout.NodeCount))
        );
        Block sample = Scratch.Take(picks.Sum(nodes => nodes.Length), dimension);
        for (int axis = 0; axis < dimension; axis++)
        {
            for (int group = 0, row = 0; group < picks.Length; group++)
            {
                double[] column = layout.Groups[group].Nodes.Columns[axis];
                foreach (int node in picks[group])
                {
                    sample[row++, axis] = column[node];
                }
            }
        }

        return sample;
    }
}
