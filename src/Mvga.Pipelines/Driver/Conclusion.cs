using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Stages.Solve;

namespace Mvga.Driver;

/// <summary>Judges a solution and its basis, and wraps them with their report.</summary>
internal static class Conclusion
{
    /// <summary>A solution of a problem on a basis of the orthogonalize stage.</summary>
    public static Approximant Of(Solution solution, JudgedBasis basis, Problem problem, FitOptions options)
    {
        double rounding = DataRounding.ErrorIn(solution, basis, problem.WithoutBounds(), options.Workers);
        List<FitWarning> warnings = BasisWarnings.Of(solution, basis.Basis, basis.Quality, rounding);
        var assessor = Assessor.Of(solution, problem, options.Workers);
        return Describing(Of(solution, basis.Quality, warnings, assessor, options), problem);
    }

    /// <summary>A solution whose basis has been judged already.</summary>
    public static Approximant Of(
        Solution solution,
        BasisQuality quality,
        List<FitWarning> warnings,
        Assessor assessor,
        FitOptions options
    )
    {
        ReportFacts report = Reporting.Of(solution);
        report = report with
        {
            OrthogonalityLoss = quality.Loss,
            Pending = assessor,
            Drift = quality.Drift.Size,
            Warnings = [.. warnings, .. report.Warnings],
        };
        return new Approximant(solution.Model, report, options.MaxThreads);
    }

    /// <summary>A model that was found in some other way. Its residuals on the problem are measured here.</summary>
    public static Approximant Of(Model model, Problem problem, FitOptions options) =>
        Of(Solution.Measured(model, problem, options.Workers), problem, options);

    /// <summary>A solution with no basis to judge.</summary>
    public static Approximant Of(Solution solution, Problem problem, FitOptions options)
    {
        ReportFacts report = Reporting.Of(solution) with { Pending = Assessor.Of(solution, problem, options.Workers) };
        return Describing(new Approximant(solution.Model, report, options.MaxThreads), problem);
    }

    /// <summary>
    /// Adds what the rows themselves tell: how the nodes are spread, and whether the values have weights.
    /// </summary>
    private static Approximant Describing(Approximant fit, Problem problem)
    {
        Condition[] values = [.. problem.Conditions.Where(rows => rows.IsValues() && !rows.IsExact && !rows.IsBound)];
        bool areValuesPlain = values.Length > 0 && Array.TrueForAll(values, rows => rows.Rows.Weights is null);
        ReportFacts facts = fit.Report.Facts;
        if (areValuesPlain && facts.IsWeighted)
        {
            fit = fit.With(facts with { IsWeighted = false });
        }

        return fit.Summarizing(problem);
    }
}
