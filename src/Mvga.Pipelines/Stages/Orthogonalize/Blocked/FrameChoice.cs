using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Blocked;

/// <summary>Coordinates that suit the nodes: centred, about 1 in size, and uncorrelated if axes may be mixed.</summary>
/// <param name="Frame">The coordinates.</param>
/// <param name="Thinness">
/// The least spread of a coordinate that the others do not explain, as a fraction of its whole spread.
/// </param>
/// <param name="Tolerance">
/// The relative length below which a new polynomial is taken for rounding error, that of the nodes included.
/// </param>
internal sealed record FrameChoice(Frame Frame, double Thinness, double Tolerance)
{
    /// <summary>The tolerance for nodes near the origin, and for those that have hardly any digits left.</summary>
    public const double LeastTolerance = 1e-11;
    public const double GreatestTolerance = 1e-6;

    /// <summary>The nodes from which a frame is chosen.</summary>
    public const int SampleSize = 4096;

    private const double UnitRoundoff = 1.0 / (1L << 53);

    /// <summary>A length counts as real if it is this many times the rounding error of the coordinates.</summary>
    private const double NoiseMargin = 30;

    /// <summary>
    /// If every coordinate has this much of its own, whitening gains less than the rounding that it adds.
    /// </summary>
    private const double Uncorrelated = 0.95;

    /// <summary>
    /// A median this far from the middle, as a fraction of the range, shows that a few nodes lie far off.
    /// </summary>
    private const double Lopsided = 0.4;

    /// <summary>A slope this small beside that of its own axis is what cancellation left.</summary>
    private const double CancelledSlope = LeastTolerance / 100;

    /// <summary>The least radius whose reciprocal is safely finite.</summary>
    private const double LeastRadius = 1e-300;

