namespace Mvga.Questions.Extremes;

/// <summary>A point of the domain, and the objective there.</summary>
internal sealed record Candidate(double[] Point, double Value)
{
    /// <summary>The lower of the two. A value that is no number never wins.</summary>
    public static Candidate Better(Candidate best, Candidate other) => other.Value < best.Value ? other : best;
}
