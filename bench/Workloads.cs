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
    /// <summary>On both sides. One thread is timed by the processor's clock, so a busy machine matters less.</summary>
    public static int Threads { get; } = Environment.GetEnvironmentVariable("MVGA_BENCH_THREADS") == "1" ? 1 : 2;

    public static FitOptions Options { get; } = FitOptions.Default.WithMaxThreads(Threads);

    public static double Smooth(double[] p) => Math.Exp(p[0] / 2) * Math.Sin(p[0] + p[1]);

    public static Problem Disk(int count) => ValuesOn(NodeSets.Random(Domain.Disk(1), count));

    public static (Problem Problem, PolynomialSpace Space) Of(Workload workload, Spread spread = Spread.Random)
    {
        (Domain domain, int count, int degree) = workload switch
        {
            Workload.Disk30 => (Domain.Disk(1), 20_000, 30),
            Workload.Disk20Large => (Domain.Disk(1), 500_000, 20),
            Workload.SixDimensions => (Cube(6), 10_000, 6),
            Workload.HermiteCube => (Cube(3), 2000, 13),
            _ => (Domain.Ellipse(1, 2) - Domain.Disk(0.5), 3650, 40),
        };
        Nodes nodes = spread.In(domain, count, degree);
        Problem problem = workload switch
        {
            Workload.HermiteCube => Hermite(nodes),
            Workload.Poisson => Poisson(domain, nodes),
            _ => ValuesOn(nodes),
        };
        return (problem, PolynomialSpace.TotalDegree(domain.Dimension, degree));
    }

    public static Domain Cube(int dimension) =>
        Domain.Box([.. Enumerable.Repeat(-1.0, dimension)], [.. Enumerable.Repeat(1.0, dimension)]);

    /// <summary>Waves of different phases on the same nodes in the disk.</summary>
    public static Problem[] Outputs(int rows, int count)
    {
        Condition first = Disk(rows).Conditions[0];
        double[] along = first.Nodes.Sample(p => p[0] + (2 * p[1]));
        Problem Wave(int phase) => Problem.Of(first.WithData(Array.ConvertAll(along, t => Math.Sin(t + phase))));

        return [.. Enumerable.Range(0, count).Select(Wave)];
    }

    /// <summary>The same rows with other data: the old, plus noise of up to 0.05.</summary>
    public static Problem WithNoise(Problem problem)
    {
        static Condition Noisy(Condition condition)
        {
            double[] noise = RandomNumbers(condition.Nodes.Count);
            return condition.WithData(condition.Data.Select((value, row) => value + (noise[row] / 10)));
        }

        return Problem.Of([.. problem.Conditions.Select(Noisy)]);
    }

    /// <summary>Uniform between −½ and ½, and the same on every call.</summary>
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

    private static Problem ValuesOn(Nodes nodes) => Problem.Of(Condition.Sample(Operator.Value, nodes, Smooth));

    /// <summary>The paper's second example: values, and slopes along two of the three axes.</summary>
    private static Problem Hermite(Nodes nodes)
    {
        double[] squares = [1, 2, 2];
        double Value(double[] p) =>
            p.Select((x, axis) => (squares[axis] * x * x) + (double.SinPi(x) / 2)).Sum() + Math.Sin(p[0] * p[1] * p[2]);

        double Slope(int axis, double[] p)
        {
            double others = p[(axis + 1) % 3] * p[(axis + 2) % 3];
            double alone = (2 * squares[axis] * p[axis]) + (Math.PI * double.CosPi(p[axis]) / 2);
            return alone + (others * Math.Cos(p[0] * p[1] * p[2]));
        }

        return Problem.Of(
            Condition.Sample(Operator.Value, nodes, Value),
            Condition.Sample(Operator.Partial(0), nodes, p => Slope(0, p)),
            Condition.Sample(Operator.Partial(2), nodes, p => Slope(2, p))
        );
    }

    /// <summary>The paper's example with a varying coefficient.</summary>
    private static Problem Poisson(Domain domain, Nodes nodes)
    {
        Operator diffusion = Operator.Laplacian.Times(p => Math.Exp(-(p[0] * p[0]) - (p[1] * p[1])));
        return Problem.Of(
            Condition.Sample(Operator.Value - diffusion, nodes, _ => 1),
            Condition.Sample(Operator.Value, NodeSets.Boundary(domain, 331).Nodes, _ => 0)
        );
    }
}
