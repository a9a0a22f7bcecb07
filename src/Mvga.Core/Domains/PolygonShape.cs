using Mvga.Outlines;

namespace Mvga;

/// <summary>The inside of a closed chain of edges that does not cross or touch itself.</summary>
internal sealed class PolygonShape : Shape
{
    /// <summary>
    /// Neighbours closer than this share of the largest coordinate are one vertex, rounded in two ways.
    /// </summary>
    private const double Rounding = 1e-14;

    private readonly double[][] _vertices;
    private readonly BoxTree _edges;

    public PolygonShape(Nodes vertices)
    {
        Require.That(
            vertices.Dimension == 2,
            $"A polygon's vertices have dimension {vertices.Dimension}; they must have 2."
        );
        double[][] given = vertices.ToRows();

        // A chain that is closed by repeating its first vertex is common, and means the same.
        double[] slack =
        [
            .. vertices.Columns.Select(column => Rounding * column.Select(Math.Abs).DefaultIfEmpty().Max()),
        ];
        bool AreSame(double[] one, double[] other) =>
            Math.Abs(one[0] - other[0]) <= slack[0] && Math.Abs(one[1] - other[1]) <= slack[1];
        int[] kept =
        [
            .. Enumerable.Range(0, given.Length).Where(i => !AreSame(given[i], given[(i + 1) % given.Length])),
        ];
        _vertices = Array.ConvertAll(kept, i => given[i]);
        Require.That(kept.Length >= 3, $"The polygon has {kept.Length} distinct vertices; it needs at least 3.");
        Require.That(
            Array.Exists(_vertices, vertex => Turn(_vertices[0], _vertices[1], vertex) != 0),
            $"The polygon is empty: all its vertices lie on one line."
        );
        _edges = new BoxTree(Enumerable.Range(0, kept.Length).Select(BoxOf));
        RequireSimple(kept);
        Bounds = (
            [.. vertices.Columns.Select(column => column.Min())],
            [.. vertices.Columns.Select(column => column.Max())]
        );
        Chart = AffineMap.OntoBox(Bounds.Low, Bounds.High);
    }

    public IReadOnlyList<double[]> Vertices => _vertices;

    public override AffineMap Chart { get; }

    public override (double[] Low, double[] High) Bounds { get; }

    protected override IEnumerable<object> Parts => _vertices.SelectMany(vertex => vertex).Cast<object>();

    /// <summary>Counts the edges that a ray to the right crosses.</summary>
    public override bool Contains(ReadOnlySpan<double> point)
    {
        bool inside = false;
        foreach (int edge in _edges.Meeting(point, [double.PositiveInfinity, point[1]]))
        {
            (double[] from, double[] to) = Edge(edge);
            if (Touches(from, to, point))
            {
                return true;
            }

            bool spansTheRay = (from[1] > point[1]) != (to[1] > point[1]);
            bool rises = to[1] > from[1];
            inside ^= spansTheRay && (Turn(from, to, point) > 0) == rises;
        }

        return inside;
    }

    /// <summary>A box that no edge meets is wholly on one side.</summary>
    public override BoxCover Covers(double[] low, double[] high)
    {
        double[][] corners = [low, [high[0], low[1]], high, [low[0], high[1]]];
        foreach (int edge in _edges.Meeting(low, high))
        {
            (double[] from, double[] to) = Edge(edge);
            if (Math.Abs(corners.Sum(corner => Turn(from, to, corner))) < corners.Length)
            {
                return BoxCover.Unknown;
            }
        }

        return Contains(low) ? BoxCover.Whole : BoxCover.None;
    }

    public override IEnumerable<SurfacePoint> Surface(int count, int seed)
    {
        double[][] edges = [.. Enumerable.Range(0, _vertices.Length).Select(EdgeVector)];
        double[] chartedLengths = Array.ConvertAll(edges, ChartedLength);
        double perimeter = chartedLengths.Sum();
        for (int index = 0; index < edges.Length; index++)
        {
            double[] edge = edges[index];
            double[] normal = Vectors.Unit([edge[1], -edge[0]]);
            int points = (int)Math.Ceiling(count * chartedLengths[index] / perimeter);
            for (int i = 0; i < points; i++)
            {
                double[] point = Vectors.Add(_vertices[index], (i + 0.5) / points, edge);
                yield return new SurfacePoint(point, normal, Vectors.Norm(edge) / points);
            }
        }
    }

    public override string ToString() => FormattableString.Invariant($"polygon of {_vertices.Length} vertices");

    protected override Outline Trace() => Outline.Inside(Segment.Around(Array.ConvertAll(_vertices, Plane.Of)));

    /// <summary>Positive if the point is to the left of the line, and negative if to the right.</summary>
    private static int Turn(double[] from, double[] to, ReadOnlySpan<double> point) =>
        ((to[0] - from[0]) * (point[1] - from[1])).CompareTo((to[1] - from[1]) * (point[0] - from[0]));

    private static bool Touches(double[] from, double[] to, ReadOnlySpan<double> point) =>
        (point[1] - from[1]) * (point[1] - to[1]) <= 0
        && (point[0] - from[0]) * (point[0] - to[0]) <= 0
        && Turn(from, to, point) == 0;

    private (double[] From, double[] To) Edge(int index) =>
        (_vertices[index], _vertices[index + 1 == _vertices.Length ? 0 : index + 1]);

    private (double[] Low, double[] High) BoxOf(int edge)
    {
        (double[] from, double[] to) = Edge(edge);
        return ([.. from.Zip(to, Math.Min)], [.. from.Zip(to, Math.Max)]);
    }

    private double[] EdgeVector(int index) => Vectors.Add(Edge(index).To, -1, Edge(index).From);

    private double ChartedLength(double[] edge) =>
        double.Hypot(edge[0] / Chart.Matrix[0][0], edge[1] / Chart.Matrix[1][1]);

    /// <summary>Refuses a chain that meets itself, and names the vertices by their positions as given.</summary>
    private void RequireSimple(int[] positions)
    {
        for (int first = 0; first < positions.Length; first++)
        {
            (double[] low, double[] high) = BoxOf(first);
            foreach (int second in _edges.Meeting(low, high).InOrder())
            {
                Require.That(
                    second <= first || !Meet(first, second),
                    $"The polygon crosses or touches itself: the edge from vertex {positions[first]} meets "
                        + $"the edge from vertex {positions[second]}. List the vertices in order around it."
                );
            }
        }
    }

    /// <summary>Whether two edges have any point in common besides a vertex that joins them.</summary>
    private bool Meet(int first, int second)
    {
        (double[] a, double[] b) = Edge(first);
        (double[] c, double[] d) = Edge(second);
        if (b == c)
        {
            return Touches(a, b, d) || Touches(c, d, a);
        }

        if (d == a)
        {
            return Touches(a, b, c) || Touches(c, d, b);
        }

        bool cross = Turn(a, b, c) * Turn(a, b, d) < 0 && Turn(c, d, a) * Turn(c, d, b) < 0;
        return cross || Touches(a, b, c) || Touches(a, b, d) || Touches(c, d, a) || Touches(c, d, b);
    }
}
