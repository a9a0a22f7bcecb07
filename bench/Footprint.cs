using System.Diagnostics;
using System.Globalization;
using Mvga.Bases.Tiles;

namespace Mvga.Benchmarks;

/// <summary>Peak memory, growth with the rows, and streaming. Each is measured in a process of its own.</summary>
internal static class Footprint
{
    private const int StreamRows = 20_000_000,
        ChunkRows = 100_000,
        Degree = 20;

    public static void Report()
    {
        Console.WriteLine(
            "\n| First fit of a process | Seconds | Peak MiB | Peak / (rows carried × basis) |\n|---|---|---|---|"
        );
        foreach (Workload workload in Enum.GetValues<Workload>())
        {
            double[] result = InChild("first", $"{workload}");
            Console.WriteLine($"| {workload} | {result[0]:F2} | {result[1]:F0} | {result[2]:F2} |");
        }

        foreach (int rows in (int[])[5000, 50_000])
        {
            (double[] few, double[] many) = (InChild("disk", $"{rows}"), InChild("disk", $"{10 * rows}"));
            Console.WriteLine(
                $"From {rows:N0} to {10 * rows:N0} nodes at degree {Degree}: {many[0] / few[0]:F1} times the time, {many[1] / few[1]:F1} times the memory."
            );
        }

        (double[] memory, double[] stream) = (
            InChild("disk", "500000"),
            InChild("stream", $"{StreamRows}", heapLimit: 256 << 20)
        );
        Console.WriteLine(
            $"Streaming {StreamRows:N0} sorted rows on a 256 MiB heap: {stream[0]:F1} s with the making of the rows, {stream[1]} passes, error {stream[2]:0.0e0}, "
                + $"{stream[0] / StreamRows / (memory[0] / 500_000):F2} times the time per row in memory."
        );
    }

    /// <summary>Prints the numbers of one measurement.</summary>
    public static void Measure(string name, string size) =>
        Console.WriteLine(
            string.Join(
                ' ',
                name switch
                {
                    "first" => Fit(Workloads.Of(Enum.Parse<Workload>(size)), repeats: 1),
                    "disk" => Fit(
                        (
                            Workloads.Disk(int.Parse(size, CultureInfo.InvariantCulture)),
                            PolynomialSpace.TotalDegree(2, Degree)
                        ),
                        repeats: 12
                    ),
                    _ => Stream(),
                }
            )
        );

    private static double[] InChild(string name, string size, long heapLimit = 0)
    {
        (int exitCode, string output) = Child.Run(
            ["child", name, size],
            new() { ["DOTNET_GCHeapHardLimit"] = heapLimit > 0 ? $"{heapLimit:X}" : null },
            captures: true
        );
        return exitCode == 0
            ? Array.ConvertAll(output.Split(' '), double.Parse)
            : throw new InvalidOperationException($"The measurement '{name} {size}' failed.");
    }

    /// <summary>The best time, and the most by which the first fit raises the working set above that of a process that has done a small one.</summary>
    private static double[] Fit((Problem Problem, PolynomialSpace Space) work, int repeats)
    {
        Pipeline.Fit(Workloads.Disk(2000), 12, Workloads.Options);
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long before = Environment.WorkingSet,
            peak = before;
        double Time()
        {
            var watch = Stopwatch.StartNew();
            Pipeline.Fit(work.Problem, work.Space, Workloads.Options);
            return watch.Elapsed.TotalSeconds;
        }

        Task<double> first = Task.Factory.StartNew(Time, TaskCreationOptions.LongRunning);
        do
        {
            peak = Math.Max(peak, Environment.WorkingSet);
        } while (!first.Wait(5));

        double bytes = Math.Max(peak, Environment.WorkingSet) - before,
            carried = 8.0 * RowLayout.Of(work.Problem.InnerProduct.Blocks, 1).StackRows * work.Space.Size;
        return
        [
            Enumerable.Range(1, repeats - 1).Select(_ => Time()).Append(first.Result).Min(),
            bytes / (1 << 20),
            bytes / carried,
        ];
    }

    private static double[] Stream()
    {
        int passes = 0;
        IEnumerable<Problem> Chunks()
        {
            passes++;
            for (int first = 0; first < StreamRows; first += ChunkRows)
            {
                (double[] x, double[] y, double[] z, double[] point) = (
                    new double[ChunkRows],
                    new double[ChunkRows],
                    new double[ChunkRows],
                    new double[2]
                );
                for (int i = 0; i < ChunkRows; i++)
                {
                    point[0] = x[i] = (2 * (first + i + 0.5) / StreamRows) - 1;
                    point[1] = y[i] = Math.Sqrt(1 - (x[i] * x[i])) * ((2 * ((first + i) * 0.6180339887498949 % 1)) - 1);
                    z[i] = Workloads.Smooth(point);
                }

                yield return Problem.Of(Condition.Values(Nodes.FromColumns(x, y), z));
            }
        }

        var watch = Stopwatch.StartNew();
        Approximant fit = Pipeline.FitStream(Chunks(), Degree, Workloads.Options);
        double seconds = watch.Elapsed.TotalSeconds;
        Nodes points = NodeSets.Halton(Domain.Disk(1), 20_000);
        return
        [
            seconds,
            passes,
            fit.Evaluate(points).Zip(points.Sample(Workloads.Smooth), (value, exact) => Math.Abs(value - exact)).Max(),
        ];
    }
}
