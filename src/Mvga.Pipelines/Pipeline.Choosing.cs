using Mvga.Selection;

namespace Mvga;

// The ways into choosing a model.
public static partial class Pipeline
{
    /// <summary>The fit with the least error to expect of a new measurement, with no degree to choose.</summary>
    /// <remarks>
    /// It compares plain fits, a penalized fit of high degree and a fit of few terms, on linear and logarithmic scales.
    /// <see cref="FitReport.Method"/> says which won, and <see cref="FitReport.PredictionError"/> gives its error.
    /// If values and derivatives come with no weights, their weights are chosen too. All rows must be in memory.
    /// </remarks>
    public static Approximant Fit(Problem problem) => ModelChoice.Fit(problem, method: null, FitOptions.Default);

    /// <summary>Like <see cref="Fit(Problem)"/>, with options.</summary>
    public static Approximant Fit(Problem problem, FitOptions? options) =>
        ModelChoice.Fit(problem, method: null, options ?? FitOptions.Default);

    /// <summary>The best fit by one method, which chooses its own degree, penalty or terms.</summary>
    public static Approximant Fit(Problem problem, FitMethod method, FitOptions? options = null)
    {
        Require.That(Enum.IsDefined(method), $"There is no method {method}.");
        return ModelChoice.Fit(problem, method, options ?? FitOptions.Default);
    }

    /// <summary>The same choice among plain fits up to a total degree, with the leave-one-out error of each.</summary>
    public static DegreeChoice ChooseDegree(Problem problem, int maxDegree, FitOptions? options = null) =>
        DegreeChoice.Of(problem, maxDegree, options ?? FitOptions.Default);

    /// <summary>Like <see cref="ChooseDegree(Problem, int, FitOptions?)"/>, up to a degree that suits the data.</summary>
    /// <remarks>That has no more terms than there are distinct rows, and at most degree 100 and 700 terms.</remarks>
    public static DegreeChoice ChooseDegree(Problem problem, FitOptions? options = null) =>
        DegreeChoice.Of(problem, null, options ?? FitOptions.Default);
}
