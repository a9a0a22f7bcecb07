using System.Diagnostics;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>
/// Spreads loops over threads. A loop is cut by its size alone, so results do not depend on the threads.
/// </summary>
/// <remarks>
/// The calling thread works through each loop itself, and threads of the pool join it as they become free. It never
/// waits for one that has not started, so a busy or blocked pool only makes the loop serial.
/// </remarks>
internal sealed class Workers(int maxThreads, CancellationToken cancellation)
{
    /// <summary>A sum is cut into about this many runs if it can be, so that the threads finish together.</summary>
    private const int FewestRuns = 12;

    /// <summary>A run of this many items makes the cost of clearing and adding its part negligible.</summary>
    private const int AmpleRun = 8;

    /// <summary>Past about this many runs they grow longer instead, which keeps the chain of additions short.</summary>
    private const int MostRuns = 256;

    /// <summary>
    /// How long a thread stays for the next loop: a fit makes hundreds, and waking a thread costs as much.
    /// </summary>
    private static readonly TimeSpan Linger = TimeSpan.FromMicroseconds(200);

    private readonly int _threads = Math.Min(maxThreads, Environment.ProcessorCount);
    private SharedLoop? _offered;

    /// <summary>
    /// The threads that have been asked of the pool and have not gone back, whether or not they have started.
    /// </summary>
    private int _assistants;

    public static Workers Serial { get; } = new(1, CancellationToken.None);

    /// <summary>Runs the body for each item, in any order, each time inside a scratch scope.</summary>
    /// <param name="count">The number of items.</param>
    /// <param name="work">About how many multiplications the whole loop takes.</param>
    /// <param name="body">What to do with one item.</param>
    public void For(int count, double work, Action<int> body)
    {
        using Scratch.Scope retained = Scratch.Open();
        int threads = work < Tuning.ParallelWork ? 1 : Math.Min(count, _threads);
        if (threads > 1)
        {
            Share(new SharedLoop(count, body, cancellation), threads);
        }
        else
        {
            for (int item = 0; item < count && !cancellation.IsCancellationRequested; item++)
            {
                using Scratch.Scope scope = Scratch.Open();
                body(item);
            }
        }

        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>The same, keeping what the body gives for each item.</summary>
    public TResult[] Map<TResult>(int count, double work, Func<int, TResult> body)
    {
        if (count == 1)
        {
            using Scratch.Scope scope = Scratch.Open();
            return [body(0)];
        }

        var results = new TResult[count];
        For(count, work, item => results[item] = body(item));
        return results;
    }

    /// <summary>Cuts a range into panels, and gives the body the first index and the length of each.</summary>
    public void ForPanels(int length, double work, Action<int, int> body)
    {
        int panels = (length + Tuning.Panel - 1) / Tuning.Panel;
        For(panels, work, RunPanel);

        void RunPanel(int panel)
        {
            int first = panel * Tuning.Panel;
            body(first, Math.Min(Tuning.Panel, length - first));
        }
    }

    /// <summary>Adds to the total what the body adds to a block of its shape, for every item.</summary>
    /// <remarks>
    /// Runs of items are summed apart and then added in order, which also keeps rounding errors short.
    /// </remarks>
    public void Sum(Block total, int count, double work, Action<int, Block> body)
    {
        int run = RunLength(count, work);
        if (run >= count)
        {
            AddRun(0, count, total, body);
            cancellation.ThrowIfCancellationRequested();
        }
        else
        {
            SumInRuns(total, count, run, work, body);
        }
    }

    /// <summary>
    /// Many items are cut by their count alone: a stored and a replayed basis differ in work, but not in bits.
    /// </summary>
    private static int RunLength(int count, double work)
    {
        if (count <= 2 * FewestRuns && work < Tuning.ParallelWork)
        {
            return count;
        }

        int longest = Math.Max(AmpleRun, count / MostRuns);
        return Math.Min((count + FewestRuns - 1) / FewestRuns, longest);
    }

    private void SumInRuns(Block total, int count, int run, double work, Action<int, Block> body)
    {
        using Scratch.Scope parts = Scratch.Open();
        int turns = (count + run - 1) / run;
        var sum = new OrderedSum(total, turns, _threads);
        For(turns, work, turn =>
            sum.Add(turn, part => AddRun(turn * run, Math.Min(count, (turn + 1) * run), part, body))
        );
    }

    private void AddRun(int first, int end, Block part, Action<int, Block> body)
    {
        for (int item = first; item < end && !cancellation.IsCancellationRequested; item++)
        {
            using Scratch.Scope scope = Scratch.Open();
            body(item, part);
        }
    }

    private void Share(SharedLoop loop, int threads)
    {
        // A loop inside another is not offered, since the threads are taken.
        bool isOffered = Interlocked.CompareExchange(ref _offered, loop, null) is null;
        try
        {
            while (isOffered && TryEnlist(threads))
            {
                ThreadPool.QueueUserWorkItem(static workers => workers.Assist(), this, preferLocal: false);
            }

            loop.Finish();
        }
        finally
        {
            Interlocked.CompareExchange(ref _offered, null, loop);
        }
    }

    private bool TryEnlist(int threads)
    {
        int assistants = Volatile.Read(ref _assistants);
        while (assistants < threads - 1)
        {
            int seen = Interlocked.CompareExchange(ref _assistants, assistants + 1, assistants);
            if (seen == assistants)
            {
                return true;
            }

            assistants = seen;
        }

        return false;
    }

    private void Assist()
    {
        using Scratch.Scope retained = Scratch.Open();
        do
        {
            while (NextLoop() is { } loop)
            {
                loop.Drain();
            }

            // A loop that was offered just before this line has counted on this thread.
            Interlocked.Decrement(ref _assistants);
        } while (Volatile.Read(ref _offered) is { HasItems: true } && TryEnlist(_threads));
    }

    /// <summary>A loop with items left, or null if none is offered soon.</summary>
    private SharedLoop? NextLoop()
    {
        long start = Stopwatch.GetTimestamp();
        var spinner = default(SpinWait);
        while (Stopwatch.GetElapsedTime(start) < Linger)
        {
            if (Volatile.Read(ref _offered) is { HasItems: true } loop)
            {
                return loop;
            }

            spinner.SpinOnce(sleep1Threshold: -1);
        }

        return null;
    }
}
