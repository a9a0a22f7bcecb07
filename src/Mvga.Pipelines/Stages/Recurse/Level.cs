namespace Mvga.Stages.Recurse;

/// <summary>Consecutive terms that can be orthogonalized together, since all their parents come before them.</summary>
/// <remarks>
/// In graded order a level is a whole degree. In a per-axis space it is all terms with one power of the outermost
/// variable so far. The constant is level 0.
/// </remarks>
/// <param name="FirstTerm">The position of its first term.</param>
/// <param name="Size">The number of its terms.</param>
/// <param name="FirstParentLevel">The level of the earliest parent. Every member from there on is a parent.</param>
/// <param name="FirstAxis">The first of the variables that multiply the parents.</param>
/// <param name="LastAxis">The last of them.</param>
/// <param name="HasThreeTerms">
/// Whether, under an inner product of values alone, this and all later levels obey a three-term recurrence: their
/// candidates are already orthogonal to all but the two levels before them.
/// </param>
internal readonly record struct Level(
    int FirstTerm,
    int Size,
    int FirstParentLevel,
    int FirstAxis,
    int LastAxis,
    bool HasThreeTerms
)
{
    /// <summary>The number of terms up to and including this level.</summary>
    public int End => FirstTerm + Size;
}
