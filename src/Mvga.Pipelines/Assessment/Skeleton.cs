using System.Numerics;
using System.Runtime.CompilerServices;
using Mvga.Numerics;

namespace Mvga.Assessment;

/// <summary>A point that lies some part of the way from one node to another.</summary>
internal readonly record struct Probe(int From, int To, double Fraction);

/// <summary>The shortest tree that joins distinct nodes, and the chords across their hull.</summary>
/// <remarks>
/// The tree pairs neighbours and bridges every gap; on a line it is the nodes in order. Distances are those of the
/// whitened nodes, so no change of units, signs or axes alters anything. Near ties go to the earlier node.
/// </remarks>
internal sealed class Skeleton
{
    /// <summary>Chords join this many nodes, each the farthest from those before it.</summary>
    private const int Corners = 20;

    /// <summary>Lengths that agree to this factor are equal, and a direction this much thinner is rounding.</summary>
    private const double Tie = 1e-9;

    private readonly Nodes _nodes;
    private readonly double[][] _whitened;

    public Skeleton(Nodes distinct)
    {
        _nodes = distinct;
        _whitened = Whitened(distinct);
        Edges = SpanningTree();
        Outermost = FarthestNodes(_whitened.Length > 1 ? Corners : 2);
    }

    public (int From, int To, double Length)[] Edges { get; }

    /// <summary>The ends of the chords.</summary>
    public int[] Outermost { get; }

    /// <summary>Probes that divide each edge of the tree into equal parts.</summary>
    public Probe[] OnEdges(int parts) => Divide([.. Edges.Select(edge => (edge.From, edge.To))], parts);

    /// <summary>The same on each chord. A line has none, since its edges cover it.</summary>
    public Probe[] OnChords(int parts) =>
        _whitened.Length > 1
            ? Divide([.. Outermost.SelectMany((from, i) => Outermost[..i].Select(to => (from, to)))], parts)
            : [];

    /// <summary>
    /// Whether a probe is farther from every node than any edge is long. The nodes then join around it, as they do
    /// around the hole of a ring or the bay of an L, and not across it, as they do between clusters.
    /// </summary>
    public Predicate<Probe> InHollow()
    {
        double longest = Edges.Length > 0 ? Edges.Max(edge => edge.Length) : 0;
        double[] squares = new double[_nodes.Count];
        return probe => Distances(probe, squares).Min() > longest * longest * (1 + Tie);
    }

    /// <summary>A probe on the line from one node through another, a little beyond the latter.</summary>
    /// <remarks>It goes a share of their distance, but no farther than that node's shortest edge.</remarks>
    public Probe Beyond(int node, int from, double share)
    {
        double distance = Math.Sqrt(_whitened.Sum(axis => Math.Pow(axis[node] - axis[from], 2)));
        double edge = Edges
            .Where(edge => edge.From == node || edge.To == node)
            .DefaultIfEmpty()
            .Min(edge => edge.Length);
        return new Probe(node, from, -double.MinNumber(share, edge / distance));
    }

    public Nodes PointsOf(Probe[] probes) =>
        new(Array.ConvertAll(_nodes.Columns, column => Array.ConvertAll(probes, probe => At(probe, column))));

    /// <summary>What a quantity that is known at the nodes is at a probe, by linear interpolation.</summary>
    public static double At(Probe probe, double[] atNodes) =>
        atNodes[probe.From] + (probe.Fraction * atNodes[probe.To] - probe.Fraction * atNodes[probe.From]);

    private static Probe[] Divide((int From, int To)[] segments, int parts)
    {
        var probes = new Probe[segments.Length * (parts - 1)];
        for (int i = 0; i < probes.Length; i++)
        {
            (int from, int to) = segments[i / (parts - 1)];
            probes[i] = new Probe(from, to, (1.0 + (i % (parts - 1))) / parts);
        }

        return probes;
    }

