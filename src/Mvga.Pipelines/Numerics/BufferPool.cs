using System.Numerics;
using System.Runtime;

namespace Mvga.Numerics;

/// <summary>
/// Large arrays kept from one fit for the next, since touching fresh memory can take longer than the fit.
/// </summary>
/// <remarks>
/// An array that comes back is protected from the garbage collector for a few seconds, and only while memory is ample.
/// Otherwise it is held weakly: it can be rented again until a collection takes it.
/// </remarks>
internal static class BufferPool
{
    /// <summary>Longer than the gap between the fits of a loop, and shorter than a user would notice.</summary>
    private const int IdleMilliseconds = 3000;

    /// <summary>A shorter array is filled in about the time that it takes to ask how much memory is free.</summary>
    private const int ShortArray = 1 << 14;

    /// <summary>Fewer bytes than this are not worth a collection.</summary>
    private const long LargeBytes = 64 << 20;

    /// <summary>
    /// Lengths are rounded up to this many steps in each doubling, so that similar fits share arrays.
    /// </summary>
    private const int StepsPerDoubling = 16;

    private static readonly Lock Gate = new();
    private static readonly List<Spare> Spares = [];
    private static readonly Timer Sweeper = NewSweeper();
    private static bool s_isSweeping;

    static BufferPool() => FreeMemory.Reclaiming += Unprotect;

    private static bool MayPause => GCSettings.LatencyMode is GCLatencyMode.Batch or GCLatencyMode.Interactive;

    /// <summary>
    /// An array of at least this length, with arbitrary contents. One that is never returned is collected.
    /// </summary>
    public static double[] Rent(int length)
    {
        if (TakeSpare(length) is { } spare)
        {
            return spare;
        }

        bool isAmple = FreeMemory.IsAmple((double)length * sizeof(double));
        if (!isAmple)
        {
            Unprotect();
        }

        return Require.NewArray(
            isAmple ? RoundedUp(length) : length,
            "A working matrix",
            "Lower the degree or the derivative order."
        );
    }

    /// <summary>Takes back an array, to which the caller must hold the only reference.</summary>
    public static void Return(double[] array)
    {
        bool isAmple = array.Length < ShortArray || FreeMemory.IsAmple(0);
        lock (Gate)
        {
            Spares.Add(new Spare(array));
            if (!isAmple)
            {
                Unprotect();
            }

            if (!s_isSweeping)
            {
                s_isSweeping = true;
                Sweeper.Change(IdleMilliseconds, Timeout.Infinite);
            }
        }
    }

    /// <summary>
    /// Hands the spares back to the system at once, if the bytes just returned fill much of the heap.
    /// </summary>
    /// <remarks>
    /// An ordinary collection can leave their memory committed, and a large allocation by the host would then fail.
    /// </remarks>
    public static void GiveBackIfScarce(long bytes)
    {
        if (MayPause && bytes >= LargeBytes && !FreeMemory.IsAmple(bytes))
        {
            FreeMemory.Reclaim();
        }
    }

    private static long RoundedUp(int length)
    {
        long step = Math.Max(1, (1 << BitOperations.Log2((uint)length)) / StepsPerDoubling);
        long steps = (length + step - 1) / step;
        return Math.Min(steps * step, Require.LongestArray);
    }

    /// <summary>The shortest spare that is long enough, unless more than half of it would be wasted.</summary>
    private static double[]? TakeSpare(int length)
    {
        lock (Gate)
        {
            double[]? best = null;
            int bestIndex = 0;

            // The latest come first, since they may still be in a cache.
            for (int index = Spares.Count - 1; index >= 0 && best?.Length != length; index--)
            {
                Spare spare = Spares[index];
                bool suits = spare.Length >= length && spare.Length / 2 <= length;
                bool isShorter = best is null || spare.Length < best.Length;
                if (suits && isShorter && spare.Array is { } array)
                {
                    best = array;
                    bestIndex = index;
                }
            }

            if (best is not null)
            {
                Spares.RemoveAt(bestIndex);
            }

            return best;
        }
    }

    private static void Unprotect()
    {
        lock (Gate)
        {
            Spares.ForEach(spare => spare.Unprotect());
        }
    }

    /// <summary>The timer must not keep alive the async-local state of whoever happens to fit first.</summary>
    private static Timer NewSweeper()
    {
        using AsyncFlowControl suppressed = ExecutionContext.SuppressFlow();
        return new Timer(_ => Sweep());
    }

    /// <summary>Forgets the idle arrays.</summary>
    private static void Sweep()
    {
        long idleBytes;
        lock (Gate)
        {
            long now = Environment.TickCount64;
            bool IsIdle(Spare spare) => now - spare.ReturnedAt >= IdleMilliseconds;
            idleBytes = Spares.Where(spare => IsIdle(spare) && spare.Array is not null).Sum(spare => spare.Bytes);
            Spares.RemoveAll(IsIdle);
            s_isSweeping = Spares.Count > 0;
            if (s_isSweeping)
            {
                Sweeper.Change(IdleMilliseconds, Timeout.Infinite);
            }
        }

        // An idle process never collects, so its memory would stay with it. A collection pauses the host, though,
        // and is only asked for if these arrays are most of the heap and the host has not asked for low latency.
        if (MayPause && idleBytes >= LargeBytes && 2 * idleBytes >= GC.GetTotalMemory(forceFullCollection: false))
        {
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private sealed class Spare(double[] array)
    {
        private double[]? _protected = array;
        private WeakReference<double[]>? _unprotected;

        public int Length { get; } = array.Length;

        public long Bytes => (long)Length * sizeof(double);

        public long ReturnedAt { get; } = Environment.TickCount64;

        /// <summary>Null once it has been collected.</summary>
        public double[]? Array => _unprotected?.TryGetTarget(out double[]? alive) == true ? alive : _protected;

        public void Unprotect()
        {
            _unprotected ??= new WeakReference<double[]>(_protected!);
            _protected = null;
        }
    }
}
