using Mvga.Assessment.Swings;

namespace Mvga.Reviews;

/// <summary>
/// The last checks of a fit that a user asked for. The trial fits of other workflows go without them.
/// </summary>
internal static class FinalReview
{
    private const string HeavierPenalty = "Lower the degree, give the smoothing rows more weight, or add nodes there.";

    /// <summary>The fit, with a warning if it has none and its rows give cause for one.</summary>
    public static Approximant Of(Approximant fit, Problem problem, FitOptions? options)
    {
        options ??= FitOptions.Default;

        // A loss may rightly set a value aside, and a bound may rightly break an equation.
        if (!fit.Report.Warnings.IsEmpty || options.Loss != Loss.Squares || problem.HasBounds)
        {
            return fit;
        }

        // The search for a swing trusted the fit at the nodes of the penalty, as it would those of an equation.
        if (Equations.SmoothedValues(problem) is { } values)
        {
            Swing? swing = Oscillation.Find(fit.Model, values, options.Workers);
            return swing is { Kind: SwingKind.BetweenNodes } ? fit.And(swing.ToWarning(HeavierPenalty)) : fit;
        }

        if (!Equations.Dominate(problem))
        {
            return SlopeSpike.WithWarning(fit, problem);
        }

        return new EquationCheck(fit, problem).Doubt(options) is { } doubt ? fit.And(doubt) : fit;
    }
}
