using System.Diagnostics;
using System.Globalization;

namespace Mvga.Properties.Compiling;

/// <summary>Compiles an exported function as strict C99 with no library of its own, and runs it.</summary>
internal static class Gcc
{
    private static readonly string[] Strict =
    [
        "-std=c99",
        "-pedantic",
        "-Wall",
        "-Wextra",
        "-Wshadow",
        "-Wconversion",
        "-Wmissing-prototypes",
        "-Werror",
        "-O1",
    ];

    public static double[] Run(string source, string name, Nodes points)
    {
        using var folder = new TemporaryFolder();
        int dimension = points.Dimension;
        string parameters = string.Join(", ", Enumerable.Repeat("double", dimension));
        string arguments = string.Join(", ", Enumerable.Range(0, dimension).Select(axis => $"p[{axis}]"));
        folder.Write("model.c", source);
        folder.Write(
            "main.c",
            $$"""
            #include <stdio.h>
            double {{name}}({{parameters}});
            int main(void) {
                FILE *in = fopen("points", "r"), *out = fopen("values", "wb");
                double p[{{dimension}}];
                for (int i = 0; fscanf(in, "%lf", &p[i]) == 1; i = (i + 1) % {{dimension}}) {
                    if (i < {{dimension}} - 1) continue;
                    double value = {{name}}({{arguments}});
                    fwrite(&value, sizeof value, 1, out);
                }
                return fclose(out);
            }
            """
        );
        IEnumerable<double> coordinates = points.ToRows().SelectMany(row => row);
        folder.Write(
            "points",
            string.Join(' ', coordinates.Select(x => x.ToString("R", CultureInfo.InvariantCulture)))
        );

        Execute(folder, "gcc", [.. Strict, "-nostdinc", "-c", "model.c"]);
        Execute(folder, "gcc", ["main.c", "model.o", "-o", "program"]);
        Execute(folder, folder.PathOf("program"), []);
        return
        [
            .. File.ReadAllBytes(folder.PathOf("values"))
                .Chunk(sizeof(double))
                .Select(bytes => BitConverter.ToDouble(bytes)),
        ];
    }

    /// <summary>What gcc prints for a source that follows every standard header.</summary>
    public static (string Output, string Errors) AfterHeaders(string source, params string[] options)
    {
        const string Headers =
            "assert complex ctype errno fenv float inttypes iso646 limits locale math setjmp signal stdalign stdarg "
            + "stdatomic stdbool stddef stdint stdio stdlib stdnoreturn string tgmath threads time uchar wchar wctype";
        using var folder = new TemporaryFolder();
        folder.Write("all.c", string.Concat(Headers.Split(' ').Select(name => $"#include <{name}.h>\n")) + source);
        string errors = ErrorsOf(folder, "gcc", ["-std=c11", "-S", .. options, "all.c", "-o", "output"]);
        return (File.Exists(folder.PathOf("output")) ? File.ReadAllText(folder.PathOf("output")) : "", errors);
    }

    private static void Execute(TemporaryFolder folder, string program, string[] arguments) =>
        Assert.Equal("", ErrorsOf(folder, program, arguments));

    private static string ErrorsOf(TemporaryFolder folder, string program, string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder.Root,
            RedirectStandardError = true,
        };
        using Process process = Process.Start(start)!;
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? "" : $"Exit code {process.ExitCode}. {errors}";
    }
}

/// <summary>A theory that needs gcc. CI installs it; elsewhere the theory is skipped without it.</summary>
internal sealed class GccTheoryAttribute : TheoryAttribute
{
    public GccTheoryAttribute()
    {
        string[] folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        Skip = folders.Any(folder => File.Exists(Path.Combine(folder, "gcc"))) ? null : "gcc is not installed.";
    }
}
