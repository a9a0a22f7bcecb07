namespace Mvga;

/// <summary>How much the process can still allocate, under the limit of its heap, its container or its machine.</summary>
internal static class FreeMemory
{
    /// <summary>The share of the limit that is left to the collector and to allocations too small to be checked.</summary>
    private const double ReservedShare = 0.1;

    /// <summary>Raised before memory is declared short, so that caches let go of what they hold.</summary>
    public static event Action? Reclaiming;

    /// <summary>The bytes that are free without a collection. Garbage and caches count as used.</summary>
    public static double Bytes
    {
        get
        {
            double limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
            return Math.Max(0, ((1 - ReservedShare) * limit) - GC.GetTotalMemory(forceFullCollection: false));
        }
    }

    /// <summary>Whether half of the limit would still be free after this many more bytes, on a machine that is not short.</summary>
    public static bool IsAmple(double bytes)
    {
        GCMemoryInfo memory = GC.GetGCMemoryInfo();
        double used = GC.GetTotalMemory(forceFullCollection: false) + bytes;
        return 2 * used <= memory.TotalAvailableMemoryBytes
            && memory.MemoryLoadBytes < memory.HighMemoryLoadThresholdBytes;
    }

    /// <summary>Whether this many bytes can be allocated. Caches and garbage are reclaimed only if that decides it.</summary>
    public static bool Holds(double bytes)
    {
        if (bytes <= Bytes)
        {
            return true;
        }

        if (!(bytes <= GC.GetGCMemoryInfo().TotalAvailableMemoryBytes))
        {
            return false;
        }

        Reclaiming?.Invoke();
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        return bytes <= Bytes;
    }
}
