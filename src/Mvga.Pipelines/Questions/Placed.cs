namespace Mvga.Questions;

/// <summary>A shape as what it was before it was moved, scaled and rotated, and the map that did all that.</summary>
internal sealed record Placed(Shape Primitive, AffineMap Map)
{
    /// <summary>Whether each axis stays on itself.</summary>
    public bool IsUpright =>
        Map.Matrix.Index().All(row => row.Item.Index().All(entry => entry.Index == row.Index || entry.Item == 0));

    public static Placed Of(Shape shape)
    {
        if (shape is not MappedShape mapped)
        {
            return new Placed(shape, AffineMap.Identity(shape.Dimension));
        }

        Placed inner = Of(mapped.Original);
        return inner with { Map = mapped.Map.After(inner.Map) };
    }
}
