namespace Mvga;

/// <summary>The unit disk or the unit ball.</summary>
internal sealed class BallShape(int dimension) : Shape
{
    public override AffineMap Chart { get; } =
        AffineMap.Diagonal([.. Enumerable.Repeat(1.0, dimension)], new double[dimension]);

    protected override IEnumerable<object> Parts => [dimension];

    /// <summary>A Fibonacci spiral: equal steps in height, which cut equal areas, and the golden angle between neighbours.</summary>
    public static double[] OnSphere(int index, int count, int seed)
    {
        double height = 1 - (((2.0 * index) + 1) / count),
            radius = Math.Sqrt((1 - height) * (1 + height));
        (double sine, double cosine) = double.SinCosPi((index * (3 - Math.Sqrt(5))) + (2 * Mixing.Unit(seed, 0)));
        return [radius * cosine, radius * sine, height];
    }

    public override bool Contains(double[] point) => Vectors.Dot(point, point) <= 1;

    public override IEnumerable<SurfacePoint> Surface(int count, int seed) =>
        Enumerable
            .Range(0, count)
            .Select(i =>
                dimension == 3
                    ? OnSphere(i, count, seed)
                    : [double.CosPi(((2.0 * i) + 1) / count), double.SinPi(((2.0 * i) + 1) / count)]
            )
            .Select(point => new SurfacePoint(point, point, 2 * (dimension - 1) * Math.PI / count));
}
