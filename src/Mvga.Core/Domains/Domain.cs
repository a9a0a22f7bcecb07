using System.Collections.Immutable;
using static System.FormattableString;

namespace Mvga;

/// <summary>
/// A bounded region, such as <c>Domain.Ellipse(1, 2) - Domain.Disk(0.5)</c>. <see cref="NodeSets"/> puts nodes in it
/// and on its boundary.
/// </summary>
/// <remarks>Equal when built in the same way from the same numbers. The default is refused.</remarks>
public readonly record struct Domain
{
    private readonly Shape? _shape;

    private Domain(Shape shape) => _shape = shape;

    /// <summary>The number of coordinates of its points.</summary>
    public int Dimension => Shape.Dimension;

    /// <summary>
    /// The lowest corner of a box along the axes that holds the domain. It is the least such box for a plane domain
    /// without level sets, and may otherwise be larger than it need be.
    /// </summary>
    public ImmutableArray<double> Low => [.. Shape.Tight.Bounds.Low];

    /// <summary>The highest corner of that box.</summary>
    public ImmutableArray<double> High => [.. Shape.Tight.Bounds.High];

    internal Shape Shape =>
        _shape ?? throw Require.Uninitialized(nameof(Domain), "Domain.Box, Disk, Polygon or the like");

    /// <summary>The points of a line from one end to the other.</summary>
    public static Domain Interval(double low, double high) => Box([low], [high]);

    /// <summary>The box along the axes between two corners, in any dimension.</summary>
    public static Domain Box(double[] low, double[] high) => new(CheckedBox(low, high));

    /// <summary>A disk about the origin of the plane.</summary>
    public static Domain Disk(double radius) => Round(Invariant($"disk of radius {radius:G6}"), radius, radius);

    /// <summary>An ellipse about the origin, with these half-widths along the two axes.</summary>
    public static Domain Ellipse(double radiusX, double radiusY) =>
        Round(Invariant($"ellipse of radii {radiusX:G6} and {radiusY:G6}"), radiusX, radiusY);

    /// <summary>A ball about the origin, in three dimensions.</summary>
    public static Domain Ball(double radius) => Round(Invariant($"ball of radius {radius:G6}"), radius, radius, radius);

    /// <summary>
    /// The polygon with these vertices, clockwise or anticlockwise. It need not be convex, but must not cross or touch
    /// itself.
    /// </summary>
    public static Domain Polygon(Nodes vertices) => new(new PolygonShape(vertices));

    /// <summary>
    /// The points of a box at which a function is at most zero. Normals come from its differences, to about 12 digits
    /// where it is smooth.
    /// </summary>
    /// <param name="level">A continuous function that always gives the same value at the same point.</param>
    /// <param name="low">
    /// The lowest corner of the box. Keep the box tight: features thinner than a fiftieth of it may be missed.
    /// </param>
    /// <param name="high">Its highest corner.</param>
    public static Domain LevelSet(Func<double[], double> level, double[] low, double[] high)
    {
        ArgumentNullException.ThrowIfNull(level);
        return new Domain(new LevelSetShape(level, CheckedBox(low, high)));
    }

    /// <summary>The union: the points of either domain.</summary>
    public static Domain operator +(Domain left, Domain right) => new(new CombinedShape(left.Shape, '+', right.Shape));

    /// <summary>The difference: the points of the first domain that are not in the second.</summary>
    public static Domain operator -(Domain left, Domain right) => new(new CombinedShape(left.Shape, '-', right.Shape));

    /// <summary>The intersection: the points of both domains.</summary>
    public static Domain operator *(Domain left, Domain right) => new(new CombinedShape(left.Shape, '*', right.Shape));

    /// <summary>The domain shifted by one distance along each axis.</summary>
    public Domain Moved(params double[] offset)
    {
        double[] shift = OneForEachAxis(Require.FiniteCopy(offset, "offset"), "offset");
        return Mapped(AffineMap.Translation(shift), $"moved by {Require.Point(shift)}");
    }

    /// <summary>
    /// The domain stretched about the origin, by one factor or by one for each axis. A negative factor mirrors it.
    /// </summary>
    public Domain Scaled(params double[] factors)
    {
        double[] given = Require.FiniteCopy(factors, "factor");
        double[] all =
            given.Length == 1 ? [.. Enumerable.Repeat(given[0], Dimension)] : OneForEachAxis(given, "factor");
        Require.That(
            !all.Contains(0),
            $"The factor at index {Array.IndexOf(all, 0.0)} is 0, which would leave the domain empty."
        );
        return Mapped(AffineMap.Diagonal(all, new double[Dimension]), $"scaled by {Require.Point(given)}");
    }

    /// <summary>
    /// The domain turned about the origin by an angle in radians, from one axis toward another: anticlockwise in the
    /// plane by default.
    /// </summary>
    public Domain Rotated(double angle, int fromAxis = 0, int toAxis = 1)
    {
        Require.Axis(fromAxis, Dimension);
        Require.Axis(toAxis, Dimension);
        Require.That(fromAxis != toAxis, $"A rotation needs two different axes, but both are {fromAxis}.");
        Require.That(double.IsFinite(angle), $"The angle is {angle}; it must be finite.");
        return Mapped(AffineMap.Rotation(Dimension, angle, fromAxis, toAxis), Invariant($"rotated by {angle:G6}"));
    }

    /// <summary>
    /// Whether a point lies in the domain. A point within rounding of the boundary may go either way.
    /// </summary>
    public bool Contains(params double[] point)
    {
        double[] copy = Require.FiniteCopy(point, "coordinate");
        Require.SameDimension(copy.Length, Dimension);
        return Shape.Contains(copy);
    }

    /// <summary>
    /// Whether a point is on the boundary, to within a billionth of the domain's size. <c>where: hole.IsOnBoundary</c>
    /// selects the wall of a hole at any scale.
    /// </summary>
    public bool IsOnBoundary(double[] point)
    {
        double[] copy = Require.FiniteCopy(point, "coordinate");
        Require.SameDimension(copy.Length, Dimension);
        return Rim.IsNear(Shape.Tight, copy);
    }

    /// <summary>
    /// A test for the side on which a coordinate is least, to within a billionth of its range: <c>where:
    /// domain.LowSide(0)</c>.
    /// </summary>
    public Func<double[], bool> LowSide(int axis) => Side(axis, Low);

    /// <summary>A test for the side on which a coordinate is greatest, to within a billionth of its range.</summary>
    public Func<double[], bool> HighSide(int axis) => Side(axis, High);

    /// <summary>How the domain was built.</summary>
    public override string ToString() => _shape?.ToString() ?? "no domain";

    private static Domain Round(string description, params double[] radii)
    {
        Array.ForEach(radii, radius => Require.Positive(radius, "radius"));
        var stretch = AffineMap.Diagonal(radii, new double[radii.Length]);
        return new Domain(new MappedShape(new BallShape(radii.Length), stretch, description));
    }

    private static BoxShape CheckedBox(double[] low, double[] high)
    {
        double[] from = Require.FiniteCopy(low, "low corner");
        double[] to = Require.FiniteCopy(high, "high corner");
        Require.Dimension(from.Length);
        Require.That(
            from.Length == to.Length,
            $"The low corner has {from.Length} coordinates, but the high corner has {to.Length}."
        );
        for (int axis = 0; axis < from.Length; axis++)
        {
            Require.That(
                from[axis] < to[axis],
                $"The domain is empty: on axis {axis} it runs from {from[axis]} to {to[axis]}."
            );
        }

        return new BoxShape(from, to);
    }

    private Func<double[], bool> Side(int axis, ImmutableArray<double> corner)
    {
        Require.Axis(axis, Dimension);
        double end = corner[axis];
        double slack = (Rim.Depth * (High[axis] - Low[axis])) + (Rim.Rounding * Math.Abs(end));
        return point => Math.Abs(point[axis] - end) <= slack;
    }

    private double[] OneForEachAxis(double[] values, string what)
    {
        Require.That(values.Length == Dimension, $"There are {values.Length} {what}s for {Dimension} axes.");
        return values;
    }

    private Domain Mapped(AffineMap map, string how) => new(new MappedShape(Shape, map, $"{Shape} {how}"));
}
