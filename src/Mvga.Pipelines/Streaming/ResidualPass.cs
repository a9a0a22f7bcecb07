using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Driver;
using Mvga.Numerics;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Streaming;

/// <summary>
/// The last pass: the residuals of a solution. It is repeated while they show that refining would gain.
/// </summary>
internal sealed record ResidualPass : Pass
{
    /// <summary>The fraction of the data's norm below which a correction is not worth reading all rows again.</summary>
    private const double Tolerance = 2e-14;

    /// <summary>Exact rows must hold to their last digits, so they are worth a smaller correction.</summary>
    private const double ToleranceWithConstraints = Tolerance / 20;

    /// <summary>Orthonormal on all rows.</summary>
    public required Basis Basis { get; init; }

    public required BasisQuality Quality { get; init; }

    public required Constraints Constraints { get; init; }

    /// <summary>The solution so far.</summary>
    public required Refinement Refined { get; init; }

    /// <summary>See <see cref="RightHandSide.Scale"/>.</summary>
    public required double Scale { get; init; }

    /// <summary>Whether the largest deviation at a node is still in doubt, so that this pass must measure it.</summary>
    public required bool MeasuresDeviation { get; init; }

    /// <summary>A warning about the basis, or null.</summary>
    public required FitWarning? Doubt { get; init; }

    public override IEnumerable<double> Fingerprint => Refined.Coefficients.Array;

    /// <summary>See <see cref="Support.LargestDeviation"/>.</summary>
    public static double LargestDeviationOn(MemberValues values, Block factor, Workers workers)
    {
        var leverages = new Leverages(values, Basis.SilentIn(factor));
        workers.For(values.Layout.TileCount, values.Work, tile => leverages.Measure(tile, values[tile]));
        return Deviations.Largest(values, factor, leverages, workers).Max();
    }

    public override Totals Add(Totals totals, Batch batch, FitOptions options)
    {
        var values = MemberValues.On(batch.Problem.InnerProduct, Basis.Family);
        var data = new RightHandSide(batch.Problem.Conditions, Scale);
        var residuals = Residuals.OfEachRow(values, data, Refined.Coefficients, options.Workers);
        var ofBatch = new Totals(totals.PlanId)
        {
            Gradient = residuals.Gradient,
            Sums = [.. batch.Keys.Zip(residuals.Sums, (key, sums) => new KeyedSums(key, sums))],
            Excerpts = Excerpt.Of(batch.Problem, residuals.Rows!),
            LargestDeviation = MeasuresDeviation ? LargestDeviationOn(values, Basis.Factor, options.Workers) : 0,
        };
        return totals.Merge(ofBatch);
    }

    public override Outcome Conclude(Totals totals, FitOptions options)
    {
        double deviation = Math.Max(Basis.Support.LargestDeviation, totals.LargestDeviation);
        Basis basis = Basis with { Support = Basis.Support with { LargestDeviation = deviation } };
        double tolerance = Constraints.Rows.IsEmpty ? Tolerance : ToleranceWithConstraints;
        if (Refined.Next(basis, Constraints, totals.Gradient, tolerance) is { } better)
        {
            return new Outcome(this with { Basis = basis, Refined = better, MeasuresDeviation = false }, null);
        }

        ConditionSums[] conditions = Array.ConvertAll(totals.Sums, entry => new ConditionSums(
            entry.Key.Name,
            entry.Key.IsExact,
            entry.Sums
        ));
        var solution = Solution.Of(basis, Constraints, Refined, Scale, conditions);

        List<FitWarning> warnings = BasisWarnings.Of(solution, basis, Quality, rounding: 0);

        var assessor = Assessor.Of(solution.Model, totals.Excerpts) with { HasRowNumbers = false };
        Approximant fit = Conclusion.Of(solution, Quality, warnings, assessor, options);
        return new Outcome(null, Doubt is null ? fit : fit.And(Doubt));
    }
}
