using Mvga.Assessment;
using Mvga.Bases.Tiles;
using Mvga.Stages.Enumerate;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Driver;

/// <summary>
/// The driver of the stages: it tries a plan, judges the result, and tries the next if that falls short.
/// </summary>
internal static class Fitting
{
    /// <summary>The first four stages, at a total degree.</summary>
    public static Approximant Fit(Problem problem, int degree, FitOptions? options) =>
        Fit(problem, PolynomialSpace.TotalDegree(problem.Dimension, degree), options);

    /// <summary>
    /// The first four stages. Knowing the data, they accept a drift that does not show in this solution.
    /// </summary>
    public static Approximant Fit(Problem problem, PolynomialSpace space, FitOptions? options) =>
        FitUnlessOverflowing(problem, space, options) ?? throw Overflow();

    /// <summary>The same, but null if the basis overflows under every plan.</summary>
    public static Approximant? FitUnlessOverflowing(Problem problem, PolynomialSpace space, FitOptions? options)
    {
        options ??= FitOptions.Default;
        problem = RowSizes.WithExactRowsInScale(problem);
        var data = RightHandSide.Of(problem.WithoutBounds());
        var recurrence = new Recurrence(Enumeration.Of(space));
        foreach (Attempt attempt in Attempts.Of(recurrence, problem.InnerProduct, options, data))
        {
            Solution solution = Solver.Solve(attempt.Orthogonal, data, options);
            if (attempt.IsFinal || !attempt.Drift.Harms(solution))
            {
                Approximant fit = Solving.Finish(Judged(attempt), problem, solution, options);
                attempt.Orthogonal.Values.Release();
                return fit;
            }
        }

        return null;
    }

    /// <summary>The first three stages: a basis of a space that is good for any data.</summary>
    public static JudgedBasis BasisFor(PolynomialSpace space, InnerProduct rows, FitOptions options) =>
        BasisFor(new Recurrence(Enumeration.Of(space)), rows, options);

    /// <summary>
    /// The orthogonalize stage as users chain it. The members are kept at the nodes for later solves.
    /// </summary>
    public static OrthonormalBasis Orthogonalize(Recurrence recurrence, InnerProduct rows, FitOptions? options)
    {
        options ??= FitOptions.Default;
        JudgedBasis basis = WithMembersKept(BasisFor(recurrence, rows, options), options);
        return new OrthonormalBasis(recurrence, rows, basis, options.MaxThreads);
    }

    /// <summary>
    /// The same basis, with its members stored at the nodes if it would compute them anew for every pass.
    /// </summary>
    public static JudgedBasis WithMembersKept(JudgedBasis basis, FitOptions options)
    {
        // The reference keeps its own columns.
        MemberValues values = basis.Orthogonal.PaperFactors is null
            ? basis.Values.Stored(options.Workers)
            : basis.Values;
        return basis with { Orthogonal = basis.Orthogonal with { Values = values } };
    }

    private static JudgedBasis BasisFor(Recurrence recurrence, InnerProduct rows, FitOptions options)
    {
        Attempt? final = Attempts.Of(recurrence, rows, options, data: null).FirstOrDefault(attempt => attempt.IsFinal);
        return Judged(final ?? throw Overflow());
    }

    private static JudgedBasis Judged(Attempt attempt) =>
        new(attempt.Orthogonal, BasisQuality.Of(attempt.Orthogonal, attempt.Drift));

    public static ArgumentException Overflow() =>
        new(
            "The basis overflows double precision on these nodes, weights and coefficients. "
                + "Rescale them, or lower the degree."
        );
}
