using Mvga.Functions;

namespace Mvga;

// The ways into streaming and approximating a function.
public static partial class Pipeline
{
    /// <summary>
    /// The least-squares fit of all rows of some chunks, in memory that does not grow with their number.
    /// </summary>
    /// <param name="chunks">
    /// Enumerated three times, and again for each repair or refinement. Each time it must give the same rows, in any
    /// order and cut in any way.
    /// </param>
    /// <param name="degree">The total degree.</param>
    /// <param name="options">Progress is reported in rows, for each pass.</param>
    public static Approximant FitStream(IEnumerable<Problem> chunks, int degree, FitOptions? options = null) =>
        StreamPlan.Start(degree, options).Run(chunks);

    /// <summary>Like <see cref="FitStream(IEnumerable{Problem}, int, FitOptions?)"/>, in any space.</summary>
    public static Approximant FitStream(
        IEnumerable<Problem> chunks,
        PolynomialSpace space,
        FitOptions? options = null
    ) => StreamPlan.Start(space, options).Run(chunks);

    /// <summary>
    /// Approximates a function on a domain, raising the degree until fresh nodes are within a tolerance.
    /// </summary>
    /// <remarks>
    /// If that never happens, the best fit is returned with a <see cref="WarningKind.NotConverged"/> warning.
    /// </remarks>
    /// <param name="domain">Where the function is sampled.</param>
    /// <param name="function">Called on the calling thread, some thousands of times for each degree tried.</param>
    /// <param name="tolerance">The largest absolute error wanted.</param>
    /// <param name="maxDegree">Where to give up; by default 58 in two dimensions and 20 in three. Without it, a line is split into pieces.</param>
    /// <param name="options">For each fit.</param>
    public static Approximant Approximate(
        Domain domain,
        Func<double[], double> function,
        double tolerance,
        int? maxDegree = null,
        FitOptions? options = null
    ) => Adaptation.Approximate(domain, function, tolerance, maxDegree, options);
}
