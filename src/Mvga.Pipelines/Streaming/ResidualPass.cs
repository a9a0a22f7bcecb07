using Mvga.Assessment;
using Mvga.Assessment.Reports;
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

    /// <summary>The pass that made the basis orthonormal on all rows.</summary>
    public required GramPass Source { get; init; }

    /// <summary>The solution so far.</summary>
    public required Refinement Refined { get; init; }

    /// <summary>Whether the largest deviation at a node is still in doubt, so that this pass must measure it.</summary>
    public required bool MeasuresDeviation { get; init; }

    /// <summary>A warning about the basis, or null.</summary>
    public required FitWarning? Doubt { get; init; }

    public override IEnumerable<double> Fingerprint => Refined.Coefficients.Array;

    private Basis Basis => Refined.Basis;

    /// <summary>See <see cref="Support.LargestDeviation"/>.</summary>
    public static double LargestDeviationOn(MemberValues values, Block factor, Workers workers)
    {
        var leverages = new Leverages(values, Basis.SilentIn(factor));
        workers.For(values.Layout.TileCount, values.Work, tile => leverages.Measure(tile, values[tile]));
        return Deviations.Largest(values, factor, leverages, workers).Max();
    }

    public override Totals Add(Totals totals, Batch batch, FitOptions options)
    {
        (Problem problem, RightHandSide data) = Source.Survey.Prepare(batch);
        var values = MemberValues.On(problem.InnerProduct, Basis.Family);
        var residuals = Residuals.Of(values, data, Refined.Coefficients, options.Workers);
        var ofBatch = new Totals(totals.PlanId)
        {
            Gradient = residuals.Gradient,
            Sums = [.. batch.Keys.Zip(residuals.Sums, (key, sums) => new KeyedSums(key, sums))],
            Excerpts = Excerpt.Of(problem, residuals.Rows),
            LargestDeviation = MeasuresDeviation ? LargestDeviationOn(values, Basis.Factor, options.Workers) : 0,
        };
        return totals.Merge(ofBatch);
    }

    public override Outcome Conclude(Totals totals, FitOptions options)
    {
        double deviation = Math.Max(Basis.Support.LargestDeviation, totals.LargestDeviation);
        Basis basis = Basis with { Support = Basis.Support with { LargestDeviation = deviation } };
        Refinement refined = Refined with { Basis = basis };
        Refinement better = refined.Next(
            totals.Gradient,
            refined.Constraints is null ? Tolerance : ToleranceWithConstraints
        );
        if (!ReferenceEquals(better, refined))
        {
            return new Outcome(this with { Refined = better, MeasuresDeviation = false }, null);
        }

        ConditionSums[] conditions = Array.ConvertAll(totals.Sums, entry => new ConditionSums(
            entry.Key.Name,
            entry.Key.IsExact,
            entry.Sums
        ));
        Solution solution = refined.Conclude(Source.Survey.Exact.Scale, conditions);
        if (Fitting.WantsMoreDigits(solution, options))
        {
            FitOptions extended = options.WithPrecision(Precision.Extended);
            return new Outcome(GramPass.On(basis.Space, Source.Sample, Source.Survey, extended), null);
        }

        solution.Verdict.RequireMet();

        var assessor = Assessor.Of(solution.Model, totals.Excerpts) with { HasRowNumbers = false };
        ReportFacts facts = Conclusion.FactsOf(solution, basis, Source.Quality, rounding: 0);
        var fit = new Approximant(solution.Model, facts with { Pending = assessor }, options.MaxThreads);
        return new Outcome(null, Doubt is null ? fit : fit.And(Doubt));
    }
}
