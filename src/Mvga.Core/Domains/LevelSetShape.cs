using Mvga.Outlines;

namespace Mvga;

/// <summary>The points of a box at which a function is at most zero.</summary>
internal sealed class LevelSetShape(Func<double[], double> level, BoxShape box) : Shape
{
    /// <summary>
    /// For differences of sixth order, in units of the box: truncation and rounding are then both near 1e-13.
    /// </summary>
    private const double Step = 1.0 / 1024;

    /// <summary>The step of the central difference that serves beside a kink.</summary>
    private const double NarrowStep = 1e-7;

    /// <summary>Two differences that agree to this fraction saw the same smooth piece of the function.</summary>
    private const double Agreement = 1e-6;

    /// <summary>A slope this small, beside the function's value a hundredth of the box away, is rounding.</summary>
    private const double NegligibleSlope = 1e-8;

    /// <summary>
    /// The array that the function is given. It is out of here while in use, since that may ask another set.
    /// </summary>
    [ThreadStatic]
    private static double[]? t_argument;

    public Func<double[], double> Function => level;

    public BoxShape Box => box;

    public override AffineMap Chart => box.Chart;

    public override bool IsTraced => Dimension == 1;

    public override (double[] Low, double[] High) Bounds => box.Bounds;

    /// <summary>How finely each line is searched. More dimensions need more lines, so each gets fewer steps.</summary>
    private int StepsPerLine =>
        Dimension switch
        {
            1 => 4096,
            2 => 128,
            _ => 48,
        };

    protected override IEnumerable<object> Parts => [level, box];

    public override bool Contains(ReadOnlySpan<double> point) => box.Contains(point) && Level(point) <= 0;

    /// <summary>
    /// Finds where lines along each axis cross the zero set. Such lines meet a surface in proportion to that component
    /// of its normal.
    /// </summary>
    public override IEnumerable<SurfacePoint> Surface(int count, int seed)
    {
        int lines = Dimension == 1 ? 1 : Math.Max(count / (2 * Dimension), 1);
        double crossSection = Math.Pow(2, Dimension - 1);
        var sequence = new Halton(Dimension - 1, seed);
        List<SurfacePoint> pieces = [];
        for (int axis = 0; axis < Dimension; axis++)
        {
            for (int line = 0; line < lines; line++)
            {
                foreach (double[] point in Crossings(axis, sequence[line]))
                {
                    double[] normal = Vectors.Unit(Gradient(point));
                    if (double.IsFinite(normal[axis]))
                    {
                        double measure = Math.Abs(normal[axis]) * crossSection / lines;
                        pieces.Add(Chart.Apply(new SurfacePoint(point, normal, measure)));
                    }
                }
            }
        }

        return [.. pieces, .. box.Surface(count, seed)];
    }

    public override string ToString() => $"level set in {box}";

    private double Level(ReadOnlySpan<double> point)
    {
        double[] argument = t_argument?.Length == point.Length ? t_argument : new double[point.Length];
        t_argument = null;
        point.CopyTo(argument);
        double value = level(argument);
        t_argument = argument;
        Require.That(
            !double.IsNaN(value),
            $"The level-set function is NaN at {Require.Point([.. point])}; "
                + $"it must have a value in and just around its box."
        );
        return value;
    }

    private IEnumerable<double[]> Crossings(int axis, double[] across)
    {
        double[] At(double share) => [.. across[..axis], (2 * share) - 1, .. across[axis..]];
        bool IsInside(double share) => Level(Chart.Apply(At(share))) <= 0;
        return Bisection
            .Changes(StepsPerLine, IsInside)
            .Select(last => At(IsInside(last) ? last : Math.BitIncrement(last)));
    }

    private double[] Gradient(double[] point) => [.. Enumerable.Range(0, Dimension).Select(axis => Slope(point, axis))];

    /// <summary>Twice the partial derivative in the chart, which serves as well for a direction.</summary>
    private double Slope(double[] point, int axis)
    {
        double At(double offset) =>
            Level(Chart.Apply([.. point[..axis], point[axis] + offset, .. point[(axis + 1)..]]));
        double Difference(double width) => (At(width) - At(-width)) / width;

        double smooth = (1.5 * Difference(Step)) - (0.6 * Difference(2 * Step)) + (0.1 * Difference(3 * Step));
        double narrow = Difference(NarrowStep);
        double allowed = (Agreement * (Math.Abs(smooth) + Math.Abs(narrow))) + (NegligibleSlope * Math.Abs(At(1e-2)));

        // Near a kink only the narrow difference stays on one smooth piece.
        return Math.Abs(smooth - narrow) <= allowed ? smooth : narrow;
    }
}
