using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Assessment.Swings;

/// <summary>
/// The distinct nodes, or a sample of them if they are many, with distances that ignore units and slant.
/// </summary>
/// <remarks>Distances are those of coordinates in which the nodes are uncorrelated and have variance 1.</remarks>
internal sealed class NodeCloud
{
    /// <summary>Enough nodes to show the shape of any layout, and few enough to compare all pairs.</summary>
    private const int SampleSize = 768;

    /// <summary>
    /// The nodes are flat in a direction if they spread less than this along it, in units of their box.
    /// </summary>
    private const double Flat = 1e-7;

    /// <summary>A node is isolated if all others are this many times as far as the centre typically is.</summary>
    private const double Isolated = 1.5;

    private readonly Box _box;
    private readonly double[] _mean;
    private readonly Block _whitening;
    private double[][]? _inWideGaps;

    /// <param name="layout">The nodes.</param>
    /// <param name="box">Their range.</param>
    /// <param name="landmarks">Nodes that no sample may miss.</param>
    public NodeCloud(RowLayout layout, Box box, IEnumerable<NodeAddress> landmarks)
    {
        using Scratch.Scope scope = Scratch.Open();
        NodeAddress[] sample = [.. SampleOf(layout)];
        Addresses = Distinct([.. landmarks, .. sample]);
        CountInAll = (double)Count / sample.Length * layout.NodeCount;
        Points = Array.ConvertAll(Addresses, address => address.Group.Nodes.Row(address.Node));
        _box = box;
        _mean = new double[box.Dimension];
        for (int axis = 0; axis < _mean.Length; axis++)
        {
            _mean[axis] = Points.Sum(point => point[axis] / Count);
        }

        Block offsets = Offsets(Points);
        _whitening = WhiteningOf(offsets).Keep();
        Coordinates = offsets.Times(_whitening, Workers.Serial).Keep();
    }

    private NodeCloud(NodeCloud whole, int[] nodes)
    {
        using Scratch.Scope scope = Scratch.Open();
        Addresses = Array.ConvertAll(nodes, node => whole.Addresses[node]);
        CountInAll = whole.CountInAll;
        Points = Array.ConvertAll(nodes, node => whole.Points[node]);
        _box = whole._box;
        _mean = whole._mean;
        _whitening = whole._whitening;
        Coordinates = Offsets(Points).Times(_whitening, Workers.Serial).Keep();
    }

    public NodeAddress[] Addresses { get; }

    /// <summary>The nodes in the user's coordinates.</summary>
    public double[][] Points { get; }

    /// <summary>The nodes in uncorrelated coordinates, one to a row.</summary>
    public Block Coordinates { get; }

    public int Count => Addresses.Length;

    /// <summary>About how many distinct nodes there are, those outside the sample included.</summary>
    public double CountInAll { get; }

    public int Dimension => _mean.Length;

    /// <summary>Points of the hull that are far from every node, found when they are first needed.</summary>
    public double[][] InWideGaps => _inWideGaps ??= WideGaps.PointsIn(this);

    /// <summary>The nodes of one condition.</summary>
    public static NodeCloud Of(Condition condition)
    {
        InnerProduct rows = Problem.Of(condition).InnerProduct;
        return new NodeCloud(RowLayout.Of(rows.Blocks, 1), Box.Around(rows), []);
    }

    /// <summary>A node at random; the same seed and draw always give the same one.</summary>
    public double[] RandomNode(int seed, int draw) => Points[(int)(Mixing.Unit(seed, draw) * Count)];

    /// <summary>Some of the nodes, at the same distances.</summary>
    public NodeCloud Subset(int[] nodes) => new(this, nodes);

    /// <summary>The offset of every node from a point in uncorrelated coordinates, in scratch memory.</summary>
    public Block OffsetsFrom(double[] point) =>
        OffsetsFrom(Offsets([point]).Times(_whitening, Workers.Serial), Coordinates);

    /// <summary>Each row of some coordinates less a single row, in scratch memory.</summary>
    public static Block OffsetsFrom(Block center, Block coordinates)
    {
        Block offsets = Scratch.Take(coordinates.Rows, coordinates.Columns);
        for (int axis = 0; axis < coordinates.Columns; axis++)
        {
            Stacks.WriteOffsets(offsets.ColumnRange(axis, 1), coordinates.Column(axis), center[0, axis]);
        }

        return offsets;
    }

