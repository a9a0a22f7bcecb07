using System.Diagnostics;
using System.Globalization;
using Mvga.Bases.Tiles;

namespace Mvga.Benchmarks;

/// <summary>Peak memory, growth with the rows, and streaming. Each is measured in a process of its own.</summary>
internal static class Footprint
{
    private const int StreamRows = 20_000_000;
    private const int ChunkRows = 100_000;
    private const int Degree = 20;
    private const int Mebibyte = 1 << 20;

    public static void Report()
    {
        ReportFirstFits();
        ReportGrowth(5000);
        ReportGrowth(50_000);
        ReportStream();
    }

    /// <summary>In a child process, prints the three numbers of one measurement.</summary>
    public static void Measure(string name, string size)
    {
        double[] numbers = name switch
        {
            "first" => Fit(Workloads.Of(Enum.Parse<Workload>(size)), repeats: 1),
            "disk" => Fit(DiskOf(int.Parse(size, CultureInfo.InvariantCulture)), repeats: 12),
            _ => Stream(),
        };
        Console.WriteLine(string.Join(' ', numbers));
    }

    private static (Problem, PolynomialSpace) DiskOf(int rows) =>
        (Workloads.Disk(rows), PolynomialSpace.TotalDegree(2, Degree));

    private static void ReportFirstFits()
    {
        Console.WriteLine();
        Console.WriteLine("| First fit of a process | Seconds | Peak MiB | Peak / (rows carried × basis) |");
        Console.WriteLine("|---|---|---|---|");
        foreach (Workload workload in Enum.GetValues<Workload>())
        {
            FitCost cost = FitInChild("first", $"{workload}");
            Console.WriteLine($"| {workload} | {cost.Seconds:F2} | {cost.Mebibytes:F0} | {cost.OverStack:F2} |");
        }
    }

    private static void ReportGrowth(int rows)
    {
        FitCost few = FitInChild("disk", $"{rows}");
        FitCost many = FitInChild("disk", $"{10 * rows}");
        Console.WriteLine(
            $"From {rows:N0} to {10 * rows:N0} nodes at degree {Degree}: {many.Seconds / few.Seconds:F1} times the "
                + $"time, {many.Mebibytes / few.Mebibytes:F1} times the memory."
        );
    }

    private static void ReportStream()
    {
        const int RowsInMemory = 500_000;
        double secondsPerRowInMemory = FitInChild("disk", $"{RowsInMemory}").Seconds / RowsInMemory;
        double[] numbers = InChild("stream", $"{StreamRows}", heapLimit: 256 * Mebibyte);
        double seconds = numbers[0];
        double passes = numbers[1];
        double error = numbers[2];
        Console.WriteLine(
            $"Streaming {StreamRows:N0} sorted rows on a 256 MiB heap: {seconds:F1} s with the making of the rows, "
                + $"{passes} passes, error {error:0.0e0}, "
                + $"{seconds / StreamRows / secondsPerRowInMemory:F2} times the time per row in memory."
        );
    }

    private static FitCost FitInChild(string name, string size)
    {
        double[] numbers = InChild(name, size, heapLimit: null);
        return new FitCost(numbers[0], numbers[1], numbers[2]);
    }

    private static double[] InChild(string name, string size, long? heapLimit)
    {
        Dictionary<string, string?> environment = new()
        {
            ["DOTNET_GCHeapHardLimit"] = heapLimit?.ToString("X", CultureInfo.InvariantCulture),
        };
        (int exitCode, string output) = Child.Run(["child", name, size], environment, captures: true);
        if (exitCode != 0)
        {
            throw new InvalidOperationException($"The measurement '{name} {size}' failed.");
        }

        return Array.ConvertAll(output.Split(' '), double.Parse);
    }

    /// <summary>The numbers of a <see cref="FitCost"/>.</summary>
    private static double[] Fit((Problem Problem, PolynomialSpace Space) work, int repeats)
    {
        double Time()
        {
            var watch = Stopwatch.StartNew();
            Pipeline.Fit(work.Problem, work.Space, Workloads.Options);
            return watch.Elapsed.TotalSeconds;
        }

        // Memory is counted from that of a process which has done a small fit.
        Pipeline.Fit(Workloads.Disk(2000), 12, Workloads.Options);
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long before = Environment.WorkingSet;
        long peak = before;
        Task<double> first = Task.Factory.StartNew(Time, TaskCreationOptions.LongRunning);
        while (!first.Wait(millisecondsTimeout: 5))
        {
            peak = Math.Max(peak, Environment.WorkingSet);
        }

        double bytes = Math.Max(peak, Environment.WorkingSet) - before;
        double best = first.Result;
        for (int repeat = 1; repeat < repeats; repeat++)
        {
            best = Math.Min(best, Time());
        }

        long stackRows = RowLayout.Of(work.Problem.InnerProduct.Blocks, 1).StackRows;
        return [best, bytes / Mebibyte, bytes / ((double)sizeof(double) * stackRows * work.Space.Size)];
    }

    /// <summary>The seconds, the passes and the largest error.</summary>
    private static double[] Stream()
    {
        int passes = 0;
        IEnumerable<Problem> Chunks()
        {
            passes++;
            for (int first = 0; first < StreamRows; first += ChunkRows)
            {
                yield return ChunkFrom(first);
            }
        }

        var watch = Stopwatch.StartNew();
        Approximant fit = Pipeline.FitStream(Chunks(), Degree, Workloads.Options);
        double seconds = watch.Elapsed.TotalSeconds;
        Nodes points = NodeSets.Halton(Domain.Disk(1), 20_000);
        double error = fit.Evaluate(points).Zip(points.Sample(Workloads.Smooth), (a, b) => Math.Abs(a - b)).Max();
        return [seconds, passes, error];
    }

    /// <summary>Rows in the disk, sorted along x, which is the hardest order for a sample.</summary>
    private static Problem ChunkFrom(int first)
    {
        const double GoldenSection = 0.6180339887498949;
        double[] x = new double[ChunkRows];
        double[] y = new double[ChunkRows];
        double[] z = new double[ChunkRows];
        double[] point = new double[2];
        for (int i = 0; i < ChunkRows; i++)
        {
            int row = first + i;
            x[i] = (2 * (row + 0.5) / StreamRows) - 1;
            y[i] = Math.Sqrt(1 - (x[i] * x[i])) * ((2 * (row * GoldenSection % 1)) - 1);
            point[0] = x[i];
            point[1] = y[i];
            z[i] = Workloads.Smooth(point);
        }

        return Problem.Of(Condition.Values(Nodes.FromColumns(x, y), z));
    }

    /// <param name="Seconds">The best time.</param>
    /// <param name="Mebibytes">The most by which the first fit raises the working set.</param>
    /// <param name="OverStack">That over the size of the members with their derivatives at all nodes.</param>
    private readonly record struct FitCost(double Seconds, double Mebibytes, double OverStack);
}
