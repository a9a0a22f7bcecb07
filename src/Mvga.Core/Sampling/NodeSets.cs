namespace Mvga;

/// <summary>Nodes in a domain and on its boundary. The same arguments always give the same nodes.</summary>
public static class NodeSets
{
    private const int MostNodes = 100_000_000;

    /// <summary>Well-spaced nodes inside a domain, about half a spacing clear of its boundary.</summary>
    public static Nodes Interior(Domain domain, int count, int seed = 0)
    {
        double[][] candidates = Filling.Of(
            domain.Shape.Tight,
            CandidatesFor(count, domain),
            new Halton(domain.Dimension, seed)
        );
        int[] taken = Thinning.Even(candidates, Array.ConvertAll(candidates, _ => 1.0), count, seed);
        return Nodes.Of(domain.Dimension, taken.Select(i => candidates[i]));
    }

    /// <summary>
    /// Well-spaced nodes on the boundary, holes included, with outward normals. In one dimension there are only the
    /// ends, whatever the count.
    /// </summary>
    /// <param name="domain">The domain.</param>
    /// <param name="count">The number of nodes.</param>
    /// <param name="where">Selects a part of the boundary, which then gets all the nodes.</param>
    /// <param name="seed">Another seed gives other nodes.</param>
    public static BoundaryNodes Boundary(Domain domain, int count, Func<double[], bool>? where = null, int seed = 0)
    {
        SurfacePoint[] rim = Rim.Of(domain.Shape, 4 * CandidatesFor(count, domain), seed, where);
        Require.That(
            rim.Length > 0,
            $"{(where is null ? "The" : "The selected part of the")} boundary of {domain} is empty."
        );
        Require.That(
            rim.Length >= count || domain.Dimension == 1,
            $"The selected part of the boundary of {domain} is too small for {count} nodes."
        );
        if (domain.Dimension == 1)
        {
            return BoundaryNodes.Of(1, rim);
        }

        double[] measures = Array.ConvertAll(rim, piece => piece.Measure);
        int[] taken = domain.Shape.IsTraced
            ? Thinning.Systematic(Enumerable.Range(0, rim.Length), Thinning.Chances(measures, count), seed)
            : Thinning.Even(Array.ConvertAll(rim, piece => piece.Point), measures, count, seed);
        return BoundaryNodes.Of(domain.Dimension, Array.ConvertAll(taken, i => rim[i]));
    }

    /// <summary>
    /// The first points of the Halton sequence that fall in the domain. They cover it evenly at every count.
    /// </summary>
    public static Nodes Halton(Domain domain, int count, int seed = 0) =>
        Nodes.Of(
            domain.Dimension,
            Filling.Of(domain.Shape.Tight, Checked(count, domain.Dimension), new Halton(domain.Dimension, seed))
        );

    /// <summary>Independent, uniformly random points of the domain.</summary>
    public static Nodes Random(Domain domain, int count, int seed = 0)
    {
        int dimension = domain.Dimension;
        double[] Draw(long index) =>
            [.. Enumerable.Range(0, dimension).Select(axis => (2 * Mixing.Unit(seed, (index * dimension) + axis)) - 1)];
        return Nodes.Of(dimension, Filling.Of(domain.Shape.Tight, Checked(count, dimension), Draw));
    }

    /// <summary>
    /// The points of an evenly spaced grid over the domain's box, edges included, that lie in the domain. Axis 0 runs
    /// fastest.
    /// </summary>
    /// <param name="domain">The domain.</param>
    /// <param name="counts">The points along each axis, or one count for all.</param>
    public static Nodes Grid(Domain domain, params int[] counts) =>
        Tensor(domain, counts, (i, last) => (double)i / last);

    /// <summary>
    /// Like <see cref="Grid"/>, with Chebyshev points of the second kind, which crowd toward the edges and keep high
    /// degrees stable.
    /// </summary>
    public static Nodes Chebyshev(Domain domain, params int[] counts) => Tensor(domain, counts, ChebyshevFraction);

