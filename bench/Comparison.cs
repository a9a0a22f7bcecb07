using MathNet.Numerics.Statistics;

namespace Mvga.Benchmarks;

/// <summary>The table of docs/performance.md: each kind of fit beside its peer, on several node sets.</summary>
/// <param name="filter">Only the rows whose name has this in it are run, and each of their inputs is printed.</param>
internal sealed class Comparison(string filter)
{
    private const string Normal = "the normal equations";

    public void Print()
    {
        MathNet.Numerics.Control.MaxDegreeOfParallelism = Workloads.Threads;
        Console.WriteLine("| Work | Peer | Median time | Median ratio | Worst ratio |");
        Console.WriteLine("|---|---|---|---|---|");
        Row("small noisy fits, from arrays to a value", "MathNet", Small(table => table.ByMvga()));
        Row("small noisy fits, with the warnings read", "MathNet", Small(table => table.WithWarnings()));
        Row("values in the disk, 20,000 × 496", Normal, Large(Workload.Disk30));
        Row("values in the disk, 500,000 × 231", Normal, Large(Workload.Disk20Large));
        Row("values in 6 dimensions, 10,000 × 924", Normal, Large(Workload.SixDimensions));
        Row("Hermite data in the cube, 6,000 × 560", Normal, Large(Workload.HermiteCube));
        Row("the paper's Poisson example, 3,981 × 861", Normal, Large(Workload.Poisson));
        Row("the same rows at degree 36, by the separate stages", "`Fit`", ByStages());
        Row("20,000 rows with as many bounds, degree 15 in the disk", "the fit without bounds", Bounded());
        Row("the default fit of 20 to 200 rows", "", ByDefault((20, 1), (60, 2), (200, 3)));
        Row("the default fit of 1,000 to 10,000 rows", "", ByDefault((1000, 4), (10_000, 2)));
    }

    private static IEnumerable<(Spread Spread, bool IsNoisy)> Inputs() =>
        Enum.GetValues<Spread>().SelectMany(spread => new[] { (spread, false), (spread, true) });

    private static IEnumerable<(string Name, Problem Problem, PolynomialSpace Space)> Problems(Workload workload)
    {
        foreach (Spread spread in Enum.GetValues<Spread>())
        {
            (Problem problem, PolynomialSpace space) = Workloads.Of(workload, spread);
            yield return ($"{spread}", problem, space);
            yield return ($"{spread}, noisy", Workloads.WithNoise(problem), space);
        }
    }

    private static IEnumerable<(string, Timing)> Small(Func<SmallTable, double> ours)
    {
        SmallTable[] tables = [.. SmallTable.All()];
        Clock.WarmUp([.. tables.Select<SmallTable, Action>(table => () => ours(table))], seconds: 3);
        Clock.WarmUp([.. tables.Select<SmallTable, Action>(table => () => table.ByMathNet())], seconds: 1);
        foreach (SmallTable table in tables)
        {
            yield return ($"{table}", Clock.Compare(() => ours(table), () => table.ByMathNet()));
        }
    }

    /// <summary>
    /// The peer's time depends on the shape alone, so it gets random numbers, and they are not timed.
    /// </summary>
    private static IEnumerable<(string, Timing)> Large(Workload workload)
    {
        double[]? matrix = null;
        foreach (
            (string name, Problem problem, PolynomialSpace space) in OpenBlas.IsInstalled ? Problems(workload) : []
        )
        {
            void Ours() => Pipeline.Fit(problem, space, Workloads.Options);
            Clock.WarmUp([Ours], seconds: matrix is null ? 1 : 0);
            matrix ??= Workloads.RandomNumbers(problem.RowCount * space.Size);
            double[] gram = new double[space.Size * space.Size];
            void Peer() => OpenBlas.NormalEquations(problem.RowCount, space.Size, matrix, gram);
            yield return (name, Clock.Compare(Ours, Peer, isPeerNative: true));
        }
    }

    private static IEnumerable<(string, Timing)> ByStages()
    {
        var space = PolynomialSpace.TotalDegree(2, 36);
        foreach ((string name, Problem problem, _) in Problems(Workload.Poisson))
        {
            void Stages() =>
                space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct, Workloads.Options).Solve(problem.Data);
            yield return (name, Clock.Compare(Stages, () => Pipeline.Fit(problem, space, Workloads.Options)));
        }
    }

    /// <summary>A steep ramp, which the fit must follow without ever falling.</summary>
    private static IEnumerable<(string, Timing)> Bounded()
    {
        const int Degree = 15;
        foreach ((Spread spread, bool isNoisy) in Inputs())
        {
            Nodes nodes = spread.In(Domain.Disk(1), 20_000, Degree);
            var ramp = Problem.Of(Condition.Sample(Operator.Value, nodes, p => Math.Tanh((8 * p[0]) + p[1])));
            Problem free = isNoisy ? Workloads.WithNoise(ramp) : ramp;
            Problem rising = free.And(Condition.Sample(Operator.Partial(0), nodes, _ => 0).AsLowerBound());
            Action Fit(Problem problem) => () => Pipeline.Fit(problem, Degree, Workloads.Options);
            yield return ($"{spread}, {isNoisy}", Clock.Compare(Fit(rising), Fit(free)));
        }
    }

    /// <summary>It has no peer, and is timed in seconds of the processor, once for each input.</summary>
    private static IEnumerable<(string, Timing)> ByDefault(params (int Rows, int Inputs)[] sizes)
    {
        SmallTable[] tables =
        [
            .. from size in sizes
            from input in Inputs()
            select new SmallTable(input.Spread, size.Rows, size.Inputs, degree: 3, input.IsNoisy),
        ];
        Clock.WarmUp([.. tables.Select<SmallTable, Action>(table => () => table.ByDefaultFit())], seconds: 3);
        foreach (SmallTable table in tables)
        {
            double start = Clock.ProcessorSeconds;
            table.ByDefaultFit();
            yield return ($"{table}", new Timing(Clock.ProcessorSeconds - start, double.NaN));
        }
    }

    private static string Time(double seconds) =>
        seconds < 1e-3 ? $"{1e6 * seconds:G3} µs"
        : seconds < 0.9995 ? $"{1e3 * seconds:G3} ms"
        : $"{seconds:G3} s";

    private void Row(string work, string peer, IEnumerable<(string Name, Timing Timing)> inputs)
    {
        List<Timing> timings = [];
        foreach ((string name, Timing timing) in work.Contains(filter, StringComparison.Ordinal) ? inputs : [])
        {
            timings.Add(timing);
            if (filter.Length > 0)
            {
                Console.WriteLine($"    {name}: {Time(timing.Ours)}, ratio {timing.Ratio:F2}");
            }
        }

        if (timings.Count > 0)
        {
            double[] ratios = [.. timings.Select(timing => timing.Ratio)];
            string time = Time(timings.Select(timing => timing.Ours).Median());
            Console.WriteLine(
                peer.Length > 0
                    ? $"| {work} | {peer} | {time} | {ratios.Median():F2} | {ratios.Max():F2} |"
                    : $"| {work} | | {time} of CPU, at worst {Time(timings.Max(timing => timing.Ours))} | | |"
            );
        }
    }
}
