using Mvga.Outlines;

namespace Mvga;

/// <summary>The image of a shape that was moved, scaled or rotated.</summary>
internal sealed class MappedShape(Shape original, AffineMap map, string description) : Shape
{
    public Shape Original => original;

    public AffineMap Map => map;

    public override AffineMap Chart { get; } = map.After(original.Chart);

    public override bool IsTraced => original.IsTraced;

    protected override IEnumerable<object> Parts => [original, .. map.Matrix.SelectMany(row => row), .. map.Shift];

    public override bool Contains(ReadOnlySpan<double> point)
    {
        Span<double> offset = stackalloc double[point.Length];
        Span<double> undone = stackalloc double[point.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            offset[axis] = point[axis] - map.Shift[axis];
        }

        for (int axis = 0; axis < point.Length; axis++)
        {
            undone[axis] = Vectors.Dot(map.Inverse[axis], offset);
        }

        return original.Contains(undone);
    }

    public override BoxCover Covers(double[] low, double[] high)
    {
        var inverse = new AffineMap(map.Inverse, map.Matrix, map.Undo(new double[Dimension]), 1 / map.Determinant);
        (double[] from, double[] to) = inverse.After(AffineMap.OntoBox(low, high)).Bounds;
        return original.Covers(from, to);
    }

    public override IEnumerable<SurfacePoint> Surface(int count, int seed) =>
        original.Surface(count, seed).Select(map.Apply);

    public override string ToString() => description;

    protected override Outline? Trace() => original.Outline?.Mapped(map);

    protected override Shape Tighten() => new TightShape(new MappedShape(original.Tight, map, description));
}
