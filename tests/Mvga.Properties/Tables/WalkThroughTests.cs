using System.Globalization;
using System.Text.RegularExpressions;

namespace Mvga.Properties.Tables;

/// <summary>Runs the commands of docs/walk-through.md, and holds the page to what they print.</summary>
/// <remarks>
/// In the page, "…" stands for any lines. With MVGA_REWRITE_DOCS set, a block that no longer holds is written anew.
/// </remarks>
public sealed partial class WalkThroughTests : IDisposable
{
    private static readonly string Page = Repository.PathOf("docs/walk-through.md");

    private readonly Shell _shell = new();

    [GeneratedRegex(@"```console\n\$ (?<command>.*)\n(?<output>(.*\n)*?)```")]
    private static partial Regex Block { get; }

    [GeneratedRegex(@"[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    private static partial Regex Number { get; }

    public void Dispose() => _shell.Dispose();

    [Fact]
    public void The_page_shows_what_the_commands_print_and_its_models_are_accurate()
    {
        foreach (string table in Directory.GetFiles(Repository.PathOf("samples/tables")))
        {
            File.Copy(table, _shell.Folder.PathOf(Path.GetFileName(table)));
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

        // The tables' own formulas, to about their noise and their rounding.
        static double Head(double[] p) => (6e-6 * p[0] * p[0]) + (1e-4 * p[0] * p[1]) - (0.02 * p[1] * p[1]);
        static double Celsius(double ln) =>
            (1 / (1.129148e-3 + (2.34125e-4 * ln) + (8.76741e-8 * ln * ln * ln))) - 273.15;
        Nodes duties = NodeSets.Grid(Domain.Box([1500, 0], [3000, 20]), 9);
        Nodes ohms = NodeSets.Grid(Domain.Interval(5.84, 12.72), 500).Map(ln => [Math.Exp(ln[0])]);
        AtMost(0.15, ErrorOf(Model("pump-head"), Head, duties));
        AtMost(0.01, ErrorOf(Model("thermistor-celsius"), p => Celsius(Math.Log(p[0])), ohms));
    }

    private Approximant Model(string name) => Approximant.Load(_shell.Folder.PathOf($"fits/{name}.mvga"));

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

        // The last digits of a number depend on the processor, and figures of error on the finer points of a search.
        bool isError = Regex.IsMatch(shown, "error [0-9]|^ +RMS|band covers");
        double agreement = isError ? 0.5 : 1e-8;
        bool areNear = NumbersOf(shown)
            .Zip(NumbersOf(printed))
            .All(pair => Math.Abs(pair.First - pair.Second) <= agreement * pair.First);
        return WordsOf(shown) == WordsOf(printed) && areNear;
    }

    /// <summary>With the page's relative paths in the temporary folder. Standard error comes last.</summary>
    private string Run(string[] words)
    {
        if (words is ["head", var count, var file])
        {
            IEnumerable<string> lines = File.ReadLines(_shell.Folder.PathOf(file))
                .Take(-int.Parse(count, CultureInfo.InvariantCulture));
            return string.Join('\n', lines) + '\n';
        }

        Assert.Equal("mvga", words[0]);
        string root = _shell.Folder.Root + Path.DirectorySeparatorChar;
        IEnumerable<string> arguments = words[1..]
            .Select(word => Regex.IsMatch(word, @"\.(csv|mvga|c)$") ? root + word : word);
        Shell.Outcome outcome = _shell
            .Run([.. arguments, .. words[1] == "fit" ? ["--out", root + "fits"] : Array.Empty<string>()])
            .Prints();

        // Progress appears only if the machine is slow.
        return (outcome.Output + (words[1] == "fit" ? "" : outcome.Errors)).Replace(root, "").Replace('\\', '/');
    }
}
