using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Diagnostics;
using Mvga.Stages.Solve;

namespace Mvga.Workflows.Streaming;

/// <summary>The last pass: the residuals of a solution. It is made again if they show that the solution can still be refined.</summary>
internal sealed record ResidualPass(
    Basis Basis,
    BasisQuality Quality,
    Constraints Constraints,
    Refinement Refined,
    double Scale,
    FitWarning? Doubt
) : Pass
{
    /// <summary>The fraction of the data's norm below which a correction is not worth reading all rows again.</summary>
    private const double Tolerance = 2e-14;

    public override IEnumerable<double> Fingerprint => Refined.Coefficients.Array;

    public override Totals Add(Totals totals, Batch batch, FitOptions options)
    {
        var values = MemberValues.On(batch.Problem.InnerProduct, Basis.Family);
        var data = new RightHandSide(batch.Problem.Conditions, Scale);
        var residuals = Residuals.Of(values, data, Refined.Coefficients, options.Workers);
        return totals.Merge(
            new Totals(totals.PlanId) { Gradient = residuals.Gradient, Sums = [.. batch.Keys.Zip(residuals.Sums)] }
        );
    }

    public override (Pass? Next, Approximant? Fit) Conclude(Totals totals, FitOptions options)
    {
        if (
            Refined.Next(Basis, Constraints, totals.Gradient, Constraints.Rows.IsEmpty ? Tolerance : Tolerance / 20) is
            { } better
        )
        {
            return (this with { Refined = better }, null);
        }

        ConditionSums[] conditions =
        [
            .. totals.Sums.Select(entry => new ConditionSums(entry.Key.Name, entry.Key.IsExact, entry.Sums)),
        ];
        Approximant fit = Conclusion.Of(
            Solution.Of(Basis, Constraints, Refined, Scale, conditions),
            Basis,
            Quality,
            options
        );
        return (null, Doubt is null ? fit : fit.And(Doubt));
    }
}
