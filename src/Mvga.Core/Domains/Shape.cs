using Mvga.Outlines;

namespace Mvga;

/// <summary>
/// What a <see cref="Domain"/> is made of. Shapes are equal when they are of one kind and have equal parts.
/// </summary>
internal abstract class Shape : IEquatable<Shape>
{
    private readonly Lazy<Outline?> _outline;
    private readonly Lazy<Shape> _tight;

    protected Shape()
    {
        _outline = new Lazy<Outline?>(() => Dimension == 2 ? Trace() : null);
        _tight = new Lazy<Shape>(Tighten);
    }

    /// <summary>Takes the cube [−1, 1]ᵈ to a slanted box that holds the shape.</summary>
    public abstract AffineMap Chart { get; }

    public int Dimension => Chart.Dimension;

    /// <summary>Whether <see cref="Surface"/> follows each curve of a plane shape from end to end.</summary>
    public virtual bool IsTraced => Dimension <= 2;

    /// <summary>A box along the axes that holds the shape.</summary>
    public virtual (double[] Low, double[] High) Bounds => Chart.Bounds;

    /// <summary>
    /// The exact boundary of a plane shape; null in other dimensions, or if a level set is a part of it.
    /// </summary>
    public Outline? Outline => _outline.Value;

    /// <summary>The same shape with the least <see cref="Bounds"/> and <see cref="Chart"/> that can be found.</summary>
    public virtual Shape Tight => _tight.Value;

    protected abstract IEnumerable<object> Parts { get; }

    /// <summary>After the first call on a thread it allocates nothing.</summary>
    public abstract bool Contains(ReadOnlySpan<double> point);

    public bool Contains(double[] point) => Contains(point.AsSpan());

    /// <summary>How much of a box along the axes the shape is known to cover.</summary>
    public virtual BoxCover Covers(double[] low, double[] high)
    {
        (double[] from, double[] to) = Bounds;
        bool isApart = Enumerable.Range(0, Dimension).Any(axis => high[axis] < from[axis] || low[axis] > to[axis]);
        return isApart ? BoxCover.None : BoxCover.Unknown;
    }

    /// <summary>
    /// About this many points on each primitive. They cover the boundary and may lie elsewhere too, and normals may
    /// point either way.
    /// </summary>
    public abstract IEnumerable<SurfacePoint> Surface(int count, int seed);

    public bool Equals(Shape? other) => other?.GetType() == GetType() && Parts.SequenceEqual(other.Parts);

    public override bool Equals(object? obj) => Equals(obj as Shape);

    public override int GetHashCode() => Parts.Aggregate(0, HashCode.Combine);

    protected virtual Outline? Trace() => null;

    protected virtual Shape Tighten() => new TightShape(this);
}
