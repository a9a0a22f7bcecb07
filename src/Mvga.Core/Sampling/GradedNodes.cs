namespace Mvga;

/// <summary>
/// Nodes for polynomials of one degree. Those can vary fastest near a boundary, and faster still near a corner, so the
/// density of the nodes is 1/√distance to each, as that of Chebyshev points is in a box. Distances are taken in the
/// domain's chart, so that its size and proportions do not matter.
/// </summary>
internal sealed record GradedNodes
{
    /// <summary>The cosine of the angle between neighbouring normals that makes a corner.</summary>
    private const double Smooth = 0.94;

    /// <summary>Candidates for each interior node, among which the thinning chooses.</summary>
    private const int Oversampling = 8;

    private const int MostOnBoundary = 1 << 20;

    private readonly Shape _shape;

    /// <summary>Samples of the boundary, in the chart.</summary>
    private readonly SurfacePoint[] _walls;
    private readonly KdTree _wallTree;
    private readonly double[][] _corners;
    private readonly KdTree _cornerTree;

    public GradedNodes(Domain domain, int degree, int seed)
    {
        _shape = domain.Shape.Tight;
        Degree = degree;
        Seed = seed;
        Filling.RequireNotEmpty(_shape, seed);
        _walls = Array.ConvertAll(Rim.Of(_shape, Dimension <= 2 ? 2000 : 8000, seed), _shape.Chart.Undo);
        Require.That(_walls.Length > 0, $"No boundary of {domain} was found: it is too thin for its box.");
        _wallTree = new KdTree(Array.ConvertAll(_walls, wall => wall.Point));
        _corners = Dimension == 1 ? [] : [.. _walls.Where(IsAtCorner).Select(wall => wall.Point)];
        _cornerTree = new KdTree(_corners);
    }

    private int Degree { get; init; }

    private int Seed { get; init; }

    private int Dimension => _shape.Dimension;

    /// <summary>About the finest scale on which a polynomial of the degree can vary.</summary>
    private double Finest => 0.25 / ((Degree + 1.0) * (Degree + 1.0));

    /// <summary>Nodes in the same domain for another degree and seed, without a new search for its walls.</summary>
    public GradedNodes For(int degree, int seed) => this with { Degree = degree, Seed = seed };

    public Nodes Interior(int count)
    {
        // Candidates have the Chebyshev density of the chart, which resolves the edges of a box at any degree.
        var sequence = new Halton(Dimension, Seed + 1);
        double[] Candidate(long index) => Array.ConvertAll(sequence[index], t => double.SinPi(t / 2));
        double[][] candidates = Filling.Of(_shape, Math.Max(Oversampling * count, 1000), Candidate);
        double[][] charted = Array.ConvertAll(candidates, _shape.Chart.Undo);
        double[] chances = Thinning.Chances(Array.ConvertAll(charted, MassOfCandidate), count);
        int[] taken = Thinning.Systematic(new KdTree(charted).Order, chances, Seed);
        return Nodes.Of(Dimension, taken.Select(i => candidates[i]));
    }

    /// <summary>
    /// How many boundary nodes hold a polynomial of the degree firmly, with a few for each that it has free on each
    /// side.
    /// </summary>
    public int BoundaryCount()
    {
        double sides = _walls.Sum(wall => wall.Measure * CornerDensity(wall.Point)) / Math.Pow(4, Dimension - 1);
        double onEachSide = (Dimension == 2 ? 4 : 2) * PolynomialSpace.SizeOf(Dimension - 1, Degree);
        return (int)Math.Min(onEachSide * Math.Max(sides, Dimension + 1), MostOnBoundary);
    }

    /// <summary>
    /// The share of <paramref name="count"/> nodes for the whole boundary that falls on a part, but at least <paramref
    /// name="fewest"/>.
    /// </summary>
    public SurfacePoint[] Boundary(int count, int fewest, Func<double[], bool>? where)
    {
        SurfacePoint[] rim = Rim.Of(_shape, (Dimension <= 2 ? 32 : 8) * Math.Max(count, 64), Seed, where);
        if (Dimension == 1 || rim.Length == 0)
        {
            return rim;
        }

        SurfacePoint[] charted = Array.ConvertAll(rim, _shape.Chart.Undo);
        double[] masses = Array.ConvertAll(charted, piece => piece.Measure * CornerDensity(piece.Point));
        int share = where is null
            ? count
            : (int)Math.Round(count * charted.Sum(piece => piece.Measure) / _walls.Sum(wall => wall.Measure));
        IEnumerable<int> order = _shape.IsTraced
            ? Enumerable.Range(0, rim.Length)
            : new KdTree(Array.ConvertAll(charted, piece => piece.Point)).Order;
        double[] chances = Thinning.Chances(masses, Math.Min(Math.Max(share, fewest), rim.Length));
        return Array.ConvertAll(Thinning.Systematic(order, chances, Seed), i => rim[i]);
    }

    /// <summary>Nodes in the domain and just inside its boundary, for approximating a function.</summary>
    public Nodes Throughout(int interiorCount)
    {
        SurfacePoint[] rim = Boundary(Math.Min(BoundaryCount() / 2, interiorCount), 1, null);
        var justInside = Nodes.Of(Dimension, rim.Select(piece => Rim.JustInside(_shape, piece)));
        return Interior(interiorCount).Concat(justInside);
    }

    /// <summary>The density that is wanted at a point of the chart, over that of the candidates.</summary>
    private double MassOfCandidate(double[] point)
    {
        // The nearest sample's tangent plane gives the depth, unless that sample is far off, as past a corner.
        SurfacePoint wall = _walls[_wallTree.Nearest(point)];
        double[] offset = Vectors.Add(point, -1, wall.Point);
        double depth = Math.Max(
            Math.Abs(Vectors.Dot(offset, wall.Normal)),
            Vectors.Norm(offset) - (2 * SpacingAt(wall))
        );
        double sparseness = point.Aggregate(1.0, (product, u) => product * Math.Max(1 - (u * u), 1e-16));
        return CornerDensity(point) * Math.Sqrt(sparseness / (depth + Finest));
    }

    private double SpacingAt(SurfacePoint wall) => Dimension == 1 ? 0 : Math.Pow(wall.Measure, 1.0 / (Dimension - 1));

    private bool IsAtCorner(SurfacePoint wall)
    {
        // Samples that do not follow a curve are less even, so their neighbours are sought farther off.
        double within = (_shape.IsTraced ? 1.5 : 2.5) * SpacingAt(wall);
        bool FacesElsewhere(int other) => Vectors.Dot(wall.Normal, _walls[other].Normal) < Smooth;
        return Dimension <= 3 && _wallTree.Nearest(wall.Point, within, FacesElsewhere) >= 0;
    }

    private double CornerDensity(double[] point)
    {
        int corner = _cornerTree.Nearest(point, within: 1);
        if (corner < 0)
        {
            return 1;
        }

        return 1 / Math.Sqrt(Math.Sqrt(Vectors.SquaredDistance(point, _corners[corner])) + Finest);
    }
}
