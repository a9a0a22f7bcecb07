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

    private Outline(Loop[] loops)
    {
        Loops = loops;
        Arcs = [.. loops.SelectMany(loop => loop.Arcs)];
        Tolerance = ToleranceOf(Arcs);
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
    public static Outline Joining(IEnumerable<Arc> arcs)
    {
        List<Arc> free = [.. arcs];
        double tolerance = ToleranceOf(free);
        List<Loop> loops = [];
        while (free.Count > 0)
        {
            loops.Add(Simplified(TakeChain(free, tolerance), tolerance));
        }

        return new Outline([.. loops]);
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

    public double DistanceTo(Complex point) => Arcs.Min(arc => arc.DistanceTo(point));

    /// <summary>The arcs, cut wherever they meet another outline.</summary>
    public IEnumerable<Arc> CutBy(Outline other)
    {
        double tolerance = Math.Max(Tolerance, other.Tolerance);
        foreach (Arc arc in Arcs)
        {
            IEnumerable<Complex> meetings = other
                .Arcs.Where(cutter => AreNear(arc, cutter))
                .SelectMany(cutter => arc.Meetings(cutter, tolerance));
            double from = 0;
            foreach (double cut in meetings.Select(arc.Nearest).Order())
            {
                if (Math.Min(cut - from, 1 - cut) * arc.Velocity(cut).Magnitude > 2 * tolerance)
                {
                    yield return arc.Part(from, cut);
                    from = cut;
                }
            }

            yield return arc.Part(from, 1);
        }
    }

    private static bool AreNear(Arc one, Arc other) =>
        (one.At(0.5) - other.At(0.5)).Magnitude <= one.Length + other.Length;

    private static double ToleranceOf(IEnumerable<Arc> arcs) =>
        Rounding * arcs.Select(arc => arc.Start.Magnitude + arc.Velocity(0).Magnitude).DefaultIfEmpty().Max();

    /// <summary>Removes one closed chain from the free arcs.</summary>
    private static List<Arc> TakeChain(List<Arc> free, double tolerance)
    {
        List<Arc> chain = [free[0]];
        while (true)
        {
            // Where the shape touches itself several arcs start, and the least angle keeps to one wedge of it.
            Arc last = chain[^1];
            double Gap(Arc arc) => (arc.Start - last.End).Magnitude;
            double nearest = free.Min(Gap);
            Arc next = free.Where(arc => Gap(arc) <= nearest + (4 * tolerance))
                .MinBy(arc => Loop.AngleBetween(last, arc))!;
            free.Remove(next);
            if (next == chain[0])
            {
                return chain;
            }

            chain.Add(next);
        }
    }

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
