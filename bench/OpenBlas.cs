using System.Runtime.InteropServices;

namespace Mvga.Benchmarks;

/// <summary>The peer: the normal equations and the matrix product, on column-major arrays.</summary>
internal static partial class OpenBlas
{
    private const string Library = "openblas";

    // The constants of CBLAS.
    private const int ColumnMajor = 102;
    private const int AsIs = 111;
    private const int Transposed = 112;
    private const int Lower = 122;

    private static readonly nint Handle = Load();

    static OpenBlas() =>
        NativeLibrary.SetDllImportResolver(typeof(OpenBlas).Assembly, (name, _, _) => name == Library ? Handle : 0);

    /// <summary>
    /// What lets OpenBLAS choose its best kernel, on as many threads as Mvga has. A null is a variable that must not be
    /// set.
    /// </summary>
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
            ? $"OpenBLAS kernel {Kernel} ({Configuration})"
            : "OpenBLAS is not installed (Debian: libopenblas0-pthread), so its rows are left out";

    private static string? Kernel => Marshal.PtrToStringAnsi(openblas_get_corename());

    private static string? Configuration => Marshal.PtrToStringAnsi(openblas_get_config());

    /// <summary>The normal equations: dsyrk forms the Gram matrix, and dpotrf factors it in place.</summary>
    public static void NormalEquations(int rows, int columns, double[] matrix, double[] gram)
    {
        cblas_dsyrk(ColumnMajor, Lower, Transposed, columns, rows, 1, matrix, rows, 0, gram, columns);
        dpotrf_((byte)'L', columns, gram, columns, out int info, 1);
        RequireSuccess("dpotrf", info);
    }

    /// <summary>dgemm.</summary>
    public static void Multiply(int rows, int columns, int depth, double[] left, double[] right, double[] product) =>
        cblas_dgemm(ColumnMajor, AsIs, AsIs, rows, columns, depth, 1, left, rows, right, depth, 0, product, rows);

    private static void RequireSuccess(string routine, int info)
    {
        if (info != 0)
        {
            throw new InvalidOperationException($"{routine} failed with code {info}.");
        }
    }

    /// <summary>The library under the first of its names that loads, or 0.</summary>
    private static nint Load()
    {
        foreach (string name in (string[])["libopenblas.so.0", "libopenblas.dylib", "libopenblas.dll"])
        {
            if (NativeLibrary.TryLoad(name, out nint handle))
            {
                return handle;
            }
        }

        return 0;
    }

    [LibraryImport(Library)]
    private static partial void dpotrf_(
        in byte triangle,
        in int n,
        [In, Out] double[] a,
        in int lda,
        out int info,
        nint textLength
    );

    [LibraryImport(Library)]
    private static partial void cblas_dsyrk(
        int order,
        int triangle,
        int transpose,
        int n,
        int k,
        double alpha,
        [In] double[] a,
        int lda,
        double beta,
        [In, Out] double[] c,
        int ldc
    );

    [LibraryImport(Library)]
    private static partial nint openblas_get_corename();

    [LibraryImport(Library)]
    private static partial nint openblas_get_config();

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