    public static FrameChoice For(RowLayout layout, Box box, bool mayMixAxes)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block sample = layout.SampleOfNodes(SampleSize);
        bool mixes = mayMixAxes && box.Dimension > 1;
        FrameChoice scaled = Scaled(sample, box, scalesAlike: mixes);
        return mixes ? Whitened(sample, layout, box, scaled) : scaled;
    }

    /// <summary>Each axis centred and scaled by itself.</summary>
    /// <param name="sample">Some of the nodes.</param>
    /// <param name="box">The range of all.</param>
    /// <param name="scalesAlike">
    /// Whether candidates of different axes compete, so that all need the same range. Otherwise the scale is a power of
    /// two, which does not round.
    /// </param>
    private static FrameChoice Scaled(Block sample, Box box, bool scalesAlike)
    {
        double[] center = new double[box.Dimension];
        var matrix = Block.Zeros(box.Dimension, box.Dimension);
        for (int axis = 0; axis < center.Length; axis++)
        {
            double low = box.Low[axis];
            double high = box.High[axis];
            double middle = (low / 2) + (high / 2);
            double median = RoughMedian(sample.Column(axis));

            // The median keeps the digits of clustered nodes when a few lie far off.
            center[axis] = Math.Abs(median - middle) < Lopsided * (high - low) ? middle : median;
            double radius = Math.Max(high - center[axis], center[axis] - low);
            matrix[axis, axis] = 1 / (scalesAlike && radius > LeastRadius ? radius : Dense.PowerOfTwoNear(radius));
        }

        var frame = new Frame(center, matrix);
        return new FrameChoice(frame, Thinness: 1, ToleranceIn(frame, box));
    }

    private static double RoughMedian(ReadOnlySpan<double> numbers)
    {
        const int Consulted = 31;
        Span<double> few = stackalloc double[Math.Min(numbers.Length, Consulted)];
        for (int i = 0; i < few.Length; i++)
        {
            few[i] = numbers[(int)((i + 0.5) * numbers.Length / few.Length)];
        }

        few.Sort();
        return few[few.Length / 2];
    }

    /// <summary>
    /// Gram–Schmidt on the coordinates of the sample, or the scaled frame if they are uncorrelated already.
    /// </summary>
    private static FrameChoice Whitened(Block sample, RowLayout layout, Box box, FrameChoice scaled)
    {
        double[] center = [.. scaled.Frame.Center];
        Block matrix = scaled.Frame.Matrix.Keep();

        // The norm of each new coordinate on the sample; 0 for a direction in which the nodes are flat.
        double[] norms = new double[box.Dimension];
        double thinness = 1;
        double leastOwnShare = 1;
        for (int axis = 0; axis < box.Dimension; axis++)
        {
            Block coordinate = sample.ColumnRange(axis, 1);
            double scale = matrix[axis, axis];
            center[axis] += ScaleAndRemoveMean(coordinate.Column(0), center[axis], scale) / scale;
            double spread = coordinate.Norm();
            RemoveEarlierAxes(sample, matrix, norms, axis, scaled.Frame.Matrix);

            double ownSpread = coordinate.Norm();
            if (spread > 0)
            {
                leastOwnShare = Math.Min(leastOwnShare, ownSpread / spread);
            }

            if (ownSpread > scaled.Tolerance * Math.Sqrt(sample.Rows))
            {
                norms[axis] = ownSpread;
                thinness = Math.Min(thinness, ownSpread / spread);
            }
        }

        if (leastOwnShare > Uncorrelated)
        {
            return scaled;
        }

        var frame = new Frame(center, matrix);
        double[] radii = RadiiIn(frame, layout);
        for (int axis = 0; axis < box.Dimension; axis++)
        {
            // A flat direction is not stretched, so that it stays negligible.
            double radius = norms[axis] > 0 ? radii[axis] : Math.Max(radii[axis], 1);
            matrix.ColumnRange(axis, 1).Scale(1 / radius);
        }

        return new FrameChoice(frame, thinness, ToleranceIn(frame, box));
    }

    /// <summary>Projects the earlier coordinates out of one, in the sample and in the matrix that defines it.</summary>
    private static void RemoveEarlierAxes(Block sample, Block matrix, double[] norms, int axis, Block scales)
    {
        Block coordinate = sample.ColumnRange(axis, 1);
        for (int earlier = 0; earlier < axis; earlier++)
        {
            if (norms[earlier] == 0)
            {
                continue;
            }

            Block other = sample.ColumnRange(earlier, 1);
            double share = coordinate.AsRow().Times(other, Workers.Serial)[0, 0] / (norms[earlier] * norms[earlier]);
            RowScaling.Apply(coordinate, other, share, [], Into.Subtract);
            RowScaling.Apply(matrix.ColumnRange(axis, 1), matrix.ColumnRange(earlier, 1), share, [], Into.Subtract);
        }

        for (int earlier = 0; earlier < axis; earlier++)
        {
            if (Math.Abs(matrix[earlier, axis]) <= CancelledSlope * scales[earlier, earlier])
            {
                matrix[earlier, axis] = 0;
            }
        }
    }

    /// <summary>Scales the coordinates about a centre and then removes their mean, which it returns.</summary>
    private static double ScaleAndRemoveMean(Span<double> coordinates, double center, double scale)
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

    /// <summary>The largest size of each coordinate at any node.</summary>
    private static double[] RadiiIn(Frame frame, RowLayout layout)
    {
        double[] radii = new double[frame.Dimension];
        for (int tile = 0; tile < layout.TileCount; tile++)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block coordinates = frame.Map(layout[tile].Points(), extended: false);
            for (int axis = 0; axis < radii.Length; axis++)
            {
                radii[axis] = Math.Max(radii[axis], coordinates.ColumnRange(axis, 1).Largest());
            }
        }

        return radii;
    }

    /// <summary>
    /// The tolerance that follows from how far the rounding of the nodes moves the frame's coordinates.
    /// </summary>
    private static double ToleranceIn(Frame frame, Box box)
    {
        double noise = 0;
        for (int coordinate = 0; coordinate < box.Dimension; coordinate++)
        {
            double sum = 0;
            for (int axis = 0; axis < box.Dimension; axis++)
            {
                if (box.High[axis] > box.Low[axis])
                {
                    sum += UnitRoundoff * box.Magnitude(axis) * Math.Abs(frame.Matrix[axis, coordinate]);
                }
            }

            noise = Math.Max(noise, sum);
        }

        return Math.Clamp(NoiseMargin * noise, LeastTolerance, GreatestTolerance);
    }
}
