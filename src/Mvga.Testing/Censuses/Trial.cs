using System.Collections.Immutable;
using static System.FormattableString;

namespace Mvga.Testing;

/// <summary>Whether a result was right, and whether it said so.</summary>
public enum Verdict
{
    /// <summary>Within its tolerance, with no warning.</summary>
    Right,

    /// <summary>Beyond its tolerance, with a warning.</summary>
    Warned,

    /// <summary>Beyond its tolerance, with no warning.</summary>
    SilentlyWrong,

    /// <summary>Within its tolerance, with a warning.</summary>
    NeedlesslyWarned,
}

/// <summary>One result, held against a truth from outside the code under test.</summary>
/// <param name="Description">The problem, with what it takes to make it again.</param>
/// <param name="Error">The largest error that was found.</param>
/// <param name="Tolerance">The error beyond which the result counts as wrong.</param>
/// <param name="Warnings">Those of its report.</param>
public sealed record Trial(string Description, double Error, double Tolerance, ImmutableArray<FitWarning> Warnings)
{
    /// <summary>The result's own estimate of the error, if it has one.</summary>
    public double? Estimate { get; init; }

    /// <summary>The verdict. An error that is not a number is wrong.</summary>
    public Verdict Verdict =>
        (IsRight: Error <= Tolerance, IsQuiet: Warnings.IsEmpty) switch
        {
            (true, true) => Verdict.Right,
            (true, false) => Verdict.NeedlesslyWarned,
            (false, true) => Verdict.SilentlyWrong,
            (false, false) => Verdict.Warned,
        };

    /// <summary>The verdict, the problem, the error and the kinds of warning, on one line.</summary>
    public override string ToString()
    {
        string kinds = string.Join(", ", Warnings.Select(warning => warning.Kind));
        return Invariant($"{Verdict}: {Description}; error {Error:0.0e0}, tolerance {Tolerance:0.0e0} [{kinds}]");
    }
}
