using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Mvga.Properties.Tables;

/// <summary>Runs the commands of docs/walk-through.md, and holds the page to what they print.</summary>
/// <remarks>
/// In the page, "…" stands for any lines. With MVGA_REWRITE_DOCS set, a block that no longer holds is written anew.
/// </remarks>
public sealed partial class WalkThroughTests : IDisposable
{
    /// <summary>The last digits of a number depend on the processor.</summary>
    private const double Agreement = 1e-8;

    private static readonly string Page = Repository.PathOf("docs/walk-through.md");

    private readonly TemporaryFolder _folder = new();

    [GeneratedRegex(@"```console\n\$ (?<command>.*)\n(?<output>(.*\n)*?)```")]
    private static partial Regex Block { get; }

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    private static partial Regex Number { get; }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_page_shows_what_the_commands_print()
    {
        foreach (string table in Directory.GetFiles(Repository.PathOf("samples/tables")))
        {
            File.Copy(table, _folder.PathOf(Path.GetFileName(table)));
        }

        MatchCollection blocks = Block.Matches(File.ReadAllText(Page));
        Assert.NotEmpty(blocks);
        foreach (Match block in blocks)
        {
            string command = block.Groups["command"].Value;
            string printed = Run(Shell.Words(command));
            bool holds =
                block.Groups["output"].Length > 0 && Shows(LinesOf(block.Groups["output"].Value), LinesOf(printed));
            if (!holds && Environment.GetEnvironmentVariable("MVGA_REWRITE_DOCS") is not null)
            {
                File.WriteAllText(
                    Page,
                    File.ReadAllText(Page).Replace(block.Value, $"```console\n$ {command}\n{printed}```")
                );
                continue;
            }

            Assert.True(holds, $"'{command}' now prints:\n{printed}");
        }
    }

    private static string[] LinesOf(string text) => text.TrimEnd('\n').Split('\n');

    private static bool Shows(ReadOnlySpan<string> shown, ReadOnlySpan<string> printed)
    {
        if (shown.IsEmpty)
        {
            return printed.IsEmpty;
        }

        if (shown[0].Trim() == "…")
        {
            return Shows(shown[1..], printed) || (!printed.IsEmpty && Shows(shown, printed[1..]));
        }

        return !printed.IsEmpty && AreAlike(shown[0], printed[0]) && Shows(shown[1..], printed[1..]);
    }

    private static bool AreAlike(string shown, string printed)
    {
        static string WordsOf(string line) => Number.Replace(line, "0").Replace(" ", "");
        static IEnumerable<double> NumbersOf(string line) =>
            Number.Matches(line).Select(number => double.Parse(number.Value, CultureInfo.InvariantCulture));

        // The numbers of this line are rounding errors themselves.
        bool isRounding = shown.Contains("loss of orthogonality");
        return WordsOf(shown) == WordsOf(printed)
            && (
                isRounding
                || NumbersOf(shown)
                    .Zip(NumbersOf(printed))
                    .All(pair => Math.Abs(pair.First - pair.Second) <= Agreement * pair.First)
            );
    }

    /// <summary>In a process of its own, since the paths on the page are relative. Standard error comes last.</summary>
    private string Run(string[] words)
    {
        if (words is ["head", var count, var file])
        {
            IEnumerable<string> lines = File.ReadLines(_folder.PathOf(file))
                .Take(-int.Parse(count, CultureInfo.InvariantCulture));
            return string.Join('\n', lines) + '\n';
        }

        Assert.Equal("mvga", words[0]);
        var start = new ProcessStartInfo(
            "dotnet",
            [Path.Combine(AppContext.BaseDirectory, "Mvga.Tool.dll"), .. words[1..]]
        )
        {
            WorkingDirectory = _folder.Root,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = System.Text.Encoding.UTF8,
            StandardErrorEncoding = System.Text.Encoding.UTF8,
        };
        using Process process = Process.Start(start)!;
        string output = process.StandardOutput.ReadToEnd();
        string errors = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, errors);

        // Progress appears only if the machine is slow.
        string remarks = words[1] == "fit" ? "" : errors;
        return (output + remarks).ReplaceLineEndings("\n").Replace('\\', '/');
    }
}
