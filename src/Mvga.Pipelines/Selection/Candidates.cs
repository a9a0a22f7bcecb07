using Mvga.Assessment;
using Mvga.Assessment.Swings;
using Mvga.Driver;
using Mvga.Stages.Solve;

namespace Mvga.Selection;

/// <summary>The finished fits among which a search chooses. Each is made once, when it is first asked for.</summary>
/// <param name="problem">The rows.</param>
/// <param name="basis">That of the highest degree.</param>
/// <param name="ranking">Knows which degrees have too many powers for the levels of a factor.</param>
/// <param name="options">Those of the search.</param>
internal sealed class Candidates(Problem problem, JudgedBasis basis, DegreeRanking ranking, FitOptions options)
{
    private readonly Dictionary<int, Approximant> _fits = [];
    private Survey? _survey;

    public Approximant At(int degree)
    {
        if (!_fits.TryGetValue(degree, out Approximant? fit))
        {
            fit = FitAt(degree);
            _fits[degree] = fit;
        }

        return fit;
    }

    /// <summary>The worst swing of one of the fits, or null if it has none.</summary>
    public Swing? SwingOf(Approximant fit, Scrutiny scrutiny)
    {
        if (fit.Space.Degree == 0)
        {
            return null;
        }

        var solution = Solution.Measured(fit.Model, problem, options.Workers);
        return Oscillation.Find(solution, SurveyOf(solution), problem, scrutiny, options.Workers);
    }

    /// <summary>One of the fits beside its data.</summary>
    public Comparison ComparisonOf(Approximant fit)
    {
        var solution = Solution.Measured(fit.Model, problem, options.Workers);
        return Comparison.Of(fit.Model, SurveyOf(solution), options.Workers);
    }

    private Approximant FitAt(int degree)
    {
        if (ranking.WithinLevels(degree) is { } trimmed)
        {
            return Fitting.Fit(problem, trimmed, options);
        }

        return degree == basis.Basis.Space.Degree
            ? Solving.Solve(basis, problem, options)
            : Fitting.Fit(problem, degree, options);
    }

    private Survey SurveyOf(Solution solution) =>
        _survey = _survey?.For(problem, solution) ?? Survey.Of(problem, basis.Quality.Probes.Cloud, solution);
}
