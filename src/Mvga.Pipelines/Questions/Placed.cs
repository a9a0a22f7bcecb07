using Mvga.Expansions;

namespace Mvga.Questions;

/// <summary>A shape as what it was before it was moved, scaled and rotated, and the map that did all that.</summary>
internal sealed record Placed(Shape Primitive, AffineMap Map)
{
    /// <summary>Whether each axis stays on itself.</summary>
    public bool IsUpright =>
        Map.Matrix.Index().All(row => row.Item.Index().All(entry => entry.Index == row.Index || entry.Item == 0));

    /// <summary>Whether a shape is a box along the axes, however it was moved and scaled.</summary>
    public static bool IsUprightBox(Shape shape)
    {
        const double Rounding = 1e-12;
        Cell inner = Cell.Around(shape).Enlarged(-Rounding);
        return Of(shape) is { Primitive: BoxShape, IsUpright: true }
            || shape.Covers(inner.Low, inner.High) == BoxCover.Whole;
    }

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