    /// <summary>
    /// The (n + 1)(n + 2)/2 Padua points of a rectangle: just enough to interpolate at total degree n, and nearly the
    /// best for it.
    /// </summary>
    public static Nodes Padua(Domain rectangle, int degree)
    {
        Require.That(
            rectangle.Shape is BoxShape { Dimension: 2 },
            $"Padua points need a rectangle from Domain.Box, not {rectangle}."
        );
        List<double[]> points = new(PolynomialSpace.TotalDegree(2, degree).Size);
        for (int i = 0; i <= degree; i++)
        {
            double across = degree == 0 ? 0 : ChebyshevFraction(i, degree);
            for (int j = i % 2; j <= degree + 1; j += 2)
            {
                points.Add(Place(rectangle, [across, ChebyshevFraction(j, degree + 1)]));
            }
        }

        return Nodes.Of(2, points);
    }

    /// <summary>
    /// Well-spaced points on the unit sphere in three dimensions, along a Fibonacci spiral. Each is its own outward
    /// normal.
    /// </summary>
    public static Nodes Sphere(int count, int seed = 0) =>
        Nodes.Of(3, Enumerable.Range(0, Checked(count, 3)).Select(i => BallShape.OnSphere(i, count, seed)));

    private static double ChebyshevFraction(int index, int last) =>
        (1 + double.SinPi(((2.0 * index) - last) / (2.0 * last))) / 2;

    /// <summary>More candidates give a more even spacing, and large sets can afford fewer for each node.</summary>
    private static int CandidatesFor(int count, Domain domain)
    {
        const int Fewest = 500;
        double perNode = Checked(count, domain.Dimension) switch
        {
            <= 2000 => 32,
            <= 20_000 => 24,
            _ => 12,
        };
        return Checked(Math.Max(Fewest, perNode * count), domain.Dimension);
    }

    private static int Checked(double count, int dimension)
    {
        Require.That(
            count >= 0 && count <= MostNodes,
            $"{Require.Count(count)} points are needed; the number must be from 0 to the limit of {MostNodes:N0}."
        );
        Require.Numbers(count * dimension, "The node set", "Use fewer nodes.");
        return (int)count;
    }

    /// <summary>The point at these fractions of the way across the domain's box; the ends are exact.</summary>
    private static double[] Place(Domain domain, double[] fractions)
    {
        (double[] low, double[] high) = domain.Shape.Tight.Bounds;
        double[] point = new double[fractions.Length];
        for (int axis = 0; axis < point.Length; axis++)
        {
            double between = ((1 - fractions[axis]) * low[axis]) + (fractions[axis] * high[axis]);
            point[axis] = Math.Clamp(between, low[axis], high[axis]);
        }

        return point;
    }

    private static Nodes Tensor(Domain domain, int[] counts, Func<int, int, double> fraction)
    {
        ArgumentNullException.ThrowIfNull(counts);
        int[] sides = counts.Length == 1 ? [.. Enumerable.Repeat(counts[0], domain.Dimension)] : [.. counts];
        Require.That(sides.Length == domain.Dimension, $"There are {sides.Length} counts for {domain.Dimension} axes.");
        Require.That(sides.Min() >= 1, $"A count of points along an axis is {sides.Min()}; it must be at least 1.");
        double[] FractionsOf(int index)
        {
            double[] fractions = new double[sides.Length];
            for (int axis = 0; axis < sides.Length; axis++)
            {
                fractions[axis] = sides[axis] == 1 ? 0.5 : fraction(index % sides[axis], sides[axis] - 1);
                index /= sides[axis];
            }

            return fractions;
        }

        int total = Checked(sides.Aggregate(1.0, (product, side) => product * side), domain.Dimension);
        return Nodes.Of(
            domain.Dimension,
            Enumerable.Range(0, total).Select(index => Place(domain, FractionsOf(index))).Where(domain.Shape.Contains)
        );
    }
}
