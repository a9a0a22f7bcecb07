namespace Mvga.Stages.Solve;

/// <summary>What is left to say of exact rows that hold to the rounding of the whole fit.</summary>
/// <param name="Failure">The error to give if a row is missed on its own scale; otherwise null.</param>
/// <param name="NeedsMoreDigits">Whether extended precision would serve the rows better.</param>
/// <param name="IsRankDoubtful">See <see cref="Elimination.IsRankDoubtful"/>.</param>
internal readonly record struct ConstraintVerdict(string? Failure, bool NeedsMoreDigits, bool IsRankDoubtful)
{
    public void RequireMet() => Require.That(Failure is null, $"{Failure}");
}