    /// <summary>The centred coordinates after Gram–Schmidt, without those that follow from the others.</summary>
    private static double[][] Whitened(Nodes nodes)
    {
        List<double[]> axes =
        [
            [.. Enumerable.Repeat(1 / Math.Sqrt(nodes.Count), nodes.Count)],
        ];
        foreach (double[] column in nodes.Columns)
        {
            double[] axis = Array.ConvertAll(column, x => (x / 2) - (column[0] / 2));
            Block block = Block.ColumnOf(axis);
            block.Scale(1 / Dense.PowerOfTwoNear(block.Largest()));
            foreach (double[] earlier in axes)
            {
                double shared = Vectors.Dot(axis, earlier);
                for (int node = 0; node < axis.Length; node++)
                {
                    axis[node] -= shared * earlier[node];
                }
            }

            if (block.Norm() is > Tie and double length)
            {
                block.Scale(1 / length);
                axes.Add(axis);
            }
        }

        return [.. axes[1..]];
    }

    /// <summary>By Prim's algorithm.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (int From, int To, double Length)[] SpanningTree()
    {
        const double Joined = -1;
        var edges = new (int From, int To, double Length)[_nodes.Count - 1];
        double[] squares = new double[_nodes.Count];
        double[] toTree = [.. Enumerable.Repeat(double.PositiveInfinity, _nodes.Count)];
        int[] nearest = new int[_nodes.Count];
        int newest = 0;
        for (int edge = 0; edge < edges.Length; edge++)
        {
            toTree[newest] = Joined;
            Distances(new Probe(newest, newest, 0), squares);
            (int Node, double Square) next = (0, double.PositiveInfinity);
            for (int node = 0; node < squares.Length; node++)
            {
                if (squares[node] < toTree[node] * (1 - Tie))
                {
                    toTree[node] = squares[node];
                    nearest[node] = newest;
                }

                if (toTree[node] < next.Square * (1 - Tie) && toTree[node] != Joined)
                {
                    next = (node, toTree[node]);
                }
            }

            newest = next.Node;
            edges[edge] = (nearest[newest], newest, Math.Sqrt(next.Square));
        }

        return edges;
    }

    /// <summary>By farthest-point traversal, from the node that is farthest from the centre.</summary>
    private int[] FarthestNodes(int count)
    {
        double[] squares = new double[_nodes.Count];
        double[] toChosen = [.. Distances(new double[_whitened.Length], squares)];
        int[] chosen = new int[Math.Min(count, _nodes.Count)];
        for (int i = 0; i < chosen.Length; i++)
        {
            double farthest = toChosen.Max() * (1 - Tie);
            chosen[i] = Array.FindIndex(toChosen, square => square >= farthest);
            Distances(new Probe(chosen[i], chosen[i], 0), squares);
            for (int node = 0; node < squares.Length; node++)
            {
                toChosen[node] = i == 0 || squares[node] < toChosen[node] ? squares[node] : toChosen[node];
            }
        }

        return chosen;
    }

    private double[] Distances(Probe probe, double[] squares)
    {
        Span<double> point = stackalloc double[_whitened.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            point[axis] = At(probe, _whitened[axis]);
        }

        return Distances(point, squares);
    }

    /// <summary>Writes the squared distance from a whitened point to every node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Distances(ReadOnlySpan<double> point, double[] squares)
    {
        Array.Clear(squares);
        for (int axis = 0; axis < point.Length; axis++)
        {
            double[] column = _whitened[axis];
            int node = 0;
            for (; node <= column.Length - Vector<double>.Count; node += Vector<double>.Count)
            {
                Vector<double> offsets = new Vector<double>(column, node) - new Vector<double>(point[axis]);
                (new Vector<double>(squares, node) + (offsets * offsets)).CopyTo(squares, node);
            }

            for (; node < column.Length; node++)
            {
                squares[node] += (column[node] - point[axis]) * (column[node] - point[axis]);
            }
        }

        return squares;
    }
}
