using System.Text.RegularExpressions;

namespace Mvga.Tool;

/// <summary>Puts the library's messages into the words of the command.</summary>
internal static partial class Wording
{
    private static readonly (string InLibrary, string InCommand)[] Phrases =
    [
        ("the option to skip incomplete rows", "--skip-incomplete"),
        ("Loss.Bisquare", "--loss bisquare"),
        ("Loss.Huber", "--loss huber"),
        ("Loss.Absolute", "--loss absolute"),
        ("FitMethod.Plain", "--method plain"),
        ("FitMethod.Penalized", "--method penalized"),
        ("FitMethod.FewTerms", "--method few-terms"),
        ("Problem.Balanced", "--balance"),
        ("WithKnownSigmas", "--known-sigmas"),
        ("Pipeline.ChooseDegree", "a fit with no --degree"),
        (", or use Pipeline.FitStream", ""),
    ];

    [GeneratedRegex("the (separator|decimal|skip-lines|header-line|missing|dates|encoding|sheet|grid) option")]
    private static partial Regex OptionInWords { get; }

    [GeneratedRegex(@" \(Parameter '\w+'\)")]
    private static partial Regex ParameterName { get; }

    /// <summary>On one line, with flags where the library names its options in words.</summary>
    public static string Line(string message)
    {
        string line = OptionInWords.Replace(ParameterName.Replace(message, ""), "--$1");
        foreach ((string inLibrary, string inCommand) in Phrases)
        {
            line = line.Replace(inLibrary, inCommand);
        }

        return Printable(line);
    }

    /// <summary>The same for each line of a report.</summary>
    public static string Report(Approximant fit) =>
        string.Join(Environment.NewLine, fit.Report.ToString().Split(Environment.NewLine).Select(Line));

    /// <summary>Without the control characters by which text from a file could steer the terminal.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    /// <summary>Such as "1 row" or "1,200 rows".</summary>
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
