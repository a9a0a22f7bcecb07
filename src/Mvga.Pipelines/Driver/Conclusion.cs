using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Bases;
using Mvga.Persistence;
using Mvga.Stages.Solve;

namespace Mvga.Driver;

/// <summary>Judges a solution and its basis, and wraps them with their report.</summary>
/// <remarks>What only a reader needs waits until it is read, if the rows are few enough to be kept so long.</remarks>
internal static class Conclusion
{
    /// <summary>A solution of a problem on a basis of the orthogonalize stage.</summary>
    public static Approximant Of(Solution solution, JudgedBasis judged, Problem problem, FitOptions options)
    {
        double rounding = DataRounding.ErrorIn(solution, judged, problem.WithoutBounds(), options.Workers);
        (Basis basis, BasisQuality quality) = (judged.Basis, judged.Quality);
        return Of(solution, () => FactsOf(solution, basis, quality, rounding), problem, options);
    }

    /// <summary>A model that was found in some other way. Its residuals on the problem are measured here.</summary>
    public static Approximant Of(Model model, Problem problem, FitOptions options) =>
        Of(Solution.Measured(model, problem, options.Workers), problem, options);

    /// <summary>A solution with no basis to judge.</summary>
    public static Approximant Of(Solution solution, Problem problem, FitOptions options) =>
        Of(solution, () => Reporting.Of(solution), problem, options);

    /// <summary>What a solution and its basis tell, given the rounding of <see cref="DataRounding"/>.</summary>
    public static ReportFacts FactsOf(Solution solution, Basis basis, BasisQuality quality, double rounding)
    {
        ReportFacts facts = Reporting.Of(solution);
        return facts with
        {
            OrthogonalityLoss = quality.Loss,
            Drift = quality.Drift.Size,
            Warnings = [.. BasisWarnings.Of(solution, basis, quality, rounding), .. facts.Warnings],
        };
    }

    /// <summary>Adds what the rows themselves tell: the assessment, the spread of the nodes, and any weights.</summary>
    private static Approximant Of(Solution solution, Func<ReportFacts> ofSolution, Problem problem, FitOptions options)
    {
        var assessor = Assessor.Of(solution, problem, options.Workers);
        ReportFacts Facts()
        {
            ReportFacts facts = ofSolution();
            return facts with { Pending = assessor, IsWeighted = facts.IsWeighted && !HasPlainValues(problem) };
        }

        bool canWait = Excerpt.CanWait(problem);
        var contents = new SavedModel(solution.Model, canWait ? new FitReport(Facts) : new FitReport(Facts()))
        {
            NodeSummary = canWait ? new(() => NodeSummary.Of(problem)) : new(NodeSummary.Of(problem)),
        };
        return new Approximant(contents, options.MaxThreads);
    }

    private static bool HasPlainValues(Problem problem)
    {
        Condition[] values = [.. problem.Conditions.Where(rows => rows.IsValues() && !rows.IsExact && !rows.IsBound)];
        return values.Length > 0 && Array.TrueForAll(values, rows => rows.Rows.Weights is null);
    }
}
