namespace Mvga.Assessment.Swings;

/// <summary>How hard a fit is judged.</summary>
/// <param name="FarBeyond">A fit swings where it passes the range of the data by this part of their spread.</param>
/// <param name="FarOff">It also swings where it may err by this part.</param>
/// <param name="Fringe">How far beyond its outermost nodes the <see cref="Region"/> reaches.</param>
/// <param name="AllowsStrays">Whether it may ignore a datum, if it follows the others and keeps to their range.</param>
internal sealed record Scrutiny(double FarBeyond, double FarOff, double Fringe, bool AllowsStrays)
{
    /// <summary>Rounding errors that stay below this part of the spread never matter.</summary>
    public const double LeastRounding = 1e-6;

    /// <summary>The part of the spread up to which they may grow in a fit that has standard errors.</summary>
    public double HarmlessRounding { get; private init; } = 0.01;

    /// <summary>Whether to look for a peak or wave that the fit misses in a gap.</summary>
    public bool MindsShortcuts { get; private init; } = true;

    /// <summary>Whether to allow for a turn of the function, in a gap, that no datum hints at.</summary>
    public bool MindsTurns { get; private init; } = true;

    /// <summary>Whether to tell of a fit that is far from its data at a node, and not only between them.</summary>
    public bool MindsNodes { get; private init; } = true;

    /// <summary>
    /// Whether the residuals measure the fit's <see cref="Leeway"/>, as they do not with strays among them.
    /// </summary>
    public bool MindsLeeway { get; private init; } = !AllowsStrays;

    /// <summary>For a fit that should follow all of its data. The census of fits set the thresholds.</summary>
    public static Scrutiny Usual { get; } = new(FarBeyond: 0.8, FarOff: 0.92, Region.NarrowFringe, AllowsStrays: false);

    /// <summary>For a fit whose loss sets strays aside.</summary>
    public static Scrutiny AllowingStrays { get; } = Usual with { AllowsStrays = true, MindsLeeway = false };

    /// <summary>For a fit whose strays have a warning of their own, which explains why it misses other data.</summary>
    public static Scrutiny BesideOutliers { get; } = AllowingStrays with { MindsNodes = false, MindsShortcuts = false };

    /// <summary>For one degree among several. Passing it over costs less than a needless warning does.</summary>
    public static Scrutiny OfCandidate { get; } =
        new(FarBeyond: 0.55, FarOff: 0.7, Region.WideFringe, AllowsStrays: true)
        {
            MindsShortcuts = false,
            MindsTurns = false,
            HarmlessRounding = LeastRounding,
        };
}
