using System.Text.RegularExpressions;

namespace Mvga.Properties.Surface;

public partial class DependencyTests
{
    /// <summary>Folders of Mvga.Pipelines. Each may use the types of those before it, and of no later one.</summary>
    private static readonly string[] Layers =
    [
        "Kernels",
        "Linear",
        "Enumerate",
        "Recurse",
        "Members",
        "Orthogonalize",
        "Solve Reports",
        "Evaluate Formulas",
        "Persistence",
        "Selection",
        "Streaming",
        "Functions",
        "Pdes",
    ];

    [Fact]
    public void Core_needs_only_the_framework_and_Pipelines_only_MathNet()
    {
        static IEnumerable<string> Needs(Type type) =>
            type
                .Assembly.GetReferencedAssemblies()
                .Select(name => name.Name!)
                .Where(name => !name.StartsWith("System", StringComparison.Ordinal))
                .Order();
        Assert.Empty(Needs(typeof(Nodes)));
        Assert.Equal(["MathNet.Numerics", "Mvga.Core"], Needs(typeof(Pipeline)));
    }

    [Fact]
    public void Internal_types_are_used_only_by_later_stages()
    {
        string[] code = Array.ConvertAll(Layers, layer =>
            Comments()
                .Replace(
                    string.Concat(layer.Split(' ').SelectMany(folder => SourcesIn($"src/Mvga.Pipelines/{folder}"))),
                    ""
                )
        );
        Assert.Empty(
            from later in Enumerable.Range(0, Layers.Length)
            from name in InternalTypes().Matches(code[later]).Select(match => match.Groups[1].Value)
            from earlier in Enumerable.Range(0, later)
            where
                Regex.IsMatch(code[earlier], $@"(?<![\w.]){name}(\.\w| \w+[ ,);])|new {name}\(")
                && !code[earlier].Contains($" {name} {{ get;")
            select $"{Layers[earlier]} uses {name} of {Layers[later]}"
        );
    }

    [Fact]
    public void Unsafe_code_stays_in_the_kernels() =>
        Assert.Equal(
            SourcesIn("src/Mvga.Pipelines/Kernels").Count(code => code.Contains("unsafe ")),
            SourcesIn("src").Count(code => code.Contains("unsafe "))
        );

    private static IEnumerable<string> SourcesIn(string folder) =>
        Directory.GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories).Select(File.ReadAllText);

    [GeneratedRegex("//.*|\".*\"")]
    private static partial Regex Comments();

    [GeneratedRegex(@"^internal .*?(?:class|struct|record) ([A-Z]\w+)", RegexOptions.Multiline)]
    private static partial Regex InternalTypes();
}
