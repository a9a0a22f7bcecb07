using System.Numerics;
using Mvga.Outlines;

namespace Mvga;

/// <summary>The union (+), difference (−) or intersection (*) of two shapes.</summary>
internal sealed class CombinedShape : Shape
{
    /// <summary>Each side of an arc is tested this many times the outline's rounding away from it.</summary>
    private const double Clearance = 4;

    /// <summary>Where an arc is tested: not at its middle, where a symmetric neighbour would come closest.</summary>
    private const double Probe = 0.4472;

    public CombinedShape(Shape left, char operation, Shape right)
    {
        Require.That(
            left.Dimension == right.Dimension,
            $"Domains of dimension {left.Dimension} and {right.Dimension} cannot be combined."
        );
        Left = left;
        Operation = operation;
        Right = right;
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

    public Shape Left { get; }

    public char Operation { get; }

    public Shape Right { get; }

    public override AffineMap Chart { get; }

    public override (double[] Low, double[] High) Bounds { get; }

    public override bool IsTraced => Left.IsTraced && Right.IsTraced;

    protected override IEnumerable<object> Parts => [Left, Operation, Right];

    public override bool Contains(double[] point) =>
        Operation switch
        {
            '+' => Left.Contains(point) || Right.Contains(point),
            '-' => Left.Contains(point) && !Right.Contains(point),
            _ => Left.Contains(point) && Right.Contains(point),
        };

    public override BoxCover Covers(double[] low, double[] high)
    {
        int left = (int)Left.Covers(low, high);
        int right = (int)Right.Covers(low, high);
        return Operation switch
        {
            '+' => (BoxCover)Math.Max(left, right),
            '-' => (BoxCover)Math.Min(left, -right),
            _ => (BoxCover)Math.Min(left, right),
        };
    }

    /// <summary>
    /// Where the two surfaces coincide, only the left one's points are kept, so that no part counts twice.
    /// </summary>
    public override IEnumerable<SurfacePoint> Surface(int count, int seed) =>
        Left.Surface(count, seed).Concat(Right.Surface(count, seed).Where(piece => Rim.Outward(Left, piece) is null));

    public override string ToString() => $"({Left} {Operation} {Right})";

    /// <summary>Cuts each outline by the other, and keeps the arcs that have this shape on exactly one side.</summary>
    protected override Outline? Trace()
    {
        if (Left.Outline is not { } left || Right.Outline is not { } right)
        {
            return null;
        }

        double step = Clearance * Math.Max(left.Tolerance, right.Tolerance);
        bool IsInside(Shape shape, Arc arc, int side)
        {
            Complex beside = arc.At(Probe) + (side * step * arc.Normal(Probe));
            return shape.Contains(beside.ToPoint());
        }

        bool IsEdgeOf(Shape shape, Arc arc) => IsInside(shape, arc, -1) != IsInside(shape, arc, 1);

        // An arc that both outlines have is taken from the left one alone.
        IEnumerable<Arc> arcs = left.CutBy(right).Concat(right.CutBy(left).Where(arc => !IsEdgeOf(Left, arc)));
        return Outline.Joining(
            arcs.Where(arc => IsEdgeOf(this, arc)).Select(arc => IsInside(this, arc, -1) ? arc : arc.Reversed())
        );
    }

    private static (double[] Low, double[] High) Merged(
        Shape left,
        Shape right,
        Func<double, double, double> ofLows,
        Func<double, double, double> ofHighs
    ) => ([.. left.Bounds.Low.Zip(right.Bounds.Low, ofLows)], [.. left.Bounds.High.Zip(right.Bounds.High, ofHighs)]);
}
