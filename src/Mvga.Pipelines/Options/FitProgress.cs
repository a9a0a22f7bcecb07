namespace Mvga;

/// <summary>How far a fit has come. A stage may start again when the fit changes its plan.</summary>
/// <param name="Stage">What is being done, in a word or two, such as "orthogonalize" or "pass 2".</param>
/// <param name="Done">The basis polynomials, rows or steps finished in this stage.</param>
/// <param name="Total">The number that the stage will reach, or 0 while that is unknown.</param>
public readonly record struct FitProgress(string Stage, long Done, long Total)
{
    /// <summary>The stage and the counts, such as "pass 2: 50,000 of 80,000".</summary>
    public override string ToString() =>
        Total > 0
            ? FormattableString.Invariant($"{Stage}: {Done:N0} of {Total:N0}")
            : FormattableString.Invariant($"{Stage}: {Done:N0}");
}
