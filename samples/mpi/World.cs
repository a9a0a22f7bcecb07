using System.Runtime.InteropServices;

namespace MpiFit;

/// <summary>The processes of an MPICH job. By MPI's default, an error in any call ends them all.</summary>
internal sealed partial class World
{
    private const string Library = "mpich";

    // Handles in MPICH's binary interface, which Intel MPI, MVAPICH and Cray MPICH share.
    private const int Everyone = 0x44000000;
    private const int Bytes = 0x4c00010d;
    private const int Integers = 0x4c000405;
    private const int ThreadFunneled = 1;

    private static readonly string[] LibraryFiles = ["libmpich.so.12", "libmpi.so.12", "libmpich.dylib"];

    /// <summary>Variables in which launchers say how many processes they started, here or in all.</summary>
    private static readonly string[] SizeVariables =
    [
        "OMPI_COMM_WORLD_SIZE",
        "MV2_COMM_WORLD_SIZE",
        "PMI_SIZE",
        "MPI_LOCALNRANKS",
        "SLURM_STEP_NUM_TASKS",
    ];

    /// <summary>Variables in which launchers give a process its rank.</summary>
    private static readonly string[] RankVariables = ["OMPI_COMM_WORLD_RANK", "PMIX_RANK", "PMI_RANK", "PALS_RANKID"];

    /// <summary>
    /// An abort also ends the launcher's forwarding of output, which needs a moment for the last message.
    /// </summary>
    private static readonly TimeSpan Forwarding = TimeSpan.FromSeconds(0.5);

    private World(int rank, int size)
    {
        Rank = rank;
        Size = size;
    }

    public int Rank { get; }

    public int Size { get; }

    public static World Join()
    {
        NativeLibrary.SetDllImportResolver(typeof(World).Assembly, (_, _, _) => LoadLibrary());
        _ = MPI_Init_thread(0, 0, ThreadFunneled, out _);
        _ = MPI_Comm_rank(Everyone, out int rank);
        _ = MPI_Comm_size(Everyone, out int size);

        // Under a launcher that it does not understand, MPICH makes each process a job of its own.
        if (size == 1 && SignOfOtherProcesses() is { } variable)
        {
            Finish();
            throw new InvalidOperationException(
                $"The launcher started several processes ({variable}={NumberIn(variable)}), but MPICH sees only "
                    + "this one. Use MPICH's own launcher, such as mpiexec.mpich, or srun --mpi=pmi2."
            );
        }

        return new World(rank, size);
    }

    /// <summary>Leaves the job. Every rank must call this.</summary>
    public static void Finish() => _ = MPI_Finalize();

    /// <summary>Ends every rank at once, with exit code 1. One rank alone may call this.</summary>
    public static void Abort()
    {
        Thread.Sleep(Forwarding);
        _ = MPI_Abort(Everyone, 1);
    }

    /// <summary>Gives every rank the message of every rank, in order of rank.</summary>
    public byte[][] AllGather(byte[] message)
    {
        int[] lengths = new int[Size];
        _ = MPI_Allgather([message.Length], 1, Integers, lengths, 1, Integers, Everyone);

        byte[] all = new byte[lengths.Sum()];
        int[] starts = new int[Size];
        for (int rank = 1; rank < Size; rank++)
        {
            starts[rank] = starts[rank - 1] + lengths[rank - 1];
        }

        _ = MPI_Allgatherv(message, message.Length, Bytes, all, lengths, starts, Bytes, Everyone);
        return [.. starts.Zip(lengths, (start, length) => all[start..(start + length)])];
    }

    private static nint LoadLibrary()
    {
        foreach (string file in LibraryFiles)
        {
            if (NativeLibrary.TryLoad(file, out nint handle))
            {
                return handle;
            }
        }

        throw new DllNotFoundException($"MPICH is not installed: none of {string.Join(", ", LibraryFiles)} loads.");
    }

    private static string? SignOfOtherProcesses() =>
        Array.Find(SizeVariables, name => NumberIn(name) > 1) ?? Array.Find(RankVariables, name => NumberIn(name) > 0);

    private static int NumberIn(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), out int number) ? number : 0;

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
    private static partial int MPI_Abort(int communicator, int exitCode);

    [LibraryImport(Library)]
    private static partial int MPI_Finalize();
}
