namespace Mvga;

/// <summary>The union (+), difference (−) or intersection (*) of two shapes.</summary>
internal sealed class CombinedShape : Shape
{
    private readonly Shape _left;
    private readonly char _operation;
    private readonly Shape _right;

    public CombinedShape(Shape left, char operation, Shape right)
    {
        Require.That(
            left.Dimension == right.Dimension,
            $"Domains of dimension {left.Dimension} and {right.Dimension} cannot be combined."
        );
        _left = left;
        _operation = operation;
        _right = right;
        Bounds = operation switch
        {
            '+' => Merged(left, right, Math.Min, Math.Max),
            '-' => left.Bounds,
            _ => Merged(left, right, Math.Max, Math.Min),
        };
        Require.That(
            Bounds.Low.Zip(Bounds.High).All(axis => axis.First < axis.Second),
            $"The domain {this} is empty: its two parts do not overlap."
        );
        var upright = AffineMap.OntoBox(Bounds.Low, Bounds.High);
        Chart = operation switch
        {
            '+' => upright,
            '-' => left.Chart,
            _ => new[] { upright, left.Chart, right.Chart }.MinBy(chart => chart.Determinant)!,
        };
    }

    public override AffineMap Chart { get; }

    public override (double[] Low, double[] High) Bounds { get; }

    public override bool IsTraced => _left.IsTraced && _right.IsTraced;

    protected override IEnumerable<object> Parts => [_left, _operation, _right];

    public override bool Contains(double[] point) =>
        _operation switch
        {
            '+' => _left.Contains(point) || _right.Contains(point),
            '-' => _left.Contains(point) && !_right.Contains(point),
            _ => _left.Contains(point) && _right.Contains(point),
        };

    /// <summary>
    /// Where the two surfaces coincide, only the left one's points are kept, so that no part counts twice.
    /// </summary>
    public override IEnumerable<SurfacePoint> Surface(int count, int seed) =>
        _left
            .Surface(count, seed)
            .Concat(_right.Surface(count, seed).Where(piece => Rim.Outward(_left, piece) is null));

    public override string ToString() => $"({_left} {_operation} {_right})";

    private static (double[] Low, double[] High) Merged(
        Shape left,
        Shape right,
        Func<double, double, double> ofLows,
        Func<double, double, double> ofHighs
    ) => ([.. left.Bounds.Low.Zip(right.Bounds.Low, ofLows)], [.. left.Bounds.High.Zip(right.Bounds.High, ofHighs)]);
}
