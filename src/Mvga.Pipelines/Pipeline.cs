using System.Collections.Immutable;
using Mvga.Driver;
using Mvga.Selection;
using Mvga.Stages.Enumerate;

namespace Mvga;

/// <summary>The ways into the five stages: enumerate → recurse → orthogonalize → solve → evaluate.</summary>
/// <remarks>
/// <c>Fit(problem, space)</c> is short for
/// <c>space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct).Solve(problem.Data)</c>.
/// They give the same polynomial. Its last bits can differ on hard problems, where Fit, which knows the data, may
/// accept a cheaper basis than one that has to serve any data.
/// </remarks>
public static partial class Pipeline
{
    /// <summary>The enumerate stage: the monomials of a space, in order.</summary>
    public static MonomialBasis Enumerate(this PolynomialSpace space) => Enumeration.Of(space);

    /// <summary>The recurse stage: the parent and the variable that give each monomial.</summary>
    public static Recurrence Recurse(this MonomialBasis basis) => new(basis);

    /// <summary>The polynomial of at most this total degree that meets the conditions best, by least squares.</summary>
    public static Approximant Fit(Problem problem, int degree, FitOptions? options = null) =>
        Fit(problem, PolynomialSpace.TotalDegree(problem.Dimension, degree), options);

    /// <summary>The polynomial of a space that meets the conditions best, by least squares.</summary>
    public static Approximant Fit(Problem problem, PolynomialSpace space, FitOptions? options = null) =>
        ScaledProblem.Fit(problem, options, (scaled, rest) => Fitting.Fit(scaled, space, rest));

    /// <summary>
    /// Fits several outputs at one total degree. Problems that differ only in their data share a basis.
    /// </summary>
    public static ImmutableArray<Approximant> FitEach(
        IEnumerable<Problem> problems,
        int degree,
        FitOptions? options = null
    ) => [.. SharedBases.FitEach(problems, rows => PolynomialSpace.TotalDegree(rows.Dimension, degree), options)];

    /// <summary>Fits several outputs in one space. Problems that differ only in their data share a basis.</summary>
    public static ImmutableArray<Approximant> FitEach(
        IEnumerable<Problem> problems,
        PolynomialSpace space,
        FitOptions? options = null
    ) => [.. SharedBases.FitEach(problems, _ => space, options)];
}
