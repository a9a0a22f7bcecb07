namespace Mvga.Testing;

/// <summary>Builds the space and the nodes that a <see cref="FitCase"/> describes.</summary>
internal static class Layouts
{
    /// <summary>How far off the origin far nodes lie, in units of the cube.</summary>
    public const double FarOffset = 1e4;

    /// <summary>The width of a thin box, and that of a cluster, beside the cube.</summary>
    private const double Thinness = 1e-3;
    private const double ClusterRadius = 1e-2;

    /// <summary>How far off the origin badly scaled nodes lie, and an outlier, in units of the cube.</summary>
    private const double BadOffset = 1000;
    private const double OutlierDistance = 30;

    public static PolynomialSpace SpaceOf(FitCase test)
    {
        var random = new Random(test.Seed + 3);
        if (test.Has(FitFeatures.PerAxisDegrees))
        {
            int[] axes = [.. Enumerable.Range(0, test.Degree).Select(_ => random.Next(test.Dimension))];
            return PolynomialSpace.MaxDegree([
                .. Enumerable.Range(0, test.Dimension).Select(axis => axes.Count(axis.Equals)),
            ]);
        }

        var all = PolynomialSpace.TotalDegree(test.Dimension, test.Degree);
        if (!test.Has(FitFeatures.ChosenTerms))
        {
            return all;
        }

        MultiIndex[] highest = [.. all.Enumerate().Where(term => term.Order == test.Degree)];
        MultiIndex sure = highest[random.Next(highest.Length)];
        return all.Where(term => term == sure || random.Next(5) < 3);
    }

    /// <summary>About how many nodes a case has, without making them.</summary>
    public static double NodeCountOf(FitCase test) =>
        test.Nodes == NodeFamily.Chebyshev ? Math.Pow(GridSize(test), test.Dimension) : ScatteredCount(test);

    public static Nodes NodesOf(FitCase test)
    {
        Nodes nodes = AroundOrigin(test);
        if (test.Has(FitFeatures.RepeatedNodes))
        {
            nodes = nodes.Concat(Every(3, nodes));
        }

        double offset = test.Has(FitFeatures.FarNodes) ? FarOffset : 0;
        double[] units = UnitsOf(test);
        return nodes.Map(point =>
            [.. point.Select((x, axis) => (axis % 2 == 0 ? x + offset : x - offset) * units[axis])]
        );
    }

    private static int GridSize(FitCase test) => test.Degree + (test.Dimension <= 2 ? 3 : 2);

    private static int ScatteredCount(FitCase test) => (4 * test.Space.Size) + 10;

    public static double[] UnitsOf(FitCase test)
    {
        var random = new Random(test.Seed + 4);
        bool areOdd = test.Has(FitFeatures.OddUnits);
        return [.. Enumerable.Range(0, test.Dimension).Select(_ => areOdd ? Math.Pow(10, random.Next(-4, 5)) : 1)];
    }

    private static Nodes AroundOrigin(FitCase test)
    {
        int dimension = test.Dimension;
        int count = ScatteredCount(test);
        var random = new Random(test.Seed);
        var cube = Domain.Box([.. Enumerable.Repeat(-1.0, dimension)], [.. Enumerable.Repeat(1.0, dimension)]);
        Nodes uniform = NodeSets.Random(cube, count, test.Seed);
        Nodes sphere = uniform.Map(point => Scaled(point, 1 / Math.Sqrt(point.Sum(x => x * x))));
        double[] scales = [.. Enumerable.Range(0, dimension).Select(_ => Math.Pow(10, random.Next(-8, 9)))];

        double[] IntoBall(double[] point) => Scaled(point, Math.Pow(random.NextDouble(), 1.0 / dimension));
        double[] IntoThinBox(double[] point) => [point[0], .. point.Skip(1).Select(x => point[0] + (Thinness * x))];
        double[] BadlyScaled(double[] point) => [.. point.Zip(scales, (x, scale) => (x + BadOffset) * scale)];
        double[] IntoCluster(double[] point) =>
            [.. uniform.Row(random.Next(3)).Zip(point, (center, x) => center + (ClusterRadius * x))];
        double[] OutOfCorner(double[] point) => point.Min() > 0 ? Scaled(point, -1) : point;
        double[] IntoShell(double[] point) => Scaled(point, (1 + random.NextDouble()) / 2);
        int distinct = Math.Max(test.Space.Size / 2, 1);

        return test.Nodes switch
        {
            NodeFamily.Chebyshev => NodeSets.Chebyshev(cube, GridSize(test)),
            NodeFamily.Random => uniform,
            NodeFamily.Ball => sphere.Map(IntoBall),
            NodeFamily.Simplex => uniform.Map(point => Gaps([-1, .. point.Order()])),
            NodeFamily.EvenGrid => NodeSets.Grid(cube, test.Degree + 1),
            NodeFamily.ThinBox => uniform.Map(IntoThinBox),
            NodeFamily.BadlyScaled => uniform.Map(BadlyScaled),
            NodeFamily.Clusters => uniform.Map(IntoCluster),
            NodeFamily.Outlier => uniform.Concat(Nodes.FromRows([Scaled(sphere.Row(0), OutlierDistance)])),
            NodeFamily.Sphere => sphere,
            NodeFamily.RoundedSphere => sphere.Map(point => Array.ConvertAll(point, x => Math.Round(x, 7))),
            NodeFamily.Repeated => uniform.Subset([.. Enumerable.Range(0, count).Select(node => node % distinct)]),
            NodeFamily.Notched => uniform.Map(OutOfCorner),
            NodeFamily.Shell => sphere.Map(IntoShell),
            _ => throw new ArgumentException($"There is no node family {test.Nodes}."),
        };
    }

    /// <summary>The midpoints from some nodes, the last among them, to their nearest neighbours.</summary>
    public static Nodes Between(Nodes nodes, int most)
    {
        double[][] points = nodes.ToRows();
        double[] ranges = RangesOf(nodes);
        double[] HalfwayToNearest(double[] point)
        {
            double[] nearest = points
                .Where(other => !other.SequenceEqual(point))
                .MinBy(other => Separation(point, other, ranges))
                ?? point;
            return [.. point.Zip(nearest, (a, b) => (a / 2) + (b / 2))];
        }

        int stride = 1 + (points.Length / most);
        IEnumerable<double[]> chosen = points.Where((_, node) => node % stride == 0).Append(points[^1]);
        return Nodes.FromRows([.. chosen.Select(HalfwayToNearest).DistinctBy(point => Nodes.FromRows([point]))]);
    }

    public static double[] RangesOf(Nodes nodes) =>
        [
            .. Enumerable
                .Range(0, nodes.Dimension)
                .Select(nodes.Column)
                .Select(x => x.Max() > x.Min() ? x.Max() - x.Min() : 1),
        ];

    /// <summary>The squared distance in units of the ranges.</summary>
    public static double Separation(double[] from, double[] to, double[] ranges) =>
        from.Select((x, axis) => Math.Pow((x - to[axis]) / ranges[axis], 2)).Sum();

    public static Nodes Every(int step, Nodes nodes) =>
        nodes.Subset([.. Enumerable.Range(0, nodes.Count).Where(node => node % step == 0)]);

    /// <summary>The gaps between sorted uniform numbers are uniform in a simplex.</summary>
    private static double[] Gaps(double[] sorted) => [.. sorted.Zip(sorted.Skip(1), (low, high) => high - low - 1)];

    private static double[] Scaled(double[] point, double factor) => Array.ConvertAll(point, x => factor * x);
}
