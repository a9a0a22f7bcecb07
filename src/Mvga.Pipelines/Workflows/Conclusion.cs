using Mvga.Bases;
using Mvga.Diagnostics;
using Mvga.Diagnostics.Reports;
using Mvga.Stages.Solve;

namespace Mvga.Workflows;

/// <summary>The end of every fit: judge the solution, and wrap it with its report.</summary>
internal static class Conclusion
{
    /// <summary>A solution on a basis of the orthogonalize stage.</summary>
    public static Approximant Of(Solution solution, Basis basis, BasisQuality quality, FitOptions options)
    {
        IEnumerable<FitWarning> warnings = BasisWarnings.Of(basis, quality, quality.Drift.Harms(solution));
        ReportFacts report = Reporting.Of(solution) with
        {
            OrthogonalityLoss = quality.Loss,
            Drift = quality.Drift.Size,
            Warnings = [.. warnings],
        };
        return new Approximant(solution.Model, report, options.MaxThreads);
    }

    /// <summary>A model that was found in some other way. Its residuals on the problem are measured here.</summary>
    public static Approximant Of(Model model, Problem problem, FitOptions options)
    {
        var solution = Solution.Measured(model, problem, options.Workers);
        return new Approximant(solution.Model, Reporting.Of(solution), options.MaxThreads);
    }
}
