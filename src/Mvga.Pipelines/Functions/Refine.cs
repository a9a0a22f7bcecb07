namespace Mvga.Functions;

/// <summary>How far an approximation has come. Errors are in any one unit, usually the size of the function.</summary>
/// <param name="Size">The number of its basis functions.</param>
/// <param name="Error">The estimate.</param>
/// <param name="Target">The error that would do.</param>
/// <param name="Rounding">An error below this that stops falling has met rounding, and not a hard detail.</param>
internal sealed record Standing(double Size, double Error, double Target, double Rounding)
{
    /// <summary>
    /// Whether the error falls as it will go on to. Before a wave or a layer is resolved it stays level.
    /// </summary>
    public bool IsAsymptotic { get; init; }

    /// <summary>The work that it took: for a solve, a third of the rows times the square of the size.</summary>
    public double Work { get; init; }

    /// <summary>
    /// How far it misses its conditions, before any magnification. It tells the better of two approximations if the
    /// coarser could not see its own error. NaN if there is only the error to go by.
    /// </summary>
    public double Residual { get; init; } = double.NaN;
}

/// <summary>An approximation that knows its error, and how to make a better one.</summary>
internal interface IRefinable<T>
    where T : class, IRefinable<T>
{
    Standing Standing { get; }

    /// <summary>The next, with more functions or more pieces; null if there is none that can be afforded.</summary>
    T? Finer();
}

/// <summary>The one loop of functions, solutions and modes: solve, estimate, then grow or split.</summary>
internal static class Refine
{
    /// <summary>A solve with this many functions takes some seconds, and the time grows with the cube.</summary>
    public const int MostFunctions = 3200;

    /// <summary>All steps together may take this much work.</summary>
    public const double Budget = 2.0 * MostFunctions * MostFunctions * MostFunctions;

    /// <summary>
    /// An error or a residual above this may stay level until a wave or a layer is resolved, and then fall.
    /// </summary>
    public const double Unresolved = 1e-2;

    /// <summary>Up to this size, slow progress is no reason to stop.</summary>
    private const int Patience = 700;

    /// <summary>
    /// The best approximation up to the first that meets its target, or after which nothing is to gain.
    /// </summary>
    public static T From<T>(T first, double budget = Budget)
        where T : class, IRefinable<T>
    {
        T best = first;
        List<Standing> history = [];
        for (T? latest = first; latest is not null; latest = latest.Finer())
        {
            Standing now = latest.Standing;
            bool isMet = now.Error <= now.Target;
            if (
                isMet
                || now.Error <= best.Standing.Error
                || double.IsNaN(best.Standing.Error)
                || now.Residual < best.Standing.Residual / 2
            )
            {
                best = latest;
            }

            history.Add(now with { Error = best.Standing.Error });
            if (isMet || IsHopeless(history) || history.Sum(step => step.Work) >= budget)
            {
                break;
            }
        }

        return best;
    }

    /// <summary>
    /// The one estimate. The distance between two solutions is the error of the coarser, and that of the finer is less
    /// in the ratio of their misfits. It is no less than its own misfit, which is what its fresh residuals could cause.
    /// </summary>
    public static double Estimate(double distance, double misfit, double coarseMisfit) =>
        Math.Max(misfit, distance * (2 * misfit < coarseMisfit ? 2 * misfit / coarseMisfit : 1));

    /// <summary>Whether the error falls so slowly that larger sizes are not worth their time.</summary>
    private static bool IsHopeless(List<Standing> history)
    {
        Standing now = history[^1];
        if (history.FindLast(step => 2 * step.Size <= now.Size) is not { } before)
        {
            return false;
        }

        // Small spaces gain in fits and starts, so they are judged over a doubling. A costly one must gain at each
        // step.
        double gain = now.Error / before.Error;
        double lately = Math.Pow(
            now.Error / history[^2].Error,
            1 / Math.Log2(Math.Max(now.Size / history[^2].Size, 1))
        );
        double rate = now.Size > 2 * Patience ? Math.Max(gain, lately) : gain;

        // The hope is that each doubling to come gains twice the digits of the last.
        double hope = now.Error * Math.Pow(rate, 2 * Math.Log2(MostFunctions / now.Size));
        bool isSlow = rate > 0.05 && hope > now.Target && now.Size > Patience && now.IsAsymptotic;
        return isSlow || (now.Error <= now.Rounding && gain > 0.5);
    }
}
