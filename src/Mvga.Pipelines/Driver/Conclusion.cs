using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Assessment.Swings;
using Mvga.Stages.Solve;

namespace Mvga.Driver;

/// <summary>Judges a solution and its basis, and wraps them with their report.</summary>
internal static class Conclusion
{
    /// <summary>A solution of a problem on a basis of the orthogonalize stage.</summary>
    public static Approximant Of(
        Solution solution,
        JudgedBasis basis,
        Problem problem,
        Scrutiny scrutiny,
        FitOptions options
    )
    {
        Swing? swing = new Screening(basis.Quality.Probes, solution, problem, options.Workers).FindSwing(scrutiny);
        double rounding = DataRounding.ErrorIn(solution, basis, problem, options.Workers);
        return Of(
            solution,
            basis.Quality,
            FitWarnings.Of(solution, basis.Basis, basis.Quality, swing, rounding),
            options
        );
    }

    /// <summary>A solution that has been judged already.</summary>
    public static Approximant Of(Solution solution, BasisQuality quality, List<FitWarning> warnings, FitOptions options)
    {
        ReportFacts report = Reporting.Of(solution);
        report = report with
        {
            OrthogonalityLoss = quality.Loss,
            Drift = quality.Drift.Size,
            Warnings = [.. warnings, .. report.Warnings],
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
