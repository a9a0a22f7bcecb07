global using static Mvga.Numerics.MemoryChecks;
using static System.FormattableString;

namespace Mvga.Numerics;

/// <summary>The checks that ask the garbage collector, which Core does not. Too little memory is an error.</summary>
internal static class MemoryChecks
{
    private const double Mebibyte = 1 << 20;

    /// <summary>Fewer doubles than this are filled in less time than it takes to ask whether they fit.</summary>
    private const double UncheckedDoubles = 1 << 14;

    extension(Require)
    {
        /// <summary>Refuses an allocation that cannot succeed, before it is tried.</summary>
        public static void Memory(double doubles, string what, string remedy)
        {
            if (!(doubles < UncheckedDoubles || FreeMemory.Holds(doubles * sizeof(double))))
            {
                throw Shortage(doubles, what, remedy);
            }
        }

        /// <summary>The length of an array to be allocated, refused if it is too long for one or for memory.</summary>
        public static int ArrayLength(double length, string what, string remedy)
        {
            int entries = Require.Numbers(length, what, remedy);
            Require.Memory(length, what, remedy);
            return entries;
        }

        /// <summary>A new array with arbitrary contents, refused if it is too long for one or for memory.</summary>
        public static double[] NewArray(double length, string what, string remedy)
        {
            try
            {
                return GC.AllocateUninitializedArray<double>(Require.ArrayLength(length, what, remedy));
            }
            catch (OutOfMemoryException)
            {
                // Another thread took the room, or it lies in pieces that a collection can join.
                FreeMemory.Reclaim();
            }

            try
            {
                return GC.AllocateUninitializedArray<double>((int)length);
            }
            catch (OutOfMemoryException)
            {
                throw Shortage(length, what, remedy);
            }
        }
    }

    private static ArgumentException Shortage(double doubles, string what, string remedy)
    {
        double bytes = doubles * sizeof(double);
        double needed = Math.Max(1, bytes / Mebibyte);
        double free = Math.Floor(FreeMemory.BytesFor(bytes) / Mebibyte);
        double limit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Mebibyte;
        return new ArgumentException(
            Invariant($"{what} needs about {needed:N0} MiB of memory; ")
                + Invariant($"the limit for this process is {limit:N0} MiB, of which {free:N0} MiB is free. {remedy}")
        );
    }
}
