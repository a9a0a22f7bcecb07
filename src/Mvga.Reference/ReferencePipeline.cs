using System.Collections.Immutable;

namespace Mvga;

/// <summary>
/// The method of Zhang, Zhang, Yang and Wu as their paper states it, over any kind of number: enumerate → recurse →
/// orthogonalize → solve → evaluate. It is plain and slow, and shares no arithmetic with Mvga.Pipelines.
/// </summary>
/// <remarks>Single letters are the paper's symbols. docs/method.md lists the departures from its text.</remarks>
public static class ReferencePipeline
{
    /// <summary>The least-squares polynomial of a space for a problem, which may have exact rows but no bounds.</summary>
    public static ReferenceFit<T> Fit<T>(NumberKind<T> numbers, Problem problem, PolynomialSpace space) =>
        Orthogonalize(Recurse(Enumerate(space)), ReferenceRows.Of(numbers, problem.InnerProduct)).Solve(problem.Data);

    /// <summary>Vandermonde with Arnoldi: the least-squares polynomial in one real or complex variable.</summary>
    public static ReferenceFit<T> Fit<T>(NumberKind<T> numbers, T[] nodes, T[] values, int degree)
    {
        ImmutableArray<ReferenceStep> steps = Recurse(Enumerate(PolynomialSpace.TotalDegree(1, degree)));
        return Orthogonalize(steps, ReferenceRows.Values(numbers, nodes)).Solve(values);
    }

    /// <summary>Section 2: the monomials φᵢ, by degree, and then with the larger leading exponents first.</summary>
    /// <remarks>A per-axis space has axis 0 running fastest, for in graded order the lemma would fail there.</remarks>
    public static ImmutableArray<MultiIndex> Enumerate(PolynomialSpace space) => [.. space.Terms()];

    /// <summary>Section 2: for each monomial, the ways to write it as φᵢ = xᵤ φₛ, with the least s first.</summary>
    /// <remarks>
    /// Only those count for which the paper's lemma holds: that xᵤ φⱼ comes before φᵢ for every j below s. In the paper's
    /// order all do. In any other, a monomial may be left with none.
    /// </remarks>
    public static ImmutableArray<ReferenceStep> Recurse(IEnumerable<MultiIndex> monomials)
    {
        ArgumentNullException.ThrowIfNull(monomials);
        MultiIndex[] phi = [.. monomials];
        int dimension = PolynomialSpace.Of(phi).Dimension;
        Dictionary<MultiIndex, int> positions = phi.Index().ToDictionary(term => term.Item, term => term.Index);
        List<ReferenceParent>[] parents = Array.ConvertAll(phi, _ => new List<ReferenceParent>());
        for (int u = 0; u < dimension; u++)
        {
            int latest = 0;
            for (int s = 0; s < phi.Length && positions.TryGetValue(phi[s].Shift(u, 1), out int i); s++)
            {
                if (i > Math.Max(latest, s))
                {
                    parents[i].Add(new ReferenceParent(u, s));
                }

                latest = Math.Max(latest, i);
            }
        }

        return [.. phi.Select((term, i) => new ReferenceStep(term, [.. parents[i].OrderBy(parent => parent.Index)]))];
    }

    /// <summary>The same steps, each taken along the variable with the largest exponent. This is not in the paper.</summary>
    /// <remarks>Q is the same and R̃ another. On a triangle, rounding errors grow by about half as many digits.</remarks>
    public static ImmutableArray<ReferenceStep> Steadied(IEnumerable<ReferenceStep> steps) =>
        [
            .. steps.Select(step =>
                step with
                {
                    Parents = [.. step.Parents.OrderByDescending(parent => step.Monomial[parent.Axis])],
                }
            ),
        ];

    /// <summary>Section 3.3, Algorithm 1: the G-orthonormal basis.</summary>
    /// <param name="steps">From <see cref="Recurse"/>.</param>
    /// <param name="rows">L.</param>
    /// <param name="tolerance">
    /// The fraction of a candidate at which what is left of it counts as zero. By default it takes 70% of the digits.
    /// </param>
    public static ReferenceBasis<T> Orthogonalize<T>(
        IEnumerable<ReferenceStep> steps,
        ReferenceRows<T> rows,
        double? tolerance = null
    )
    {
        ArgumentNullException.ThrowIfNull(steps);
        ArgumentNullException.ThrowIfNull(rows);
        double negligible = tolerance ?? Math.Pow(10, -(7 * rows.Numbers.Digits / 10));
        Require.That(negligible is >= 0 and < 1, $"The tolerance is {negligible}; it must be at least 0 and below 1.");
        return new Arnoldi<T>([.. steps], rows, negligible).Run(progress: null);
    }
}

/// <summary>A monomial φᵢ, and how it follows from earlier ones.</summary>
/// <param name="Monomial">Its exponents.</param>
/// <param name="Parents">The first gives the candidate. With none, the monomial is its own candidate.</param>
public sealed record ReferenceStep(MultiIndex Monomial, ImmutableArray<ReferenceParent> Parents);

/// <summary>One way to write a monomial as xᵤ φₛ.</summary>
/// <param name="Axis">u.</param>
/// <param name="Index">s.</param>
public readonly record struct ReferenceParent(int Axis, int Index);
