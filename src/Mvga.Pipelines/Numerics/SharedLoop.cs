using System.Runtime.ExceptionServices;
using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>
/// A loop whose items are claimed in order by whichever threads come. An item that is claimed is run.
/// </summary>
internal sealed class SharedLoop(int count, Action<int> body, CancellationToken cancellation)
{
    /// <summary>
    /// The last items usually end within this many spins, which is sooner than a sleeping thread wakes.
    /// </summary>
    private const int SpinsBeforeSleep = 200;

    private readonly object _gate = new();
    private int _claimed;
    private int _threadsInside;
    private ExceptionDispatchInfo? _failure;

    public bool HasItems =>
        Volatile.Read(ref _claimed) < count
        && Volatile.Read(ref _failure) is null
        && !cancellation.IsCancellationRequested;

    /// <summary>Runs items until none is left. A failure ends the loop, and is kept for <see cref="Finish"/>.</summary>
    public void Drain()
    {
        Interlocked.Increment(ref _threadsInside);
        try
        {
            while (TryClaim(out int item))
            {
                using Scratch.Scope scope = Scratch.Open();
                body(item);
            }
        }
        catch (Exception failure)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(failure), null);
        }
        finally
        {
            Leave();
        }
    }

    /// <summary>
    /// Drains the loop, waits for the items that other threads are running, and throws the first failure.
    /// </summary>
    public void Finish()
    {
        Drain();
        var spinner = default(SpinWait);
        while (Volatile.Read(ref _threadsInside) > 0 && spinner.Count < SpinsBeforeSleep)
        {
            spinner.SpinOnce(sleep1Threshold: -1);
        }

        lock (_gate)
        {
            while (Volatile.Read(ref _threadsInside) > 0)
            {
                Monitor.Wait(_gate);
            }
        }

        _failure?.Throw();
    }

    private bool TryClaim(out int item)
    {
        item = HasItems ? Interlocked.Increment(ref _claimed) - 1 : count;
        return item < count;
    }

    private void Leave()
    {
        lock (_gate)
        {
            if (Interlocked.Decrement(ref _threadsInside) == 0)
            {
                Monitor.Pulse(_gate);
            }
        }
    }
}
