namespace Mvga;

/// <summary>The image of a shape that was moved, scaled or rotated.</summary>
internal sealed class MappedShape(Shape original, AffineMap map, string description) : Shape
{
    public override AffineMap Chart { get; } = map.After(original.Chart);

    public override bool IsTraced => original.IsTraced;

    protected override IEnumerable<object> Parts => [original, .. map.Matrix.SelectMany(row => row), .. map.Shift];

    public override bool Contains(double[] point) => original.Contains(map.Undo(point));

    public override IEnumerable<SurfacePoint> Surface(int count, int seed) =>
        original.Surface(count, seed).Select(map.Apply);

    public override string ToString() => description;
}
