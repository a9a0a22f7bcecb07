using Mvga.Choosing;

namespace Mvga;

public static partial class Pipeline
{
    /// <summary>The fit that predicts best at nodes left out, with no degree to choose.</summary>
    /// <remarks>
    /// It compares a plain fit, a penalized fit of high degree and a fit of few terms, on a sample if the rows are
    /// many.
    /// <see cref="FitReport.Method"/> says which won, and <see cref="FitReport.PredictionError"/> gives its error.
    /// If values and derivatives come with no weights, their weights are chosen too. All rows must be in memory.
    /// </remarks>
    public static Approximant Fit(Problem problem) => ModelChoice.Fit(problem, method: null, FitOptions.Default);

    /// <summary>Like <see cref="Fit(Problem)"/>, with options. A loss or a bound restricts it to plain fits.</summary>
    public static Approximant Fit(Problem problem, FitOptions? options) =>
        ModelChoice.Fit(problem, method: null, options ?? FitOptions.Default);

    /// <summary>The best fit by one method, which chooses its own degree, penalty or terms.</summary>
    public static Approximant Fit(Problem problem, FitMethod method, FitOptions? options = null)
    {
        Require.That(Enum.IsDefined(method), $"There is no method {method}.");
        return ModelChoice.Fit(problem, method, options ?? FitOptions.Default);
    }
}
