namespace Mvga.Benchmarks;

/// <summary>The problems of docs/performance.md.</summary>
public enum Workload
{
    Disk30,
    Disk20Large,
    SixDimensions,
    HermiteCube,
    Poisson,
}

internal static class Workloads
{
    public const int Threads = 2;

    public static FitOptions Options { get; } = FitOptions.Default.WithMaxThreads(Threads);

    public static double Smooth(double[] p) => Math.Exp(p[0] / 2) * Math.Sin(p[0] + p[1]);

    public static Problem Disk(int count) =>
        Problem.Of(Condition.Sample(Operator.Value, NodeSets.Random(Domain.Disk(1), count), Smooth));

    public static (Problem Problem, PolynomialSpace Space) Of(Workload workload) =>
        workload switch
        {
            Workload.Disk30 => (Disk(20_000), PolynomialSpace.TotalDegree(2, 30)),
            Workload.Disk20Large => (Disk(500_000), PolynomialSpace.TotalDegree(2, 20)),
            Workload.SixDimensions => (
                Problem.Of(Condition.Sample(Operator.Value, InCube(6, 10_000), Smooth)),
                PolynomialSpace.TotalDegree(6, 6)
            ),
            Workload.HermiteCube => (HermiteCube(InCube(3, 2000)), PolynomialSpace.TotalDegree(3, 13)),
            _ => (Poisson(Domain.Ellipse(1, 2) - Domain.Disk(0.5)), PolynomialSpace.TotalDegree(2, 40)),
        };

    /// <summary>The same rows with other data: the old, plus noise of up to 0.05.</summary>
    public static Problem WithNoise(Problem problem) =>
        Problem.Of([
            .. problem.Conditions.Select(condition =>
                condition.WithData([
                    .. condition.Data.Zip(RandomNumbers(condition.Nodes.Count), (value, noise) => value + (noise / 10)),
                ])
            ),
        ]);

    public static double[] RandomNumbers(int count)
    {
        var random = new Random(1);
        double[] numbers = new double[count];
        for (int i = 0; i < count; i++)
        {
            numbers[i] = random.NextDouble() - 0.5;
        }

        return numbers;
    }

    private static Nodes InCube(int dimension, int count) =>
        NodeSets.Random(
            Domain.Box([.. Enumerable.Repeat(-1.0, dimension)], [.. Enumerable.Repeat(1.0, dimension)]),
            count
        );

    private static Problem HermiteCube(Nodes nodes)
    {
        static double Value(double[] p) =>
            p.Select((x, i) => ((i == 0 ? 1 : 2) * x * x) + (double.SinPi(x) / 2)).Sum() + Math.Sin(p[0] * p[1] * p[2]);
        Condition Slope(int i) =>
            Condition.Sample(Operator.Partial(i), nodes, p =>
                ((i == 0 ? 2 : 4) * p[i])
                + (Math.PI * double.CosPi(p[i]) / 2)
                + (p[(i + 1) % 3] * p[(i + 2) % 3] * Math.Cos(p[0] * p[1] * p[2]))
            );
        return Problem.Of(Condition.Sample(Operator.Value, nodes, Value), Slope(0), Slope(2));
    }

    private static Problem Poisson(Domain domain) =>
        Problem.Of(
            Condition.Sample(
                Operator.Value - Operator.Laplacian.Times(p => Math.Exp(-(p[0] * p[0]) - (p[1] * p[1]))),
                NodeSets.Interior(domain, 3650),
                _ => 1
            ),
            Condition.Sample(Operator.Value, NodeSets.Boundary(domain, 331).Nodes, _ => 0)
        );
}
