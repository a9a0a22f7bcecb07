namespace Mvga.Testing;

/// <summary>Builds what a <see cref="FitCase"/> describes.</summary>
internal static class Layouts
{
    /// <summary>The width of a thin box, and that of a cluster, beside the cube.</summary>
    private const double Thinness = 1e-3;
    private const double ClusterRadius = 1e-2;

    /// <summary>How far off the origin badly scaled nodes lie, and an outlier, in units of the cube.</summary>
    private const double FarOffset = 1000;
    private const double OutlierDistance = 30;

    public static Nodes NodesOf(FitCase test)
    {
        int dimension = test.Dimension;
        int count = (4 * test.Space.Size) + 10;
        var random = new Random(test.Seed);
        var cube = Domain.Box([.. Enumerable.Repeat(-1.0, dimension)], [.. Enumerable.Repeat(1.0, dimension)]);
        Nodes uniform = NodeSets.Random(cube, count, test.Seed);
        Nodes sphere = uniform.Map(point => Scaled(point, 1 / Math.Sqrt(point.Sum(x => x * x))));
        double[] scales = [.. Enumerable.Range(0, dimension).Select(_ => Math.Pow(10, random.Next(-8, 9)))];

        double[] IntoBall(double[] point) => Scaled(point, Math.Pow(random.NextDouble(), 1.0 / dimension));
        double[] IntoThinBox(double[] point) => [point[0], .. point.Skip(1).Select(x => point[0] + (Thinness * x))];
        double[] BadlyScaled(double[] point) => [.. point.Zip(scales, (x, scale) => (x + FarOffset) * scale)];
        double[] IntoCluster(double[] point) =>
            [.. uniform.Row(random.Next(3)).Zip(point, (center, x) => center + (ClusterRadius * x))];
        int Repeating(int node) => node % Math.Max(test.Space.Size / 2, 1);

        return test.Nodes switch
        {
            NodeFamily.Chebyshev => NodeSets.Chebyshev(cube, test.Degree + (dimension <= 2 ? 3 : 2)),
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
            NodeFamily.Repeated => uniform.Subset([.. Enumerable.Range(0, count).Select(Repeating)]),
            _ => throw new ArgumentException($"There is no node family {test.Nodes}."),
        };
    }

    /// <summary>The case's operators, nodes and weights, with zero data.</summary>
    public static Problem Conditions(FitCase test)
    {
        Nodes nodes = NodesOf(test);
        var random = new Random(test.Seed + 1);
        double[] Varying() => nodes.Sample(_ => 0.5 + random.NextDouble());
        Operator VaryingOperator() =>
            Operator.Value - (0.1 * Operator.Laplacian.Times(Varying())) + Operator.Partial(0).Times(Varying());
        Nodes Every(int step) => nodes.Subset([.. Enumerable.Range(0, nodes.Count).Where(node => node % step == 0)]);
        Condition Zero(Operator op, Nodes at) => Condition.Of(op, at, new double[at.Count]);
        Condition[] gradient =
        [
            .. Enumerable.Range(0, test.Dimension).Select(axis => Zero(Operator.Partial(axis), nodes)),
        ];
        Condition values = Zero(Operator.Value, nodes);
        int last = test.Dimension - 1;
        return test.Conditions switch
        {
            ConditionFamily.Values => Problem.Of(values),
            ConditionFamily.WeightedValues => Problem.Of(values.WithWeights(Varying())),
            ConditionFamily.Hermite => Problem.Of([values, .. gradient]),
            ConditionFamily.Mixed => Problem.Of(
                values,
                Zero(Operator.Partial(last), Every(2)),
                Zero(Operator.Partial(0, last), Every(3)).WithWeight(0.1),
                Zero(Operator.Partial(0, 0, last), Every(5)).WithWeight(0.01)
            ),
            ConditionFamily.VariableOperator => Problem.Of(Zero(VaryingOperator(), nodes), values.WithWeight(0.3)),
            ConditionFamily.Gradient => Problem.Of(gradient),
            _ => throw new ArgumentException($"There is no condition family {test.Conditions}."),
        };
    }

    /// <summary>The same rows with random data between −1 and 1.</summary>
    public static Problem WithNoise(Problem problem, int seed)
    {
        var random = new Random(seed + 2);
        Condition Noisy(Condition condition) =>
            condition.WithData(condition.Nodes.Sample(_ => (2 * random.NextDouble()) - 1));
        return Problem.Of([.. problem.Conditions.Select(Noisy)]);
    }

    /// <summary>The midpoints from some nodes, the last among them, to their nearest neighbours.</summary>
    public static Nodes Between(Nodes nodes)
    {
        const int MostPoints = 40;
        double[][] points = nodes.ToRows();
        IEnumerable<double[]> columns = Enumerable.Range(0, nodes.Dimension).Select(nodes.Column);
        double[] ranges = [.. columns.Select(column => Math.Max(column.Max() - column.Min(), double.Epsilon))];
        double[] HalfwayToNearest(double[] point)
        {
            double[] nearest = points.MinBy(other => Separation(point, other, ranges))!;
            return [.. point.Zip(nearest, (a, b) => (a / 2) + (b / 2))];
        }

        int stride = 1 + (points.Length / MostPoints);
        IEnumerable<double[]> chosen = points.Where((_, node) => node % stride == 0).Append(points[^1]);
        return Nodes.FromRows([.. chosen.Select(HalfwayToNearest)]);
    }

    /// <summary>The squared distance in units of the ranges; infinite for a point and itself, or a copy.</summary>
    private static double Separation(double[] from, double[] to, double[] ranges)
    {
        double squares = from.Select((x, axis) => Math.Pow((x - to[axis]) / ranges[axis], 2)).Sum();
        return squares > 0 ? squares : double.PositiveInfinity;
    }

    /// <summary>The gaps between sorted uniform numbers are uniform in a simplex.</summary>
    private static double[] Gaps(double[] sorted) => [.. sorted.Zip(sorted.Skip(1), (low, high) => high - low - 1)];

    private static double[] Scaled(double[] point, double factor) => Array.ConvertAll(point, x => factor * x);
}
