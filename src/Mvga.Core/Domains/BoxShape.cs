using Mvga.Outlines;

namespace Mvga;

/// <summary>An interval, a rectangle or a box, along the axes.</summary>
internal sealed class BoxShape(double[] low, double[] high) : Shape
{
    public override AffineMap Chart { get; } = AffineMap.OntoBox(low, high);

    public override (double[] Low, double[] High) Bounds => (low, high);

    protected override IEnumerable<object> Parts => [.. low, .. high];

    public override bool Contains(ReadOnlySpan<double> point)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            if (point[axis] < low[axis] || point[axis] > high[axis])
            {
                return false;
            }
        }

        return true;
    }

    public override BoxCover Covers(double[] low, double[] high) =>
        Contains(low) && Contains(high) ? BoxCover.Whole : base.Covers(low, high);

    public override IEnumerable<SurfacePoint> Surface(int count, int seed)
    {
        int perFace = Dimension == 1 ? 1 : Math.Max(count / (2 * Dimension), 1);
        var sequence = new Halton(Dimension - 1, seed);
        for (int face = 0; face < 2 * Dimension; face++)
        {
            int axis = face / 2;
            bool isHigh = face % 2 == 1;
            double[] normal = new double[Dimension];
            normal[axis] = isHigh ? 1 : -1;
            double measure = Enumerable
                .Range(0, Dimension)
                .Where(other => other != axis)
                .Aggregate(1.0 / perFace, (product, other) => product * (high[other] - low[other]));
            for (int i = 0; i < perFace; i++)
            {
                double[] along = Dimension == 2 ? [((2 * i) + 1.0) / perFace - 1] : sequence[i];
                double[] point = Chart.Apply([.. along[..axis], 0, .. along[axis..]]);
                point[axis] = isHigh ? high[axis] : low[axis];
                yield return new SurfacePoint(point, normal, measure);
            }
        }
    }

    public override string ToString() =>
        string.Join(" × ", low.Zip(high, (a, b) => FormattableString.Invariant($"[{a:G6}, {b:G6}]")));

    protected override Outline Trace() =>
        Outline.Inside(
            Segment.Around([new(low[0], low[1]), new(high[0], low[1]), new(high[0], high[1]), new(low[0], high[1])])
        );

    protected override Shape Tighten() => this;
}