    /// <summary>The distance between two nodes.</summary>
    public double Distance(int one, int other)
    {
        double squares = 0;
        for (int axis = 0; axis < Dimension; axis++)
        {
            double offset = Coordinates[one, axis] - Coordinates[other, axis];
            squares += offset * offset;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>The node that is nearest to a point.</summary>
    public Neighbour Nearest(double[] point)
    {
        using Scratch.Scope scope = Scratch.Open();
        ReadOnlySpan<double> squares = OffsetsFrom(point).RowSquares().Column(0);
        double least = DataRange.Empty.Including(squares).Low;
        return new Neighbour(Math.Max(squares.IndexOf(least), 0), Math.Sqrt(least));
    }

    /// <summary>The other node that is nearest to a node.</summary>
    public int NeighbourOf(int node)
    {
        using Scratch.Scope scope = Scratch.Open();
        Span<double> squares = OffsetsFrom(Coordinates.RowRange(node, 1), Coordinates).RowSquares().Column(0);
        squares[node] = double.PositiveInfinity;
        return Math.Max(squares.IndexOf(DataRange.Empty.Including(squares).Low), 0);
    }

    public bool IsIsolated(int node) => Distance(node, NeighbourOf(node)) >= Isolated * Math.Sqrt(Dimension);

    /// <summary>
    /// Nodes each of which is the farthest from those before it: corners, far points, and one of each cluster.
    /// </summary>
    public List<int> FarthestFirst(int count)
    {
        double[] distances = new double[Count];
        Array.Fill(distances, double.PositiveInfinity);
        List<int> chosen = [];
        int next = 0;
        while (chosen.Count < Math.Min(count, Count))
        {
            using Scratch.Scope scope = Scratch.Open();
            chosen.Add(next);
            ReadOnlySpan<double> squares = OffsetsFrom(Points[next]).RowSquares().Column(0);
            for (int node = 0; node < distances.Length; node++)
            {
                distances[node] = Math.Min(distances[node], squares[node]);
            }

            next = Math.Max(Array.IndexOf(distances, distances.Max()), 0);
        }

        return chosen;
    }

    /// <summary>All nodes in order of their distance from a point.</summary>
    public int[] NearestFirst(double[] point)
    {
        using Scratch.Scope scope = Scratch.Open();
        int[] order = [.. Enumerable.Range(0, Count)];
        OffsetsFrom(point).RowSquares().Column(0).Sort(order.AsSpan());
        return order;
    }

    /// <summary>The number of distinct coordinates along an axis.</summary>
    public int Levels(int axis) => Points.Select(point => point[axis]).Distinct().Count();

    private static IEnumerable<NodeAddress> SampleOf(RowLayout layout)
    {
        foreach (NodeGroup group in layout.Groups)
        {
            // A small group, such as a boundary, gets more than its share.
            long share = SampleSize * (long)group.Nodes.Count / layout.NodeCount;
            long least = Math.Max(SampleSize / (2 * layout.Groups.Length), 1);
            foreach (int node in StratifiedSample.Of(group.Nodes.Count, (int)Math.Max(share, least)))
            {
                yield return new NodeAddress(group, node);
            }
        }
    }

    /// <summary>One address for each place: one that has a value, if there is a choice.</summary>
    private static NodeAddress[] Distinct(NodeAddress[] addresses) =>
        [
            .. addresses
                .OrderBy(address => !NodeAddress.HasValues(address.Group))
                .DistinctBy(address => address.HashOfPlace),
        ];

    /// <summary>
    /// The matrix that makes some centred coordinates uncorrelated. It leaves a flat direction short.
    /// </summary>
    private static Block WhiteningOf(Block offsets)
    {
        Block covariance = offsets.Transposed().Times(offsets, Workers.Serial).Scale(1.0 / offsets.Rows);
        for (int axis = 0; axis < covariance.Rows; axis++)
        {
            covariance[axis, axis] += Flat * Flat;
        }

        return InverseCholesky.Of(covariance, Workers.Serial);
    }

    /// <summary>Points less the mean of the nodes, in units of the box, in scratch memory.</summary>
    private Block Offsets(double[][] points)
    {
        Block offsets = Scratch.Take(points.Length, Dimension);
        for (int axis = 0; axis < Dimension; axis++)
        {
            double length = _box.Length(axis);
            bool varies = _box.High[axis] > _box.Low[axis];
            for (int point = 0; point < points.Length; point++)
            {
                offsets[point, axis] = varies ? (points[point][axis] - _mean[axis]) / length : 0;
            }
        }

        return offsets;
    }

    /// <summary>A node of the cloud, and how far away it is.</summary>
    public readonly record struct Neighbour(int Node, double Distance);
}
