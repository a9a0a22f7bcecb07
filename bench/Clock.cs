using System.Diagnostics;

namespace Mvga.Benchmarks;

/// <summary>Times two jobs in turns, so that both meet the same state of the machine.</summary>
internal static class Clock
{
    private const int Turns = 3;

    /// <summary>A short job is repeated for this many seconds in each turn.</summary>
    private const double ShortestTurn = 0.01;

    /// <summary>
    /// OpenBLAS's threads spin for about this long after a call, and would take a core from the next job.
    /// </summary>
    private static readonly TimeSpan Settling = TimeSpan.FromMilliseconds(120);

    public static double ProcessorSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    private static double Now =>
        Workloads.Threads == 1 ? ProcessorSeconds : (double)Stopwatch.GetTimestamp() / Stopwatch.Frequency;

    /// <summary>The least seconds of each job.</summary>
    public static Timing Compare(Action ours, Action peer, bool isPeerNative = false)
    {
        var best = new Timing(double.MaxValue, double.MaxValue);
        for (int turn = 0; turn < Turns; turn++)
        {
            best = new Timing(Math.Min(best.Ours, Time(ours)), Math.Min(best.Peer, Time(peer)));
            Thread.Sleep(isPeerNative && Workloads.Threads > 1 ? Settling : TimeSpan.Zero);
        }

        return best;
    }

    /// <summary>Runs jobs until the runtime has had time to optimize them.</summary>
    public static void WarmUp(IReadOnlyList<Action> jobs, double seconds)
    {
        double start = Now;
        for (int call = 0; Now - start < seconds; call++)
        {
            jobs[call % jobs.Count]();
        }
    }

    private static double Time(Action job)
    {
        double start = Now;
        for (int calls = 0, batch = 1; ; batch *= 2)
        {
            for (int i = 0; i < batch; i++, calls++)
            {
                job();
            }

            if (Now - start is >= ShortestTurn and double elapsed)
            {
                return elapsed / calls;
            }
        }
    }
}

/// <summary>The seconds that Mvga and its peer take for one input.</summary>
internal readonly record struct Timing(double Ours, double Peer)
{
    public double Ratio => Ours / Peer;
}
