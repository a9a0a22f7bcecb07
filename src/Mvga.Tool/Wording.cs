using System.Text.RegularExpressions;

namespace Mvga.Tool;

/// <summary>Puts the library's messages into the words of the command.</summary>
internal static partial class Wording
{
    private static readonly (string InLibrary, string InCommand)[] Phrases =
    [
        ("the option to skip incomplete rows", "--skip-incomplete"),
        ("FitMethod.Plain", "--method plain"),
        ("FitMethod.Penalized", "--method penalized"),
        ("FitMethod.FewTerms", "--method few-terms"),
        ("Problem.Balanced", "--balance"),
        ("WithKnownSigmas", "--known-sigmas"),
        (", or use Pipeline.FitStream", ""),
    ];

    [GeneratedRegex("the (separator|decimal|skip-lines|header-line|missing|dates|encoding|sheet|grid) option")]
    private static partial Regex OptionInWords { get; }

    [GeneratedRegex(@"\bLoss\.(\w+)")]
    private static partial Regex LossName { get; }

    [GeneratedRegex(@" \(Parameter '\w+'\)")]
    private static partial Regex ParameterName { get; }

    /// <summary>On one line, with flags where the library names its options in words.</summary>
    public static string Line(string message)
    {
        string line = OptionInWords.Replace(ParameterName.Replace(message, ""), "--$1");
        line = LossName.Replace(line, loss => $"--loss {loss.Groups[1].Value.ToLowerInvariant()}");
        foreach ((string inLibrary, string inCommand) in Phrases)
        {
            line = line.Replace(inLibrary, inCommand);
        }

        return Printable(line);
    }

    /// <summary>The same for each line of a fit's report, with any logarithmic scales under its title.</summary>
    public static string Report(Approximant fit)
    {
        List<string> lines = [.. fit.Report.ToString().Split(Environment.NewLine).Select(Line)];
        if (fit.ValueScale != AxisScale.Linear)
        {
            lines.Insert(
                1,
                $"  {InputNames.ValueOf(fit)} is on a logarithmic scale, and so are R² and the residual deviation"
            );
        }

        IEnumerable<string> logarithmic = InputNames
            .Of(fit)
            .Where((_, axis) => fit.InputScales[axis] != AxisScale.Linear);
        lines.InsertRange(1, logarithmic.Select(name => $"  {name} is on a logarithmic scale"));
        return string.Join(Environment.NewLine, lines);
    }

    /// <summary>Without the control characters by which text from a file could steer the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>Such as "1 row" or "1,200 rows".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
