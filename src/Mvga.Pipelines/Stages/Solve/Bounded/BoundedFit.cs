using Mvga.Numerics;

namespace Mvga.Stages.Solve.Bounded;

/// <summary>A fit that was brought within the exact rows and the bounds of its problem.</summary>
/// <param name="Coefficients">Of the members.</param>
/// <param name="Constraints">The exact rows, with the directions that they fix.</param>
/// <param name="Outcomes">One for each bound.</param>
/// <param name="Conflict">See <see cref="FeasibleSet.Conflict"/>.</param>
internal sealed record BoundedFit(
    Block Coefficients,
    Constraints Constraints,
    BoundOutcome[] Outcomes,
    string? Conflict
)
{
    /// <summary>The largest <see cref="BoundOutcome.Breach"/> at which a bound holds.</summary>
    private const double Tolerable = 1e-6;

    /// <summary>At how many places a bound holds with equality; 0 just if the bounds changed nothing.</summary>
    public required int ActiveBounds { get; init; }

    /// <summary>Whether all bounds are known to hold.</summary>
    public bool MeetsBounds => Conflict is null && Outcomes.All(outcome => outcome.Breach <= Tolerable);

    /// <summary>The c + S z of least ‖z‖ that meets the exact rows and the bounds, wherever c came from.</summary>
    /// <param name="freedom">S.</param>
    /// <param name="start">c, in the precision of the family.</param>
    /// <param name="problem">With its exact rows and bounds.</param>
    /// <param name="scale">The unit of the coefficients.</param>
    /// <param name="options">For threads and cancellation.</param>
    public static BoundedFit Nearest(Freedom freedom, Block start, Problem problem, double scale, FitOptions options)
    {
        var feasible = new FeasibleSet(freedom, problem, scale, options);
        Block exact = start.Keep();

        // The second pass removes the rounding of the first.
        feasible.Constraints.Restore(exact);
        feasible.Constraints.Restore(exact);
        return feasible.Measure(feasible.Minimize(exact, _ => feasible.Nearest(exact)));
    }

    /// <summary>The sums of all conditions, with the violations of each bound in its place.</summary>
    public ConditionSums[] WithViolations(ConditionSums[] conditions) =>
        [.. conditions.Select((sums, i) => Array.Find(Outcomes, bound => bound.Index == i)?.Violations ?? sums)];
}
