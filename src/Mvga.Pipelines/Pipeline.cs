using System.Collections.Immutable;

namespace Mvga;

/// <summary>The ways into the five stages: enumerate → recurse → orthogonalize → solve → evaluate.</summary>
/// <remarks>
/// <c>Fit(problem, space)</c> is short for <c>space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct).Solve(problem.Data)</c>.
/// They give the same bits unless the basis drifts: knowing the data, Fit turns to extended precision only if the drift would show.
/// </remarks>
public static class Pipeline
{
    /// <summary>The enumerate stage: the monomials of a space, in order.</summary>
    public static MonomialBasis Enumerate(this PolynomialSpace space) => Enumeration.Of(space);

    /// <summary>The recurse stage: the parent and the variable that give each monomial.</summary>
    public static Recurrence Recurse(this MonomialBasis basis) => new(basis);

    /// <summary>The polynomial of at most this total degree that meets the conditions best in the least-squares sense.</summary>
    public static Approximant Fit(Problem problem, int degree, FitOptions? options = null) =>
        Fit(problem, PolynomialSpace.TotalDegree(problem.Dimension, degree), options);

    /// <summary>The polynomial of a space that meets the conditions best in the least-squares sense.</summary>
    public static Approximant Fit(Problem problem, PolynomialSpace space, FitOptions? options = null)
    {
        options ??= FitOptions.Default;
        var solver = new Solver(problem, options);
        var basis = OrthonormalBasis.Of(
            space.Enumerate().Recurse(),
            problem.InnerProduct,
            options,
            willBeReused: false,
            solver
        );
        Approximant result = solver.Solve(basis.Audited, basis.Factors);
        basis.Audited.Stacks.Release();
        return result;
    }

    /// <summary>The least-squares fit of all rows of some chunks, in memory that does not grow with their number.</summary>
    /// <param name="chunks">Enumerated three times, and again for each repair or refinement. Each time it must give the same rows, in any order and cut in any way.</param>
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

    /// <summary>Fits several outputs of at most this total degree. Problems that differ only in their data share one basis.</summary>
    public static ImmutableArray<Approximant> FitEach(
        IEnumerable<Problem> problems,
        int degree,
        FitOptions? options = null
    ) => FitEach(problems, problem => PolynomialSpace.TotalDegree(problem.Dimension, degree), options);

    /// <summary>Fits several outputs in one space. Problems that differ only in their data share one basis.</summary>
    public static ImmutableArray<Approximant> FitEach(
        IEnumerable<Problem> problems,
        PolynomialSpace space,
        FitOptions? options = null
    ) => FitEach(problems, _ => space, options);

    /// <summary>Finds the leave-one-out error at every total degree up to a maximum, from one basis, and fits at the best.</summary>
    /// <remarks>One row is left out at a time, so a value is predicted with the help of any derivatives given at the same node.</remarks>
    public static DegreeChoice ChooseDegree(Problem problem, int maxDegree, FitOptions? options = null) =>
        DegreeChoice.Of(problem, maxDegree, options ?? FitOptions.Default);

    /// <summary>Approximates a function on a domain, choosing the nodes and raising the degree until the error at fresh nodes is safely within a tolerance.</summary>
    /// <remarks>If that never happens, the best fit is returned with a <see cref="WarningKind.NotConverged"/> warning.</remarks>
    /// <param name="domain">Where the function is sampled.</param>
    /// <param name="function">Called on the calling thread, some thousands of times for each degree tried.</param>
    /// <param name="tolerance">The largest absolute error wanted.</param>
    /// <param name="maxDegree">Where to give up; by default 1,000 in one dimension, 58 in two and 20 in three.</param>
    /// <param name="options">For each fit.</param>
    public static Approximant Approximate(
        Domain domain,
        Func<double[], double> function,
        double tolerance,
        int? maxDegree = null,
        FitOptions? options = null
    ) => Adaptation.Approximate(domain, function, tolerance, maxDegree, options);

    internal static OrthonormalBasis Orthogonalize(
        Problem problem,
        PolynomialSpace space,
        FitOptions? options,
        bool willBeReused
    ) =>
        OrthonormalBasis.Of(
            space.Enumerate().Recurse(),
            problem.InnerProduct,
            options ?? FitOptions.Default,
            willBeReused
        );

    private static ImmutableArray<Approximant> FitEach(
        IEnumerable<Problem> problems,
        Func<Problem, PolynomialSpace> spaceOf,
        FitOptions? options
    )
    {
        ArgumentNullException.ThrowIfNull(problems);
        Problem[] all = [.. problems];
        var fits = new Approximant[all.Length];
        foreach (
            IGrouping<InnerProduct, int> alike in Enumerable
                .Range(0, all.Length)
                .GroupBy(index => all[index].InnerProduct)
        )
        {
            Problem first = all[alike.First()];
            OrthonormalBasis basis = Orthogonalize(first, spaceOf(first), options, willBeReused: false);
            foreach (int index in alike)
            {
                fits[index] = basis.Solve(all[index].Data, options);
            }
        }

        return [.. fits];
    }
}
