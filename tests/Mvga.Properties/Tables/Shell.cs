using System.Text;
using Mvga.Tool;

namespace Mvga.Properties.Tables;

/// <summary>Runs the mvga command in this process, on the files of a temporary folder.</summary>
internal sealed class Shell : IDisposable
{
    public TemporaryFolder Folder { get; } = new();

    /// <summary>What the command finds on standard input.</summary>
    public string Input { get; set; } = "";

    /// <summary>The one model that has been saved.</summary>
    public Approximant Model => Approximant.Load(ModelPath);

    public string ModelPath => Assert.Single(Directory.GetFiles(Folder.PathOf("fits"), "*.mvga"));

    /// <summary>The path of one of the small tables that are kept with the tests.</summary>
    public static string Kept(string name) => Repository.PathOf($"tests/Mvga.Properties/Tables/Files/{name}");

    /// <summary>Words with blanks between them, or in quotes.</summary>
    public static string[] Words(string line) =>
        [.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(line)];

    public void Dispose() => Folder.Dispose();

    public Outcome Run(params string[] arguments)
    {
        using var output = new StringWriter();
        using var errors = new StringWriter();
        int exitCode = CommandLine.Run(
            arguments,
            new Terminal(output, errors, () => new MemoryStream(Encoding.UTF8.GetBytes(Input)))
        );
        return new Outcome(
            exitCode,
            output.ToString().ReplaceLineEndings("\n"),
            errors.ToString().ReplaceLineEndings("\n")
        );
    }

    /// <summary>Fits into the folder "fits", with no picture unless one is asked for.</summary>
    public Outcome Fit(string table, string options, bool draws = false) =>
        Run([
            "fit",
            table,
            .. Words(options),
            "--out",
            Folder.PathOf("fits"),
            .. draws ? [] : new[] { "--no-picture" },
        ]);

    /// <summary>Writes a table with a header, and a row of numbers for each node.</summary>
    public string Write(string name, string header, Nodes nodes, Func<double[], double[]> more)
    {
        IEnumerable<string> rows = nodes
            .ToRows()
            .Select(node =>
                string.Join(',', node.Concat(more(node)).Select(number => FormattableString.Invariant($"{number}")))
            );
        return Folder.Write(name, string.Join('\n', [header, .. rows, ""]));
    }

    internal sealed record Outcome(int ExitCode, string Output, string Errors)
    {
        /// <summary>It succeeded, and its results have each of these parts.</summary>
        public Outcome Prints(params string[] parts)
        {
            Assert.True(ExitCode == 0, Errors);
            Assert.All(parts, part => Assert.True(Output.Contains(part), $"No '{part}' in:\n{Output}"));
            return this;
        }

        /// <summary>It failed with one line that has each of these parts, and printed no results.</summary>
        public void IsRefused(params string[] parts)
        {
            Assert.True(ExitCode == 1 && Output.Length == 0, Output);
            string line = Assert.Single(Errors.TrimEnd().Split('\n'));
            Assert.All(parts, part => Assert.True(line.Contains(part), $"No '{part}' in: {line}"));
        }
    }
}
