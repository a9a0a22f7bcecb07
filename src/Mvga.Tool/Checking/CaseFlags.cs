using System.CommandLine;
using System.Text.Json;
using Mvga.Testing;

namespace Mvga.Tool;

/// <summary>The options that say which cases to draw.</summary>
/// <remarks>Declaring them names no type of Mvga.Testing, so that the other commands never load it.</remarks>
internal sealed class CaseFlags(Command command, int usualCount)
{
    public const string FeatureNames =
        "several-variables, high-degrees, per-axis-degrees, chosen-terms, weights, wide-weights, derivatives, "
        + "high-orders, variable-coefficients, exact-rows, repeated-nodes, far-nodes, odd-units";

    private const int MostCases = 1_000_000;

    private readonly Option<int?> _count = command.Declare<int?>(
        "--count number",
        $"Of cases. By default, {usualCount}."
    );
    private readonly Option<int> _seed = command.Declare<int>("--seed number", "Draws other cases.");
    private readonly Option<string> _without = command.Declare<string>(
        "--without features",
        $"What to leave out, with commas between: {FeatureNames}."
    );
    private readonly Option<string> _case = command.Declare<string>(
        "--case id",
        "Only this one, as a failure names it."
    );

    public static string NameOf(FitFeatures features) =>
        string.Join(", ", features.ToString().Split(", ").Select(JsonNamingPolicy.KebabCaseLower.ConvertName));

    public int Seed(ParseResult given) => given.GetValue(_seed);

    public int Count(ParseResult given)
    {
        int count = given.GetValue(_count) ?? usualCount;
        return count is >= 1 and <= MostCases
            ? count
            : throw new ArgumentException($"--count is {count}; it must be from 1 to {MostCases}.");
    }

    public FitFeatures Lacking(ParseResult given)
    {
        Dictionary<string, FitFeatures> known = Enum.GetValues<FitFeatures>().Skip(1).ToDictionary(NameOf);
        FitFeatures Named(string name) =>
            known.TryGetValue(name.ToLowerInvariant(), out FitFeatures feature)
                ? feature
                : throw new ArgumentException($"--without has '{name}'; the features are: {FeatureNames}.");

        string[] names = (given.GetValue(_without) ?? "").Split(
            ',',
            StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries
        );
        return names.Aggregate(FitFeatures.None, (all, name) => all | Named(name));
    }

    public FitCase? OnlyCase(ParseResult given) => given.GetValue(_case) is { } id ? FitCase.Parse(id) : null;
}
