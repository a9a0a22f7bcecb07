using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Domain.Dependencies;
using ArchUnitNET.Loader;

namespace Mvga.Properties.Surface;

/// <summary>
/// Dependencies are read from the compiled assembly. The source only tells in which folder each type is.
/// </summary>
public partial class DependencyTests
{
    private const string Project = "src/Mvga.Pipelines";

    /// <summary>
    /// Folders of Mvga.Pipelines, ending with its top level. Each may use those before it, and no later one.
    /// </summary>
    private static readonly string[] Layers =
    [
        "Numerics",
        "Options",
        "Bases",
        "Stages/Enumerate",
        "Stages/Recurse",
        "Stages/Orthogonalize",
        "Stages/Solve",
        "Stages/Evaluate",
        "Assessment",
        "Persistence",
        "Results",
        "Driver",
        "Selection",
        "Streaming",
        "Expansions",
        "Questions",
        "Functions",
        "Pdes",
        "Compiling",
        "",
    ];

    /// <summary>The released methods by which one stage's result leads to the next. Each is one line.</summary>
    private static readonly string[] ChainingMethods =
    [
        "Recurrence.Orthogonalize",
        "OrthonormalBasis.Of",
        "OrthonormalBasis.Solve",
        "OrthonormalBasis.Combine",
    ];

    private static readonly Lazy<IType[]> Compiled = new(() =>
        [.. new ArchLoader().LoadAssembly(typeof(Pipeline).Assembly).Build().Types.Where(IsOurs)]
    );

    [Fact]
    public void Core_needs_only_the_framework_and_Pipelines_only_MathNet()
    {
        static IEnumerable<string> Needs(System.Type type) =>
            type
                .Assembly.GetReferencedAssemblies()
                .Select(name => name.Name!)
                .Where(name => !name.StartsWith("System", StringComparison.Ordinal))
                .Order();
        Assert.Empty(Needs(typeof(Nodes)));
        Assert.Equal(["Mvga.Core"], Needs(typeof(ReferencePipeline)));
        Assert.Equal(["MathNet.Numerics", "Mvga.Core", "Mvga.Reference"], Needs(typeof(Pipeline)));
    }

    [Fact]
    public void Only_the_chaining_methods_reach_a_later_layer()
    {
        Dictionary<string, string> folders = FoldersOfTypes();
        int LayerOf(IType type) => Array.FindIndex(Layers, folders[OutermostName(type)].StartsWith);

        string[] backward =
        [
            .. Compiled
                .Value.SelectMany(type => type.Dependencies)
                .Where(use => IsOurs(use.Origin) && IsOurs(use.Target) && LayerOf(use.Target) > LayerOf(use.Origin))
                .Select(use => $"{SourceOf(use)} uses {use.Target.Name}")
                .Distinct(),
        ];
        Assert.All(backward, use => Assert.True(ChainingMethods.Contains(use.Split(' ')[0]), use));

        // The loader does see such uses, in signatures and in bodies alike.
        Assert.Contains("Recurrence.Orthogonalize uses OrthonormalBasis", backward);
        Assert.Contains("OrthonormalBasis.Solve uses Solving", backward);
    }

    /// <summary>A chaining method runs its own stage, and nothing that it can reach runs another.</summary>
    [Theory]
    [InlineData("Recurrence.Orthogonalize", "Orthogonalizing", "Solver")]
    [InlineData("OrthonormalBasis.Of", "OwnFunctions", "Solver")]
    [InlineData("OrthonormalBasis.Combine", "Model", "Solver")]
    [InlineData("OrthonormalBasis.Solve", "Solver", "Orthogonalizing")]
    public void A_public_stage_reaches_its_own_work_and_not_that_of_the_other(string method, string own, string other)
    {
        ITypeDependency[] uses =
        [
            .. Compiled
                .Value.SelectMany(type => type.Dependencies)
                .Where(use => IsOurs(use.Origin) && IsOurs(use.Target)),
        ];
        ILookup<string, string> targets = uses.Where(use => !ChainingMethods.Contains(SourceOf(use)))
            .ToLookup(use => OutermostName(use.Origin), use => OutermostName(use.Target));
        HashSet<string> reached = [];
        Stack<string> open = new(uses.Where(use => SourceOf(use) == method).Select(use => OutermostName(use.Target)));
        while (open.TryPop(out string? type))
        {
            foreach (string target in reached.Add(type) ? targets[type] : [])
            {
                open.Push(target);
            }
        }

        string[] names = [.. reached.Select(type => type.Split('.')[^1])];
        Assert.Contains(own, names);
        Assert.DoesNotContain(other, names);
    }

    [Fact]
    public void Core_leaves_threads_files_and_the_garbage_collector_alone() =>
        Assert.All(SourcesIn("src/Mvga.Core"), path =>
            Assert.DoesNotMatch(@"\b(GC|File|Thread|ThreadPool|Parallel|Task)\.[A-Z]", File.ReadAllText(path))
        );

    [Fact]
    public void Every_folder_is_a_layer_and_internal_types_have_its_namespace()
    {
        Dictionary<string, string> folders = FoldersOfTypes();
        Assert.All(folders.Values, folder => Assert.True(folder == "" || Layers[..^1].Any(folder.StartsWith), folder));
        foreach (IType type in Compiled.Value.Where(type => !type.IsNested))
        {
            string ofFolder = $"Mvga.{folders[OutermostName(type)].Replace('/', '.')}".TrimEnd('.');
            string expected = type.Visibility == Visibility.Public ? "Mvga" : ofFolder;
            Assert.Equal($"{expected}.{type.Name}", type.FullName);
        }
    }

    [Fact]
    public void Unsafe_code_stays_in_the_kernels() =>
        Assert.All(SourcesIn("src").Where(path => File.ReadAllText(path).Contains("unsafe ")), path =>
            Assert.EndsWith("Kernels", Path.GetDirectoryName(path))
        );

    private static bool IsOurs(IType type) =>
        type.Assembly?.Name.StartsWith("Mvga.Pipelines", StringComparison.Ordinal) == true
        && type.FullName.StartsWith("Mvga.", StringComparison.Ordinal)
        && !type.IsGenericParameter;

    private static string OutermostName(IType type) => type.FullName.Split('+', '`', '/', '[', '&', '<', '*')[0];

    private static string SourceOf(ITypeDependency use) =>
        use is IMemberTypeDependency member
            ? $"{use.Origin.Name}.{member.OriginMember.Name.Split('(')[0]}"
            : use.Origin.Name;

    private static Dictionary<string, string> FoldersOfTypes()
    {
        Dictionary<string, string> folders = [];
        foreach (string path in SourcesIn(Project))
        {
            string code = File.ReadAllText(path);
            string folder = Path.GetRelativePath(Repository.PathOf(Project), Path.GetDirectoryName(path)!);
            foreach (Match declaration in Declaration().Matches(code))
            {
                string name = $"{Namespace().Match(code).Groups[1]}.{declaration.Groups[1]}";
                folders[name] = folder.Replace('\\', '/').TrimStart('.');
            }
        }

        return folders;
    }

    private static IEnumerable<string> SourcesIn(string folder) =>
        Directory
            .GetFiles(Repository.PathOf(folder), "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Contains($"{Path.DirectorySeparatorChar}obj{Path.DirectorySeparatorChar}"));

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(?:public|internal) (?:[a-z]+ )*(?:class|struct|record|enum|interface|delegate \S+) ([A-Z]\w*)",
        RegexOptions.Multiline
    )]
    private static partial Regex Declaration();
}
