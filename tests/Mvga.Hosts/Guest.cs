using System.Runtime.CompilerServices;
using System.Security.Cryptography;

namespace Mvga.Hosts;

/// <summary>The library as a guest in a process whose threads or memory are taken.</summary>
internal static class Guest
{
    private const long Mebibyte = 1 << 20;

    public static void FitsAndCancelsWithThePoolBlocked()
    {
        int threads = Environment.ProcessorCount;
        Check.That(ThreadPool.SetMaxThreads(threads, threads), "The pool could not be limited.");
        for (int job = 0; job < threads + 40; job++)
        {
            ThreadPool.QueueUserWorkItem(_ => Thread.Sleep(Timeout.Infinite));
        }

        Problem problem = Check.SmoothProblem(20_000);
        Check.IsSmooth(Pipeline.Fit(problem, 30));
        Check.IsSmooth(Pipeline.FitStream([problem], 20));

        using var stop = new CancellationTokenSource();
        FitOptions options = FitOptions.Default.WithCancellation(stop.Token).WithProgress(new Canceller(stop));
        bool wasCancelled = Throws<OperationCanceledException>(() => Pipeline.Fit(problem, 30, options));
        Check.That(wasCancelled, "The fit was not cancelled.");
    }

    /// <summary>Needs a heap of 256 MiB, of which one basis takes nearly half.</summary>
    public static void RefusesWhatTheFreeMemoryCannotHold()
    {
        Problem problem = Check.SmoothProblem(30_000);
        HoldBasesUntilRefused(problem, degree: 30, atLeast: 1);
        HoldBasesUntilRefused(Check.SmoothProblem(6000), degree: 60, atLeast: 0);

        // Garbage and spare buffers do not count as used.
        for (int round = 0; round < 4; round++)
        {
            Check.IsSmooth(Pipeline.Fit(problem, 30 + round));
        }

        // Nor do they stand in the host's way.
        GC.KeepAlive(new byte[200 * Mebibyte]);
    }

    /// <summary>
    /// Prints a digest of each summary of a fit that needs extended precision, or the refusal that stops it. Workers
    /// with any heaps must print the same digests.
    /// </summary>
    public static void PrintsTheSummariesOfAStream()
    {
        var triangle = Domain.Polygon(Nodes.FromColumns([0, 1, 0], [0, 0, 1]));
        Nodes nodes = NodeSets.Halton(triangle, 15_000);
        Problem[] rows = [Problem.Of(Condition.Sample(Operator.Value, nodes, p => Math.Sin(p[0] - p[1])))];
        StreamPlan plan = StreamPlan.Start(degree: 30);
        try
        {
            while (!plan.IsFinished)
            {
                StreamSummary summary = plan.Summarize(rows);
                Console.WriteLine(Convert.ToHexString(SHA256.HashData(summary.ToBytes())));
                plan = plan.Advance(summary);
            }
        }
        catch (ArgumentException refusal) when (refusal.Message.Contains("is free", StringComparison.Ordinal))
        {
            Console.Error.WriteLine(refusal.Message);
            Check.That(
                !refusal.Message.Contains("FitStream", StringComparison.Ordinal),
                "A stream was told to stream."
            );
        }
    }

    public static void GivesMemoryBackWhenIdle()
    {
        const long Allowance = 100 * Mebibyte;
        long before = Environment.WorkingSet;
        FitManyRows();
        Console.WriteLine($"The fit took {(Environment.WorkingSet - before) / Mebibyte} MiB.");
        for (int second = 0; second < 60 && Environment.WorkingSet - before > Allowance; second++)
        {
            Thread.Sleep(1000);
        }

        long held = Environment.WorkingSet - before;
        Check.That(held <= Allowance, $"{held / Mebibyte} MiB is still held after a minute.");
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void FitManyRows() =>
        Check.IsSmooth(
            Pipeline.Fit(Check.SmoothProblem(300_000), 14, FitOptions.Default.WithPrecision(Precision.Extended))
        );

    /// <summary>A basis may keep its values or replay them. Either way, running out of memory is a refusal.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void HoldBasesUntilRefused(Problem problem, int degree, int atLeast)
    {
        List<OrthonormalBasis> held = [];
        try
        {
            while (held.Count < 4)
            {
                held.Add(
                    Pipeline
                        .Enumerate(PolynomialSpace.TotalDegree(2, degree))
                        .Recurse()
                        .Orthogonalize(problem.InnerProduct)
                );
            }
        }
        catch (ArgumentException refusal) when (refusal.Message.Contains("is free", StringComparison.Ordinal))
        {
            Console.WriteLine($"After {held.Count}: {refusal.Message}");
        }

        Check.That(held.Count >= atLeast, $"A basis of degree {degree} was refused although it fits.");
    }

    private static bool Throws<TException>(Action action)
        where TException : Exception
    {
        try
        {
            action();
            return false;
        }
        catch (TException)
        {
            return true;
        }
    }

    private sealed class Canceller(CancellationTokenSource stop) : IProgress<FitProgress>
    {
        public void Report(FitProgress value) => stop.Cancel();
    }
}
