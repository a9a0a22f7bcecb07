using System.Text.RegularExpressions;

namespace Mvga.Properties.Surface;

public partial class ManualTests
{
    private static readonly string[] Pages =
    [
        Repository.PathOf("README.md"),
        .. Directory.GetFiles(Repository.PathOf("docs"), "*.md"),
    ];

    [Fact]
    public void Every_snippet_comes_from_code_that_CI_runs()
    {
        string[] sources =
        [
            .. new[] { "samples", ".ci" }
                .SelectMany(folder => Directory.GetFiles(Repository.PathOf(folder), "*", SearchOption.AllDirectories))
                .Where(path =>
                    Path.GetExtension(path) is ".cs" or ".fsx" or ".sh" or ".config" || Path.GetFileName(path) == "run"
                )
                .Select(path => Unindented(File.ReadAllText(path))),
        ];
        string[] snippets =
        [
            .. Pages
                .SelectMany(page => Snippet().Matches(File.ReadAllText(page)))
                .Select(match => Unindented(match.Groups[1].Value)),
        ];
        Assert.NotEmpty(snippets);
        Assert.All(snippets.SelectMany(snippet => snippet.Split("\n\n")), paragraph =>
            Assert.True(sources.Any(source => source.Contains(paragraph)), $"No sample has:\n{paragraph}")
        );
    }

    [Fact]
    public void Every_link_leads_to_a_file() =>
        Assert.All(
            Pages.SelectMany(page =>
                Link()
                    .Matches(File.ReadAllText(page))
                    .Select(match => Path.Combine(Path.GetDirectoryName(page)!, match.Groups[1].Value))
            ),
            target => Assert.True(Path.Exists(target), target)
        );

    private static string Unindented(string text) =>
        string.Join('\n', text.Trim().Split('\n').Select(line => line.Trim()));

    [GeneratedRegex(@"```(?:csharp|fsharp|sh|xml)\r?\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Snippet();

    [GeneratedRegex(@"\]\((?!https?:)([^)#]+)")]
    private static partial Regex Link();
}
