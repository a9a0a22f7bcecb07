using Mvga.Numerics;

namespace Mvga.Properties.Platform;

/// <summary>A blocked pool needs a process of its own: see tests/Mvga.Hosts.</summary>
public class WorkersTests
{
    private const double MuchWork = 1e9;

    private readonly Workers _workers = new(8, CancellationToken.None);

    [Fact]
    public void Every_item_of_many_short_and_nested_loops_is_done_once_before_the_loop_returns()
    {
        for (int loop = 0; loop < 3000; loop++)
        {
            int[] visits = new int[3 * (loop % 9)];
            _workers.For(visits.Length / 3, MuchWork, outer => _workers.For(3, MuchWork, inner =>
                {
                    Thread.SpinWait(20);
                    Interlocked.Increment(ref visits[(3 * outer) + inner]);
                }));
            Assert.Equal(Enumerable.Repeat(1, visits.Length), visits);
        }
    }

    [Fact]
    public void A_failure_is_thrown_as_it_is_once_no_item_is_running()
    {
        int running = 0;
        void Fail(int item, Block part)
        {
            Interlocked.Increment(ref running);
            Thread.Sleep(item % 3);
            Interlocked.Decrement(ref running);
            if (item == 20)
            {
                throw new DivideByZeroException();
            }
        }

        Assert.Throws<DivideByZeroException>(() => _workers.Sum(Block.Zeros(1, 1), 1000, MuchWork, Fail));
        Assert.Equal(0, running);
    }

    [Fact]
    public void After_cancellation_each_thread_starts_one_more_item_at_most()
    {
        using var stop = new CancellationTokenSource();
        int started = 0;
        void Cancel(int item)
        {
            Interlocked.Increment(ref started);
            stop.Cancel();
        }

        Assert.Throws<OperationCanceledException>(() => new Workers(8, stop.Token).For(1000, MuchWork, Cancel));
        Assert.InRange(started, 1, 8);
    }
}
