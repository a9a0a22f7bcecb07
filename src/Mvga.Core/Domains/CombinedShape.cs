using System.Numerics;
using Mvga.Outlines;

namespace Mvga;

/// <summary>The union (+), difference (−) or intersection (*) of two shapes.</summary>
/// <remarks>
/// A plate with many holes is a long chain of these. The last one takes the whole chain as a list of steps, and looks
/// only at those near the place in question.
/// </remarks>
internal sealed class CombinedShape : Shape
{
    /// <summary>Each side of an arc is tested this many times the outline's rounding away from it.</summary>
    private const double Clearance = 4;

    /// <summary>Where an arc is tested: not at its middle, where a symmetric neighbour would come closest.</summary>
    private const double Probe = 0.4472;

    /// <summary>Up to this many steps are spelled out, and each gets as many points as a lone shape would.</summary>
    private const int Few = 8;

    private readonly Shape _earlier;
    private readonly Step _last;
    private readonly int _count;
    private readonly Lazy<Step[]> _steps;
    private readonly Lazy<BoxTree> _reaches;

    public CombinedShape(Shape left, char operation, Shape right)
    {
        Require.That(
            left.Dimension == right.Dimension,
            $"Domains of dimension {left.Dimension} and {right.Dimension} cannot be combined."
        );

        // Where the order does not matter, the longer chain goes on.
        bool isSwapped = operation != '-' && CountOf(right) > CountOf(left);
        _earlier = isSwapped ? right : left;
        _last = new Step(operation, isSwapped ? left : right);
        _count = CountOf(_earlier) + 1;
        _steps = new Lazy<Step[]>(Unchain);
        _reaches = new Lazy<BoxTree>(() => new BoxTree(Steps.Select(ReachOf)));
        IsTraced = left.IsTraced && right.IsTraced;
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

    /// <summary>What is done in turn, starting from nothing. The first is a union.</summary>
    public Step[] Steps => _steps.Value;

    public override AffineMap Chart { get; }

    public override (double[] Low, double[] High) Bounds { get; }

    public override bool IsTraced { get; }

    protected override IEnumerable<object> Parts => Steps;

    /// <summary>The last step that adds the point or takes it away decides.</summary>
    public override bool Contains(ReadOnlySpan<double> point)
    {
        Step[] steps = Steps;
        int last = -1;
        foreach (int index in _reaches.Value.Meeting(point, point))
        {
            if (index > last && steps[index].Shape.Contains(point) != (steps[index].Operation == '*'))
            {
                last = index;
            }
        }

        return last >= 0 && steps[last].Operation == '+';
    }

    public override BoxCover Covers(double[] low, double[] high)
    {
        int cover = (int)BoxCover.None;
        foreach (Step step in _reaches.Value.Meeting(low, high).InOrder().Select(index => Steps[index]))
        {
            int own = (int)step.Shape.Covers(low, high);
            cover = step.Operation == '+' ? Math.Max(cover, own) : Math.Min(cover, step.Operation == '-' ? -own : own);
        }

        return (BoxCover)cover;
    }

    /// <summary>Many steps share a few times the count: half of it evenly, and half by their sizes.</summary>
    public override IEnumerable<SurfacePoint> Surface(int count, int seed)
    {
        double[] sizes = Array.ConvertAll(Steps, step => step.Shape.Chart.Matrix.Sum(Vectors.Norm));
        double total = sizes.Sum();
        IEnumerable<SurfacePoint> Own(Step step, int index)
        {
            double share = Math.Max(Few * Few / (double)_count, 2) * ((1.0 / _count) + (sizes[index] / total));
            bool IsNew(SurfacePoint piece)
            {
                double[] across = Rim.StepAlong(this, piece);
                return !IsEarlierEdge(index, Vectors.Add(piece.Point, -1, across), Vectors.Add(piece.Point, 1, across));
            }

            return step.Shape.Surface((int)Math.Min(count, Math.Max(share * count, Few)), seed).Where(IsNew);
        }

        return Steps.SelectMany(Own);
    }

    public override string ToString() =>
        _count <= Few
            ? $"({_earlier} {_last.Operation} {_last.Shape})"
            : FormattableString.Invariant($"({Steps[0].Shape}, combined with {_count - 1} more)");

    /// <summary>Cuts the outlines by each other, and keeps the arcs that have this shape on exactly one side.</summary>
    protected override Outline? Trace()
    {
        if (Array.Exists(Steps, step => step.Shape.Outline is null))
        {
            return null;
        }

        Outline[] outlines = Array.ConvertAll(Steps, step => step.Shape.Outline!);
        double tolerance = outlines.Max(outline => outline.Tolerance);
        List<Arc> edges = [];
        foreach ((int index, Arc arc) in Outline.CutByEachOther(outlines, tolerance))
        {
            Complex across = Clearance * tolerance * arc.Normal(Probe);
            double[] left = (arc.At(Probe) - across).ToPoint();
            double[] right = (arc.At(Probe) + across).ToPoint();
            if (Contains(left) != Contains(right) && !IsEarlierEdge(index, left, right))
            {
                edges.Add(Contains(left) ? arc : arc.Reversed());
            }
        }

        return Outline.Joining(edges);
    }

    private static int CountOf(Shape shape) => (shape as CombinedShape)?._count ?? 1;

    private static (double[] Low, double[] High) Merged(
        Shape left,
        Shape right,
        Func<double, double, double> ofLows,
        Func<double, double, double> ofHighs
    ) => ([.. left.Bounds.Low.Zip(right.Bounds.Low, ofLows)], [.. left.Bounds.High.Zip(right.Bounds.High, ofHighs)]);

    /// <summary>Where a step can change anything. An intersection takes away all that is far from it.</summary>
    private (double[] Low, double[] High) ReachOf(Step step) =>
        step.Operation == '*'
            ? ([.. Enumerable.Repeat(double.MinValue, Dimension)], [.. Enumerable.Repeat(double.MaxValue, Dimension)])
            : step.Shape.Bounds;

    private Step[] Unchain()
    {
        Stack<Step> steps = new();
        Shape rest = this;
        for (; rest is CombinedShape link; rest = link._earlier)
        {
            steps.Push(link._last);
        }

        return [new Step('+', rest), .. steps];
    }

    /// <summary>
    /// Whether an earlier step parts two nearby points too. A surface that several have counts for the first.
    /// </summary>
    private bool IsEarlierEdge(int step, double[] one, double[] other)
    {
        foreach (int index in _reaches.Value.Meeting([.. one.Zip(other, Math.Min)], [.. one.Zip(other, Math.Max)]))
        {
            if (index < step && Steps[index].Shape.Contains(one) != Steps[index].Shape.Contains(other))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A shape that is added (+), taken away (−) or intersected with (*).</summary>
    public sealed record Step(char Operation, Shape Shape);
}
