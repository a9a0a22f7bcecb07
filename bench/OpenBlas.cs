using System.Runtime.InteropServices;

namespace Mvga.Benchmarks;

/// <summary>The peer: LAPACK's least-squares solver and the matrix product under it, on column-major arrays.</summary>
internal static partial class OpenBlas
{
    private const string Library = "openblas";
    private const int ColumnMajor = 102,
        AsIs = 111;

    private static readonly nint Handle = ((string[])["libopenblas.so.0", "libopenblas.dylib", "libopenblas.dll"])
        .Select(name => NativeLibrary.TryLoad(name, out nint handle) ? handle : 0)
        .FirstOrDefault(handle => handle != 0);

    static OpenBlas() =>
        NativeLibrary.SetDllImportResolver(typeof(OpenBlas).Assembly, (name, _, _) => name == Library ? Handle : 0);

    /// <summary>What lets OpenBLAS choose its best kernel, on as many threads as Mvga has. A null is a variable that must not be set.</summary>
    public static Dictionary<string, string?> Settings =>
        new()
        {
            ["OPENBLAS_CORETYPE"] = null,
            ["OPENBLAS_L2_SIZE"] = null,
            ["OPENBLAS_NUM_THREADS"] = $"{Workloads.Threads}",
        };

    public static bool IsInstalled => Handle != 0;

    public static string Description =>
        IsInstalled
            ? $"OpenBLAS kernel {Marshal.PtrToStringAnsi(openblas_get_corename())} ({Marshal.PtrToStringAnsi(openblas_get_config())})"
            : "OpenBLAS is not installed (Debian: libopenblas0-pthread), so its rows are left out";

    /// <summary>dgels. It overwrites the matrix and the data. With a workspace of length 1, it only writes there the length that it wants.</summary>
    public static void LeastSquares(int rows, int columns, double[] matrix, double[] data, double[] workspace)
    {
        dgels_(
            (byte)'N',
            rows,
            columns,
            1,
            matrix,
            rows,
            data,
            rows,
            workspace,
            workspace.Length == 1 ? -1 : workspace.Length,
            out int info,
            1
        );
        if (info != 0)
        {
            throw new InvalidOperationException($"dgels failed with code {info}.");
        }
    }

    /// <summary>dgemm.</summary>
    public static void Multiply(int rows, int columns, int depth, double[] left, double[] right, double[] product) =>
        cblas_dgemm(ColumnMajor, AsIs, AsIs, rows, columns, depth, 1, left, rows, right, depth, 0, product, rows);

    [LibraryImport(Library)]
    private static partial nint openblas_get_corename();

    [LibraryImport(Library)]
    private static partial nint openblas_get_config();

    [LibraryImport(Library)]
    private static partial void dgels_(
        in byte transpose,
        in int m,
        in int n,
        in int sides,
        [In, Out] double[] a,
        in int lda,
        [In, Out] double[] b,
        in int ldb,
        [In, Out] double[] work,
        in int workLength,
        out int info,
        nint textLength
    );

    [LibraryImport(Library)]
    private static partial void cblas_dgemm(
        int order,
        int transposeA,
        int transposeB,
        int m,
        int n,
        int k,
        double alpha,
        [In] double[] a,
        int lda,
        [In] double[] b,
        int ldb,
        double beta,
        [In, Out] double[] c,
        int ldc
    );
}
