using Mvga.Numerics;

namespace Mvga;

/// <summary>The last pass: the residuals of a solution. It is made again if they show that the solution can still be refined.</summary>
internal sealed record ResidualPass(
    Basis Basis,
    Findings Findings,
    Constraints Constraints,
    Refinement Solution,
    double Scale,
    FitWarning? Doubt
) : Pass
{
    /// <summary>The fraction of the data's norm below which a correction is not worth reading all rows again.</summary>
    private const double Tolerance = 2e-14;

    public override IEnumerable<double> Fingerprint => Solution.Coefficients.Array;

    public static Totals TotalsOf(ulong planId, Batch batch, Sweep sweep) =>
        new(planId) { Gradient = sweep.Gradient, Tallies = [.. batch.Keys.Zip(sweep.Tallies)] };

    public static Sweep SweepOf(Totals totals) =>
        new(totals.Gradient, Array.ConvertAll(totals.Tallies, entry => entry.Tally));

    public override Totals Add(Totals totals, Batch batch, FitOptions options)
    {
        var stacks = new MemberStacks(RowLayout.Of(batch.Problem.InnerProduct.Blocks, Basis.Recipe.Size), Basis.Recipe);
        return totals.Merge(
            TotalsOf(
                totals.PlanId,
                batch,
                Sweep.Of(
                    stacks,
                    new RightHandSide(batch.Problem.Conditions, Scale),
                    Solution.Coefficients,
                    options.Workers
                )
            )
        );
    }

    public override (Pass? Next, Approximant? Fit) Conclude(Totals totals, FitOptions options)
    {
        if (
            Solution.Next(Basis, Constraints, SweepOf(totals), Constraints.Rows.IsEmpty ? Tolerance : Tolerance / 20) is
            { } better
        )
        {
            return (this with { Solution = better }, null);
        }

        Approximant fit = Solver.Conclude(
            Basis,
            Findings,
            Constraints,
            Solution,
            Scale,
            [.. totals.Tallies.Select(entry => (entry.Key.Name, entry.Key.IsExact, entry.Tally))],
            options.MaxThreads
        );
        return (null, Doubt is null ? fit : fit.And(Doubt));
    }
}
