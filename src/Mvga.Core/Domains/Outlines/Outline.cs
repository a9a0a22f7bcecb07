using System.Numerics;

namespace Mvga.Outlines;

/// <summary>
/// The exact boundary of a plane shape, as loops of segments and elliptic arcs with the shape to their left. Each arc
/// is as long as it can be, so two arcs meet only at a corner or where the curvature jumps.
/// </summary>
internal sealed class Outline
{
    /// <summary>
    /// Points closer than this share of their coordinates are one point that was rounded in two ways.
    /// </summary>
    private const double Rounding = 1e-13;

    /// <summary>A search that finds nothing tries again so many times as far.</summary>
    private const double Widening = 4;

    private readonly Lazy<BoxTree> _boxes;

    private Outline(Loop[] loops)
    {
        Loops = loops;
        Arcs = [.. loops.SelectMany(loop => loop.Arcs)];
        Tolerance = ToleranceOf(Arcs);
        _boxes = new Lazy<BoxTree>(() => new BoxTree(Arcs.Select(arc => BoxOf(arc, margin: 0))));
    }

    /// <summary>None for an empty shape.</summary>
    public Loop[] Loops { get; }

    /// <summary>The arcs of all loops, in order.</summary>
    public Arc[] Arcs { get; }

    /// <summary>The distance within which two points of the outline are the same.</summary>
    public double Tolerance { get; }

    /// <summary>The outline of what one closed chain encloses, whichever way it runs.</summary>
    public static Outline Inside(Arc[] chain)
    {
        Loop loop = Simplified([.. chain], ToleranceOf(chain));
        return new Outline([loop.IsHole ? loop.Reversed() : loop]);
    }

    /// <summary>Joins arcs that have a shape to their left into loops.</summary>
    public static Outline Joining(List<Arc> arcs)
    {
        double tolerance = ToleranceOf(arcs);
        var starts = new BoxTree(arcs.Select(arc => (arc.Start.ToPoint(), arc.Start.ToPoint())));
        bool[] isTaken = new bool[arcs.Count];

        // Where the shape touches itself several arcs start, and the least angle keeps to one wedge of it.
        int After(Arc last)
        {
            List<int> Within(double reach) => Around(starts, last.End, reach).FindAll(next => !isTaken[next]);
            double gap = FirstFound(Within, tolerance).Min(next => (arcs[next].Start - last.End).Magnitude);
            return Within(gap + (4 * tolerance)).MinBy(next => Loop.AngleBetween(last, arcs[next]));
        }

        List<Loop> loops = [];
        for (int first = 0; first < arcs.Count; first++)
        {
            List<Arc> chain = [];
            for (int last = first; !isTaken[first]; isTaken[last] = true)
            {
                chain.Add(arcs[last]);
                last = After(arcs[last]);
            }

            loops.AddRange(chain.Count > 0 ? [Simplified(chain, tolerance)] : []);
        }

        return new Outline([.. loops]);
    }

    /// <summary>
    /// The arcs of several outlines, each with the position of its own, cut wherever they meet another.
    /// </summary>
    public static IEnumerable<(int Outline, Arc Arc)> CutByEachOther(Outline[] outlines, double tolerance)
    {
        (int Outline, Arc Arc)[] all =
        [
            .. outlines.SelectMany((outline, index) => outline.Arcs.Select(arc => (index, arc))),
        ];
        (double[] Low, double[] High)[] boxes = Array.ConvertAll(all, entry => BoxOf(entry.Arc, tolerance));
        var tree = new BoxTree(boxes);
        foreach (((int own, Arc arc), (double[] low, double[] high)) in all.Zip(boxes))
        {
            IEnumerable<Complex> meetings = tree.Meeting(low, high)
                .InOrder()
                .Where(near => all[near].Outline != own)
                .SelectMany(near => arc.Meetings(all[near].Arc, tolerance));
            double from = 0;
            foreach (double cut in meetings.Select(arc.Nearest).Order())
            {
                if (Math.Min(cut - from, 1 - cut) * arc.Velocity(cut).Magnitude > 2 * tolerance)
                {
                    yield return (own, arc.Part(from, cut));
                    from = cut;
                }
            }

            yield return (own, arc.Part(from, 1));
        }
    }

    public Outline Mapped(AffineMap map)
    {
        IEnumerable<Loop> images = Loops.Select(loop => new Loop(Array.ConvertAll(loop.Arcs, arc => arc.Mapped(map))));
        return new Outline([.. images.Select(loop => map.Mirrors() ? loop.Reversed() : loop)]);
    }

    /// <summary>The least box that holds the outline, in the coordinates that a map takes to the plane.</summary>
    public (double[] Low, double[] High) BoundsIn(AffineMap chart)
    {
        double[] low = new double[2];
        double[] high = new double[2];
        for (int axis = 0; axis < 2; axis++)
        {
            Complex direction = Plane.Of(chart.Inverse[axis]);
            IEnumerable<Complex> extremes = Arcs.SelectMany(arc => arc.Extremes(direction));
            double[] coordinates = [.. extremes.Select(point => chart.Undo(point.ToPoint())[axis])];
            low[axis] = coordinates.Min();
            high[axis] = coordinates.Max();
        }

        return (low, high);
    }

    /// <summary>All arcs that come within a distance of a point, among a few others.</summary>
    public List<Arc> Near(Complex point, double distance) =>
        Around(_boxes.Value, point, distance).ConvertAll(arc => Arcs[arc]);

    public double DistanceTo(Complex point)
    {
        double atMost = FirstFound(reach => Near(point, reach), Tolerance).Min(arc => arc.DistanceTo(point));
        return Near(point, atMost + Tolerance).Min(arc => arc.DistanceTo(point));
    }

    private static List<int> Around(BoxTree tree, Complex point, double reach) =>
        tree.Meeting([point.Real - reach, point.Imaginary - reach], [point.Real + reach, point.Imaginary + reach])
            .InOrder();

    private static List<T> FirstFound<T>(Func<double, List<T>> within, double reach)
    {
        List<T> found = within(reach);
        return found.Count > 0 || !double.IsNormal(reach) ? found : FirstFound(within, Widening * reach);
    }

    private static (double[] Low, double[] High) BoxOf(Arc arc, double margin)
    {
        double[] x = [.. arc.Extremes(Complex.One).Select(point => point.Real)];
        double[] y = [.. arc.Extremes(Complex.ImaginaryOne).Select(point => point.Imaginary)];
        return ([x.Min() - margin, y.Min() - margin], [x.Max() + margin, y.Max() + margin]);
    }

    private static double ToleranceOf(IEnumerable<Arc> arcs) =>
        Rounding * arcs.Select(arc => arc.Start.Magnitude + arc.Velocity(0).Magnitude).DefaultIfEmpty().Max();

    /// <summary>Makes one arc of neighbours that lie on one line or ellipse.</summary>
    private static Loop Simplified(List<Arc> chain, double tolerance)
    {
        for (int i = chain.Count - 1; i >= 0 && chain.Count > 1; i--)
        {
            int next = (i + 1) % chain.Count;
            if (chain[i].JoinedWith(chain[next], tolerance) is { } joined)
            {
                chain[i] = joined;
                chain.RemoveAt(next);
                i = Math.Min(i, chain.Count);
            }
        }

        return new Loop([.. chain]);
    }
}
