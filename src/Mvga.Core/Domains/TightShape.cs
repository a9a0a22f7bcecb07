using System.Numerics;
using Mvga.Outlines;

namespace Mvga;

/// <summary>
/// A shape with its box and chart shrunk to fit it. A cut or a rotation can leave those far too large.
/// </summary>
internal sealed class TightShape : Shape
{
    /// <summary>
    /// A side of the box moves only by more than this share of its width, so that exact ends stay exact.
    /// </summary>
    private const double Rounding = 1e-12;

    /// <summary>Another chart must save this much of the volume to be worth a change of directions.</summary>
    private const double Saving = 0.1;

    private readonly Shape _shape;

    public TightShape(Shape shape)
    {
        _shape = shape;
        Bounds = Shrunk(shape);
        Chart = shape.Chart;
        foreach (AffineMap chart in Charts())
        {
            if (chart.Determinant > 0 && chart.Determinant < (1 - Saving) * Chart.Determinant)
            {
                Chart = chart;
            }
        }
    }

    public override AffineMap Chart { get; }

    public override (double[] Low, double[] High) Bounds { get; }

    public override bool IsTraced => _shape.IsTraced;

    public override Shape Tight => this;

    protected override IEnumerable<object> Parts => [_shape];

    public override bool Contains(ReadOnlySpan<double> point) => _shape.Contains(point);

    public override BoxCover Covers(double[] low, double[] high) => _shape.Covers(low, high);

    public override IEnumerable<SurfacePoint> Surface(int count, int seed) => _shape.Surface(count, seed);

    public override string? ToString() => _shape.ToString();

    protected override Outline? Trace() => _shape.Outline;

    private static (double[] Low, double[] High) Shrunk(Shape shape)
    {
        (double[] low, double[] high) = shape.Outline is { Arcs.Length: > 0 } outline
            ? outline.BoundsIn(AffineMap.Identity(2))
            : Shaved(shape);
        (double[] looseLow, double[] looseHigh) = shape.Bounds;
        for (int axis = 0; axis < low.Length; axis++)
        {
            double slack = Rounding * (high[axis] - low[axis]);
            low[axis] = low[axis] - looseLow[axis] > slack ? low[axis] : looseLow[axis];
            high[axis] = looseHigh[axis] - high[axis] > slack ? high[axis] : looseHigh[axis];
        }

        return (low, high);
    }

    /// <summary>Takes from each side of the box the thickest slab that is known to be empty.</summary>
    private static (double[] Low, double[] High) Shaved(Shape shape)
    {
        double[] low = [.. shape.Bounds.Low];
        double[] high = [.. shape.Bounds.High];
        for (int axis = 0; axis < low.Length && shape.Covers(low, high) == BoxCover.Unknown; axis++)
        {
            double[] With(double[] corner, double x) => [.. corner[..axis], x, .. corner[(axis + 1)..]];
            bool IsEmptyBelow(double x) => shape.Covers(low, With(high, x)) == BoxCover.None;
            bool IsEmptyAbove(double x) => shape.Covers(With(low, x), high) == BoxCover.None;

            double from = IsEmptyBelow(low[axis]) ? Bisection.Between(low[axis], high[axis], IsEmptyBelow) : low[axis];
            double to = IsEmptyAbove(high[axis]) ? Bisection.Between(high[axis], low[axis], IsEmptyAbove) : high[axis];
            if (from < to)
            {
                low[axis] = from;
                high[axis] = to;
            }
        }

        return (low, high);
    }

    /// <summary>
    /// Tight charts along the axes, along the shape's own chart, and along its longest straight edge.
    /// </summary>
    private IEnumerable<AffineMap> Charts()
    {
        yield return AffineMap.OntoBox(Bounds.Low, Bounds.High);
        if (_shape.Outline is not { Arcs.Length: > 0 } outline)
        {
            yield break;
        }

        Complex edge = outline.Arcs.OfType<Segment>().MaxBy(segment => segment.Length)?.Velocity(0) ?? 1;
        AffineMap[] frames = [_shape.Chart, AffineMap.Rotation(2, edge.Phase, 0, 1)];
        foreach (AffineMap frame in frames)
        {
            (double[] low, double[] high) = outline.BoundsIn(frame);
            yield return frame.After(AffineMap.OntoBox(low, high));
        }
    }
}
