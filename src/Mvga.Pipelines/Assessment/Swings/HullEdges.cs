using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Assessment.Swings;

/// <summary>The edges of the convex hull of some nodes, on which a swing is often highest and narrowest.</summary>
/// <remarks>
/// Each side of the hull's shadow on a plane is the shadow of one of its edges. So outlines in many planes find the
/// edges in any dimension, and the sharper an edge is, the more of them show it.
/// </remarks>
internal static class HullEdges
{
    private const int Shadows = 32;

    /// <summary>The nodes have variance 1, so this puts about 200 points around a hull in the plane.</summary>
    private const double FinestSpacing = 0.07;
    private const int MostPoints = 800;

    /// <summary>Evenly spaced points along the edges, in two or more variables.</summary>
    public static List<double[]> PointsOn(NodeCloud cloud)
    {
        Edge[] edges = [.. Enumerable.Range(0, cloud.Dimension == 2 ? 1 : Shadows).SelectMany(OutlineOf).Distinct()];
        double spacing = Math.Max(FinestSpacing, edges.Sum(LengthOf) / MostPoints);
        List<double[]> points = [];
        foreach (Edge edge in edges)
        {
            int count = 1 + (int)(LengthOf(edge) / spacing);
            for (int i = 0; i < count; i++)
            {
                points.Add(Chords.Along(cloud.Points[edge.From], cloud.Points[edge.To], (i + 0.5) / count));
            }
        }

        return points;

        double LengthOf(Edge edge) => cloud.Distance(edge.From, edge.To);
        List<Edge> OutlineOf(int shadow) => Outline(cloud, shadow);
    }

    /// <summary>The edges that bound the shadow of this number.</summary>
    private static List<Edge> Outline(NodeCloud cloud, int shadow)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block at =
            cloud.Dimension == 2 ? cloud.Coordinates : cloud.Coordinates.Times(Plane(cloud, shadow), Workers.Serial);
        int[] sorted = [.. Enumerable.Range(0, cloud.Count).OrderBy(node => (at[node, 0], at[node, 1]))];
        List<int> lower = ConvexChain(at, sorted);
        List<int> upper = ConvexChain(at, sorted.Reverse());
        return [.. lower.Zip(lower.Skip(1), Edge.Between), .. upper.Zip(upper.Skip(1), Edge.Between)];
    }

    /// <summary>Two directions that look random, in scratch memory.</summary>
    private static Block Plane(NodeCloud cloud, int shadow)
    {
        Block directions = Scratch.Take(cloud.Dimension, 2);
        for (int axis = 0; axis < cloud.Dimension; axis++)
        {
            directions[axis, 0] = Mixing.Unit(shadow, 2 * axis) - 0.5;
            directions[axis, 1] = Mixing.Unit(shadow, (2 * axis) + 1) - 0.5;
        }

        return directions;
    }

    /// <summary>One side of the hull of points that are sorted along an axis, by Andrew's monotone chain.</summary>
    private static List<int> ConvexChain(Block at, IEnumerable<int> sorted)
    {
        bool TurnsLeft(int a, int b, int c) =>
            (at[b, 0] - at[a, 0]) * (at[c, 1] - at[a, 1]) > (at[b, 1] - at[a, 1]) * (at[c, 0] - at[a, 0]);

        List<int> chain = [];
        foreach (int node in sorted)
        {
            while (chain.Count >= 2 && !TurnsLeft(chain[^2], chain[^1], node))
            {
                chain.RemoveAt(chain.Count - 1);
            }

            chain.Add(node);
        }

        return chain;
    }

    /// <summary>Two nodes of the cloud, the lower number first.</summary>
    private readonly record struct Edge(int From, int To)
    {
        public static Edge Between(int one, int other) => new(Math.Min(one, other), Math.Max(one, other));
    }
}
