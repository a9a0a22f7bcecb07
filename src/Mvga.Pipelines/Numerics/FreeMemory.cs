namespace Mvga.Numerics;

/// <summary>
/// How much the process can still allocate, under the limit of its heap, its container or its machine.
/// </summary>
internal static class FreeMemory
{
    /// <summary>
    /// The share of the limit that is left to the collector and to allocations too small to be checked.
    /// </summary>
    private const double ReservedShare = 0.1;

    /// <summary>Those needs do not grow with a large heap.</summary>
    private const double MostReservedBytes = 256 << 20;

    /// <summary>Filling this many bytes takes far longer than asking what other processes have left.</summary>
    private const double LargeBytes = 256 << 20;

    /// <summary>Raised before memory is declared short, so that caches let go of what they hold.</summary>
    public static event Action? Reclaiming;

    private static double HeapBytes => GC.GetTotalMemory(forceFullCollection: false);

    /// <summary>
    /// Whether half of the limit would be left after this many more bytes, on a machine that is not short.
    /// </summary>
    public static bool IsAmple(double bytes)
    {
        GCMemoryInfo memory = GC.GetGCMemoryInfo();
        bool isMachineShort = memory.MemoryLoadBytes > memory.HighMemoryLoadThresholdBytes;
        return !isMachineShort && 2 * (HeapBytes + bytes) <= memory.TotalAvailableMemoryBytes;
    }

    /// <summary>
    /// Whether this many bytes can be allocated. Caches and garbage are reclaimed only if that may decide it.
    /// </summary>
    public static bool Holds(double bytes)
    {
        if (!(bytes <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes))
        {
            return false;
        }

        if (bytes >= LargeBytes)
        {
            // The runtime reads the machine's load when it collects, from generation 1 up.
            GC.Collect(1);
        }

        if (bytes <= BytesFor(bytes))
        {
            return true;
        }

        Reclaim();
        return bytes <= BytesFor(bytes);
    }

    /// <summary>The bytes that are free for a request of this size. Garbage and caches count as used.</summary>
    public static double BytesFor(double request)
    {
        GCMemoryInfo memory = GC.GetGCMemoryInfo();
        double limit = memory.TotalAvailableMemoryBytes;
        double free = limit - Math.Min(ReservedShare * limit, MostReservedBytes) - HeapBytes;
        if (request >= LargeBytes)
        {
            // The runtime does not tell the machine's memory, but that is no less than either of these.
            double machine = Math.Max(limit, memory.HighMemoryLoadThresholdBytes);
            free = Math.Min(free, machine - memory.MemoryLoadBytes);
        }

        return Math.Max(0, free);
    }

    /// <summary>Empties the caches, and hands all garbage back to the system.</summary>
    public static void Reclaim()
    {
        Reclaiming?.Invoke();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
    }
}
