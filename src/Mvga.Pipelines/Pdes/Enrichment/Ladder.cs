using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>Ever larger trial spaces, as far as time and memory allow.</summary>
internal static class Ladder
{
    /// <summary>A solve with this many functions takes some seconds, and the time grows with the cube.</summary>
    public const int MostFunctions = 3200;

    /// <summary>
    /// On a line the functions are few, but a higher degree than this gains nothing in double precision.
    /// </summary>
    private const int HighestLevel = 1000;

    /// <summary>
    /// A matrix has up to about this many rows for each column, and its triangular factors count as well.
    /// </summary>
    private const int RowsPerFunction = 7;

    /// <summary>Harmonic polynomials are few too, and what those of twice this degree miss, none will find.</summary>
    private const int HighestHarmonicLevel = 120;

    /// <summary>The level at which to start, which has some tens of polynomials.</summary>
    public static int FirstLevel(PdeFeatures features) =>
        Math.Max(features.Dimension <= 2 ? 8 : 9 - features.Dimension, features.Equation.Order + 1);

    /// <summary>Whether harmonic functions and a few polynomials can solve the equation.</summary>
    public static bool AllowsHarmonic(PdeFeatures features) => features.HasSingularTerms && features.Equation.IsPoisson;

    /// <summary>The spaces from the first level on. There are two at least, so that one can check the other.</summary>
    public static IEnumerable<TrialSpace> Of(PdeFeatures features, bool isHarmonic)
    {
        TrialSpace At(int level) => new(features, Resolution.At(level, features.Equation, isHarmonic));

        int level = FirstLevel(features);
        while (level > 1 && !IsAffordable(At(Next(level, features.Dimension))))
        {
            level--;
        }

        for (int rung = 0; level <= (isHarmonic ? HighestHarmonicLevel : HighestLevel); rung++)
        {
            TrialSpace space = At(level);
            if (rung >= 2 && !IsAffordable(space))
            {
                yield break;
            }

            yield return space;
            level = Next(level, features.Dimension);
        }
    }

    /// <summary>The next space, for one whose level and degree may differ.</summary>
    public static TrialSpace Above(TrialSpace space)
    {
        int dimension = space.Features.Dimension;
        Resolution finer = space.Resolution with { Level = Next(space.Resolution.Level, dimension) };
        if (finer.Degree is > 2 and int degree)
        {
            finer = finer with { Degree = Next(degree, dimension) };
        }

        return new TrialSpace(space.Features, finer);
    }

    public static bool IsAffordable(TrialSpace space) =>
        space.Size <= MostFunctions && Require.Fits(RowsPerFunction * space.Size * space.Size);

    /// <summary>The next level has about half as many functions again.</summary>
    /// <remarks>
    /// It is higher by two where that is affordable, since a symmetric solution gains only at every other degree.
    /// </remarks>
    private static int Next(int level, int dimension)
    {
        const double Growth = 1.5;
        int leastStep = level > 2 ? 2 : 1;
        return Math.Max(level + leastStep, (int)Math.Round(level * Math.Pow(Growth, 1.0 / dimension)) + 1);
    }
}
