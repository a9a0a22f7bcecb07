namespace Mvga;

/// <summary>
/// What a <see cref="Domain"/> is made of. Shapes are equal when they are of one kind and have equal parts.
/// </summary>
internal abstract class Shape : IEquatable<Shape>
{
    /// <summary>Takes the cube [−1, 1]ᵈ to a slanted box that holds the shape.</summary>
    public abstract AffineMap Chart { get; }

    public int Dimension => Chart.Dimension;

    /// <summary>Whether <see cref="Surface"/> follows each curve of a plane shape from end to end.</summary>
    public virtual bool IsTraced => Dimension <= 2;

    /// <summary>A box along the axes that holds the shape.</summary>
    public virtual (double[] Low, double[] High) Bounds => Chart.Bounds;

    protected abstract IEnumerable<object> Parts { get; }

    public abstract bool Contains(double[] point);

    /// <summary>
    /// About this many points on each primitive. They cover the boundary and may lie elsewhere too, and normals may
    /// point either way.
    /// </summary>
    public abstract IEnumerable<SurfacePoint> Surface(int count, int seed);

    public bool Equals(Shape? other) => other?.GetType() == GetType() && Parts.SequenceEqual(other.Parts);

    public override bool Equals(object? obj) => Equals(obj as Shape);

    public override int GetHashCode() => Parts.Aggregate(0, HashCode.Combine);
}
