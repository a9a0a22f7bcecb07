using System.Runtime.InteropServices;

namespace MpiFit;

/// <summary>The processes of an MPICH job. By MPI's default, an error in any call ends them all.</summary>
internal sealed partial class World
{
    private const string Library = "mpich";

    // Handles in MPICH's binary interface, which Intel MPI, MVAPICH and Cray MPICH share.
    private const int Everyone = 0x44000000,
        Bytes = 0x4c00010d,
        Integers = 0x4c000405,
        ThreadFunneled = 1;

    public World()
    {
        NativeLibrary.SetDllImportResolver(typeof(World).Assembly, (_, _, _) =>
            ((string[])["libmpich.so.12", "libmpi.so.12", "libmpich.dylib"])
                .Select(name => NativeLibrary.TryLoad(name, out nint handle) ? handle : 0)
                .FirstOrDefault(handle => handle != 0)
        );
        _ = MPI_Init_thread(0, 0, ThreadFunneled, out _);
        _ = MPI_Comm_rank(Everyone, out int rank);
        _ = MPI_Comm_size(Everyone, out int size);
        (Rank, Size) = (rank, size);
    }

    public int Rank { get; }

    public int Size { get; }

    public static void Finish() => _ = MPI_Finalize();

    /// <summary>Gives every rank the message of every rank, in order of rank.</summary>
    public byte[][] AllGather(byte[] message)
    {
        int[] lengths = new int[Size];
        _ = MPI_Allgather([message.Length], 1, Integers, lengths, 1, Integers, Everyone);
        int[] starts = [.. Enumerable.Range(0, Size).Select(rank => lengths.Take(rank).Sum())];
        byte[] all = new byte[lengths.Sum()];
        _ = MPI_Allgatherv(message, message.Length, Bytes, all, lengths, starts, Bytes, Everyone);
        return [.. starts.Zip(lengths, (start, length) => all[start..(start + length)])];
    }

    [LibraryImport(Library)]
    private static partial int MPI_Init_thread(nint argc, nint argv, int required, out int provided);

    [LibraryImport(Library)]
    private static partial int MPI_Comm_rank(int communicator, out int rank);

    [LibraryImport(Library)]
    private static partial int MPI_Comm_size(int communicator, out int size);

    [LibraryImport(Library)]
    private static partial int MPI_Allgather(
        [In] int[] send,
        int sendCount,
        int sendType,
        [Out] int[] receive,
        int receiveCount,
        int receiveType,
        int communicator
    );

    [LibraryImport(Library)]
    private static partial int MPI_Allgatherv(
        [In] byte[] send,
        int sendCount,
        int sendType,
        [Out] byte[] receive,
        [In] int[] counts,
        [In] int[] starts,
        int receiveType,
        int communicator
    );

    [LibraryImport(Library)]
    private static partial int MPI_Finalize();
}
