namespace Mvga;

/// <summary>The points of a box at which a function is at most zero.</summary>
internal sealed class LevelSetShape(Func<double[], double> level, BoxShape box) : Shape
{
    /// <summary>For differences of sixth order, in units of the box: truncation and rounding are then both near 1e-13.</summary>
    private const double Step = 1.0 / 1024;

    public override AffineMap Chart => box.Chart;

    public override bool IsTraced => Dimension == 1;

    public override (double[] Low, double[] High) Bounds => box.Bounds;

    protected override IEnumerable<object> Parts => [level, box];

    public override bool Contains(double[] point) => box.Contains(point) && Level(point) <= 0;

    /// <summary>Finds where lines along each axis cross the zero set. Such lines meet a surface in proportion to that component of its normal.</summary>
    public override IEnumerable<SurfacePoint> Surface(int count, int seed)
    {
        int lines = Dimension == 1 ? 1 : Math.Max(count / (2 * Dimension), 1),
            steps = Dimension switch
            {
                1 => 4096,
                2 => 128,
                _ => 48,
            };
        var sequence = new Halton(Dimension - 1, seed);
        IEnumerable<SurfacePoint> crossings =
            from axis in Enumerable.Range(0, Dimension)
            from line in Enumerable.Range(0, lines)
            from point in Crossings(axis, sequence[line], steps)
            let normal = Vectors.Unit(Gradient(point))
            where double.IsFinite(normal[axis])
            select Chart.Apply(
                new SurfacePoint(point, normal, Math.Abs(normal[axis]) * Math.Pow(2, Dimension - 1) / lines)
            );
        return [.. crossings, .. box.Surface(count, seed)];
    }

    public override string ToString() => $"level set in {box}";

    private double Level(double[] point)
    {
        double value = level([.. point]);
        Require.That(
            !double.IsNaN(value),
            $"The level-set function is NaN at {Require.Point(point)}; it must have a value in and just around its box."
        );
        return value;
    }

    private IEnumerable<double[]> Crossings(int axis, double[] across, int steps)
    {
        double[] At(double along) => [.. across[..axis], along, .. across[axis..]];
        bool IsInside(double along) => Level(Chart.Apply(At(along))) <= 0;
        bool wasInside = IsInside(-1);
        for (int step = 1; step <= steps; step++)
        {
            double before = (2.0 * (step - 1) / steps) - 1,
                after = (2.0 * step / steps) - 1;
            if (IsInside(after) == wasInside)
            {
                continue;
            }

            for (int halving = 0; halving < 52; halving++)
            {
                double middle = (before + after) / 2;
                (before, after) = IsInside(middle) == wasInside ? (middle, after) : (before, middle);
            }

            yield return At(wasInside ? before : after);
            wasInside = !wasInside;
        }
    }

    private double[] Gradient(double[] point) =>
        [
            .. point.Select(
                (x, axis) =>
                {
                    double At(double offset) =>
                        Level(Chart.Apply([.. point[..axis], x + offset, .. point[(axis + 1)..]]));
                    double Difference(double width) => (At(width) - At(-width)) / width;
                    double near = Difference(Step),
                        far = Difference(2 * Step),
                        narrow = Difference(1e-7);
                    double smooth = (1.5 * near) - (0.6 * far) + (0.1 * Difference(3 * Step));

                    // Near a kink only the narrow difference stays on one smooth piece.
                    return
                        Math.Abs(smooth - narrow)
                        <= 1e-6 * (Math.Abs(smooth) + Math.Abs(narrow)) + (1e-8 * Math.Abs(At(1e-2)))
                        ? smooth
                        : narrow;
                }
            ),
        ];
}
