using System.Numerics;
using Mvga.Outlines;
using Plane = Mvga.Outlines.Plane;

namespace Mvga.Questions.Integrals;

/// <summary>
/// Cuts a plane shape into trapezoids with curved floors and roofs, by a sweep from left to right. Each cut runs up and
/// down from a corner, or from a leftmost or rightmost point, as far as the next edge. Unlike a rule from Green's
/// theorem, this has no node outside the shape, where a fit may be huge or singular, and no negative weight.
/// </summary>
internal static class Slabs
{
    /// <summary>So many steps separate the two places at which an ellipse turns back.</summary>
    private const int Steps = 16;

    public static List<Piece> Of(Outline outline, int degree)
    {
        Queue<Graph> ahead = new(outline.Arcs.SelectMany(Graphs).OrderBy(graph => graph.Left));
        double[] cuts = [.. ahead.SelectMany(graph => new[] { graph.Left, graph.Right }).Distinct().Order()];
        List<Graph> crossing = [];
        List<Slab> slabs = [];
        double left = cuts.FirstOrDefault();
        foreach (double right in cuts)
        {
            // A narrower slab lies between two roundings of one corner, and goes with the next.
            if (right - left <= outline.Tolerance / 100)
            {
                continue;
            }

            crossing.RemoveAll(graph => graph.Right < right);
            while (ahead.TryPeek(out Graph? next) && next.Left < right)
            {
                if (ahead.Dequeue().Right >= right)
                {
                    int place = crossing.BinarySearch(next);
                    crossing.Insert(Math.Max(place, ~place), next);
                }
            }

            for (int i = 1; i < crossing.Count; i += 2)
            {
                Graph floor = crossing[i - 1];
                if (floor.Above is not { } slab || slab.Roof != crossing[i] || slab.Right < left)
                {
                    floor.Above = new Slab(floor, crossing[i], left);
                    slabs.Add(floor.Above);
                }

                floor.Above.Right = right;
            }

            left = right;
        }

        return slabs.ConvertAll(slab => PieceOf(slab, degree));
    }

    private static IEnumerable<Graph> Graphs(Arc arc)
    {
        double[] turns = [0, .. Bisection.Changes(Steps, t => arc.Velocity(t).Real < 0), 1];
        return turns.Zip(turns.Skip(1), (from, to) => new Graph(arc.Part(from, to)));
    }

    private static Piece PieceOf(Slab slab, int degree)
    {
        bool isStraight = slab.Floor.IsStraight && slab.Roof.IsStraight;
        double half = (slab.Right - slab.Left) / 2;
        SurfacePoint At(double[] parameters)
        {
            // An ellipse ends like a square root, which the sine makes smooth.
            (double sine, double cosine) = double.SinCosPi(parameters[0] / 2);
            double x = slab.Left + (half * (1 + (isStraight ? parameters[0] : sine)));
            double stretch = isStraight ? half : half * cosine * Math.PI / 2;
            double bottom = slab.Floor.HeightAt(x);
            double halfHeight = Math.Max(slab.Roof.HeightAt(x) - bottom, 0) / 2;
            return new SurfacePoint([x, bottom + (halfHeight * (1 + parameters[1]))], [], stretch * halfHeight);
        }

        int across = isStraight ? Piece.OrderFor(degree + 1) : Piece.OrderFor(degree + 2, Math.PI);
        return new Piece([across, Piece.OrderFor(degree)], At);
    }

    /// <summary>It grows to the right for as long as its floor and its roof are neighbours.</summary>
    private sealed record Slab(Graph Floor, Graph Roof, double Left)
    {
        public double Right { get; set; }
    }

    /// <summary>An arc that runs only to the right or only to the left. The lower of two comes first.</summary>
    private sealed class Graph(Arc arc) : IComparable<Graph>
    {
        private readonly bool _runsRight = arc.Start.Real < arc.End.Real;

        public double Left { get; } = Math.Min(arc.Start.Real, arc.End.Real);

        public double Right { get; } = Math.Max(arc.Start.Real, arc.End.Real);

        public bool IsStraight => arc is Segment;

        /// <summary>The latest slab of which this is the floor.</summary>
        public Slab? Above { get; set; }

        public double HeightAt(double x)
        {
            if (arc is not EllipticArc { U: Complex u, V: Complex v } ellipse)
            {
                return arc.At(Math.Clamp((x - arc.Start.Real) / arc.Velocity(0).Real, 0, 1)).Imaginary;
            }

            // The upper half of an ellipse is the one on which an anticlockwise arc runs to the left.
            double reach = double.Hypot(u.Real, v.Real);
            double share = Math.Clamp((x - ellipse.Center.Real) / reach, -1, 1);
            double slant = ((u.Real * u.Imaginary) + (v.Real * v.Imaginary)) * share;
            double bulge = Math.Sign(ellipse.Sweep) * Plane.Cross(u, v) * Math.Sqrt((1 - share) * (1 + share));
            return ellipse.Center.Imaginary + ((slant + (_runsRight ? -bulge : bulge)) / reach);
        }

        /// <summary>Two graphs may touch where both are, but not at two places.</summary>
        public int CompareTo(Graph? other)
        {
            double from = Math.Max(Left, other!.Left);
            double quarter = (Math.Min(Right, other.Right) - from) / 4;
            double Level(Graph graph) => graph.HeightAt(from + quarter) + graph.HeightAt(from + (3 * quarter));
            return Level(this).CompareTo(Level(other));
        }
    }
}
