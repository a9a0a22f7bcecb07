namespace Mvga.Questions.Integrals;

/// <summary>An ellipsoid with one ellipsoidal cavity, each given as the image of the unit ball.</summary>
internal sealed record Hollow(AffineMap Outer, AffineMap Cavity)
{
    /// <summary>Null unless the shape is proved to be of this kind.</summary>
    public static Hollow? Of(Shape shape)
    {
        var placed = Placed.Of(shape);
        if (placed.Primitive is not CombinedShape { Dimension: 3, Steps: [var whole, { Operation: '-' } removed] })
        {
            return null;
        }

        var outer = Placed.Of(whole.Shape);
        var cavity = Placed.Of(removed.Shape);
        bool isHollow =
            outer.Primitive is BallShape && cavity.Primitive is BallShape && Encloses(outer.Map, cavity.Map);
        return isHollow ? new Hollow(placed.Map.After(outer.Map), placed.Map.After(cavity.Map)) : null;
    }

    /// <summary>
    /// Bounds the cavity's longest radius by Gershgorin's theorem, where the outer one is the unit ball.
    /// </summary>
    private static bool Encloses(AffineMap outer, AffineMap cavity)
    {
        double[] center = outer.Undo(cavity.Shift);
        double[] Radius(double[] direction) => Vectors.Add(outer.Undo(cavity.Apply(direction)), -1, center);
        double[][] radii = Array.ConvertAll(AffineMap.Identity(3).Matrix, Radius);
        double longest = Math.Sqrt(radii.Max(one => radii.Sum(other => Math.Abs(Vectors.Dot(one, other)))));
        return Vectors.Norm(center) + longest < 1;
    }
}
