using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>Spreads loops over threads. How a loop is cut depends on its size alone, so results do not depend on the threads.</summary>
internal sealed class Workers(int maxThreads, CancellationToken cancellation)
{
    private readonly int _threads = Math.Min(maxThreads, Environment.ProcessorCount);

    public static Workers Serial { get; } = new(1, CancellationToken.None);

    /// <summary>Runs the body for each item, in any order, each time inside a scratch scope.</summary>
    /// <param name="count">The number of items.</param>
    /// <param name="work">About how many multiplications the whole loop takes.</param>
    /// <param name="body">What to do with one item.</param>
    public void For(int count, double work, Action<int> body)
    {
        int next = -1;
        void Drain()
        {
            using Scratch.Scope retained = Scratch.Open();
            for (int item; !cancellation.IsCancellationRequested && (item = Interlocked.Increment(ref next)) < count; )
            {
                using Scratch.Scope scope = Scratch.Open();
                body(item);
            }
        }

        int threads = work < Tuning.ParallelWork ? 1 : Math.Min(count, _threads);
        if (threads <= 1)
        {
            Drain();
        }
        else
        {
            try
            {
                Parallel.For(0, threads, _ => Drain());
            }
            catch (AggregateException failures)
            {
                System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
            }
        }

        cancellation.ThrowIfCancellationRequested();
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
    /// <remarks>Runs of items are summed apart and then added in order, which also keeps rounding errors short.</remarks>
    public void Sum(Block total, int count, double work, Action<int, Block> body)
    {
        // Many items are cut by their count alone: a stored and a replayed basis differ in work, yet must give the same sums.
        int run =
            count <= 24 && work < Tuning.ParallelWork ? count : Math.Clamp(count / 12, 1, Math.Max(8, count / 256));
        if (run >= count)
        {
            For(count, 0, item => body(item, total));
            return;
        }

        using Scratch.Scope parts = Scratch.Open();
        int turns = (count + run - 1) / run;
        var order = new OrderedSum(total, turns, _threads);
        For(turns, work, turn => order.Add(turn, part =>
            {
                for (
                    int item = turn * run;
                    item < Math.Min(count, (turn + 1) * run) && !cancellation.IsCancellationRequested;
                    item++
                )
                {
                    using Scratch.Scope scope = Scratch.Open();
                    body(item, part);
                }
            }));
    }
}
