using Mvga.Functions;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>Which functions all unknowns get. <see cref="Refine"/> goes from one plan to the next.</summary>
/// <param name="Level">Sets the number of terms of every kind.</param>
internal sealed record Plan(int Level)
{
    /// <summary>Harmonic polynomials are few, but what those of twice this degree miss, none will find.</summary>
    public const int HighestLevel = 120;

    /// <summary>The degree of the polynomials, if it is not the level.</summary>
    public int? Degree { get; init; }

    /// <summary>Whether an unknown of Poisson's equation gets harmonic terms, and few others.</summary>
    public bool IsHarmonic { get; init; }

    /// <summary>Whether holes and corners go without their terms.</summary>
    public bool IsPlain { get; init; }

    /// <summary>The corners of unknown exponents that were found to need poles.</summary>
    public Corner[] Awake { get; init; } = [];

    /// <summary>The level at which they got them.</summary>
    public int WokeAt { get; init; }

    /// <summary>On a line, this is all that counts.</summary>
    public Mesh? Mesh { get; init; }

    /// <summary>The level at which to start, which has some tens of polynomials.</summary>
    public static int FirstLevel(Analysis analysis) =>
        Math.Max(
            analysis.Dimension == 1 ? 16 : 8 - (analysis.Dimension > 2 ? analysis.Dimension - 1 : 0),
            analysis.Regions.Max(region => region.Order) + 1
        );

    /// <summary>The plan with half as many functions again.</summary>
    /// <remarks>It is higher by two at least, since a symmetric solution gains only at every other degree.</remarks>
    public Plan Next(int dimension)
    {
        const double Growth = 1.5;
        int Above(int level) =>
            Math.Max(level + (level > 2 ? 2 : 1), (int)Math.Round(level * Math.Pow(Growth, 1.0 / dimension)) + 1);
        return this with { Level = Above(Level), Degree = Degree is { } degree ? Above(degree) : null };
    }

    /// <summary>
    /// The plan, with as few terms less as make it pass a test. Features lose theirs before polynomials do.
    /// </summary>
    public Plan LoweredUntil(Func<Plan, bool> isAffordable)
    {
        IEnumerable<int> DownFrom(int level) => Enumerable.Range(1, level).Reverse();
        int degree = Degree ?? Level;
        IEnumerable<Plan> plans = DownFrom(Level)
            .Select(level => this with { Level = level })
            .Concat(DownFrom(degree).Select(lower => new Plan(lower) { IsPlain = true }));
        return Mesh is null ? plans.FirstOrDefault(isAffordable) ?? new Plan(1) { IsPlain = true } : this;
    }
}
