using Mvga.Outlines;

namespace Mvga;

/// <summary>The unit disk or the unit ball.</summary>
internal sealed class BallShape(int dimension) : Shape
{
    public override AffineMap Chart { get; } = AffineMap.Identity(dimension);

    protected override IEnumerable<object> Parts => [dimension];

    /// <summary>
    /// A Fibonacci spiral: equal steps in height, which cut equal areas, and the golden angle between neighbours.
    /// </summary>
    public static double[] OnSphere(int index, int count, int seed)
    {
        double height = 1 - (((2.0 * index) + 1) / count);
        double radius = Math.Sqrt((1 - height) * (1 + height));
        double halfTurns = (index * (3 - Math.Sqrt(5))) + (2 * Mixing.Unit(seed, 0));
        (double sine, double cosine) = double.SinCosPi(halfTurns);
        return [radius * cosine, radius * sine, height];
    }

    public override bool Contains(ReadOnlySpan<double> point) => Vectors.Dot(point, point) <= 1;

    public override BoxCover Covers(double[] low, double[] high)
    {
        double[] nearest = [.. low.Zip(high, (from, to) => Math.Max(from, Math.Min(to, 0)))];
        double[] farthest = [.. low.Zip(high, Math.MaxMagnitude)];
        if (Contains(farthest))
        {
            return BoxCover.Whole;
        }

        return Contains(nearest) ? BoxCover.Unknown : BoxCover.None;
    }

    public override IEnumerable<SurfacePoint> Surface(int count, int seed)
    {
        double measure = 2 * (dimension - 1) * Math.PI / count;
        for (int index = 0; index < count; index++)
        {
            double[] point = dimension == 3 ? OnSphere(index, count, seed) : OnCircle(index, count);
            yield return new SurfacePoint(point, point, measure);
        }
    }

    protected override Outline Trace() => Outline.Inside([EllipticArc.UnitCircle]);

    private static double[] OnCircle(int index, int count)
    {
        double halfTurns = ((2.0 * index) + 1) / count;
        return [double.CosPi(halfTurns), double.SinPi(halfTurns)];
    }
}
