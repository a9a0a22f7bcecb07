using Mvga.Bases.Tiles;
using Mvga.Diagnostics;
using Mvga.Stages.Enumerate;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;

namespace Mvga.Workflows;

/// <summary>The driver of the stages: it tries a plan, judges the result, and tries the next if that falls short.</summary>
internal static class Fitting
{
    /// <summary>The loss of orthogonality is the square of B's condition number times the rounding error.</summary>
    private const double TolerableConditioning = 30;

    /// <summary>Every product drifts less than one candidate for each monomial, so that shortcut may cost next to nothing.</summary>
    private const double TolerableShortcutDrift = 2e-12;

    /// <summary>Orthogonalizes and solves. Knowing the data, it accepts a drift that does not show in this solution.</summary>
    public static Approximant Fit(Problem problem, Recurrence recurrence, FitOptions options)
    {
        var data = RightHandSide.Of(problem);
        foreach (Attempt attempt in Attempts(recurrence, problem.InnerProduct, options, data))
        {
            Solution solution = Solver.Solve(attempt.Orthogonal, data, options);
            if (attempt.IsLast || !attempt.Drift.Harms(solution))
            {
                Approximant fit = Solving.Finish(Judged(attempt, options), problem, solution, options);
                attempt.Orthogonal.Values.Release();
                return fit;
            }
        }

        throw Overflow();
    }

    /// <summary>The orthogonalize stage as users chain it. The members are kept at the nodes for later solves.</summary>
    public static OrthonormalBasis Orthogonalize(Recurrence recurrence, InnerProduct rows, FitOptions? options)
    {
        options ??= FitOptions.Default;
        JudgedBasis basis = BasisFor(recurrence, rows, options);
        if (basis.Orthogonal.Factors is null)
        {
            basis = basis with { Orthogonal = basis.Orthogonal with { Values = basis.Values.Stored(options.Workers) } };
        }

        return new OrthonormalBasis(recurrence, rows, basis, options.MaxThreads);
    }

    /// <summary>A basis that is good for any data.</summary>
    public static JudgedBasis BasisFor(Recurrence recurrence, InnerProduct rows, FitOptions options)
    {
        foreach (Attempt attempt in Attempts(recurrence, rows, options, data: null))
        {
            if (attempt.IsLast || attempt.Drift.Size <= Drift.Harmless)
            {
                return Judged(attempt, options);
            }
        }

        throw Overflow();
    }

    /// <summary>The first three stages: a basis of a space that is good for any data.</summary>
    public static JudgedBasis BasisFor(PolynomialSpace space, InnerProduct rows, FitOptions options) =>
        BasisFor(new Recurrence(Enumeration.Of(space)), rows, options);

    /// <summary>The first four stages.</summary>
    public static Approximant Fit(Problem problem, PolynomialSpace space, FitOptions? options) =>
        Fit(problem, new Recurrence(Enumeration.Of(space)), options ?? FitOptions.Default);

    /// <summary>The first four stages, at a total degree.</summary>
    public static Approximant Fit(Problem problem, int degree, FitOptions? options) =>
        Fit(problem, PolynomialSpace.TotalDegree(problem.Dimension, degree), options);

    /// <summary>The sound bases of all plans in turn. Each is released when the next is asked for.</summary>
    private static IEnumerable<Attempt> Attempts(
        Recurrence recurrence,
        InnerProduct rows,
        FitOptions options,
        RightHandSide? data
    )
    {
        int dimension = recurrence.Dimension;
        Require.That(
            dimension == rows.Dimension,
            $"The space has dimension {dimension}, but the nodes have dimension {rows.Dimension}."
        );
        var stage = new Orthogonalizing(recurrence, rows, options);
        Plan[] plans = [.. Plan.For(recurrence, stage.Layout, options)];
        foreach (Plan plan in plans)
        {
            if (stage.Run(plan, data) is not { } orthogonal)
            {
                continue;
            }

            var drift = Drift.Of(orthogonal, rows);
            if (IsSound(plan, orthogonal, drift))
            {
                yield return new Attempt(orthogonal, drift, IsLast: plan == plans[^1]);
            }

            orthogonal.Values.Release();
        }
    }

    private static bool IsSound(Plan plan, Orthogonalization orthogonal, Drift drift) =>
        plan.IsReference
        || (
            double.IsFinite(drift.Size + orthogonal.Loss)
            && orthogonal.Conditioning <= TolerableConditioning
            && (!plan.UsesOneCandidate || drift.Size <= TolerableShortcutDrift)
        );

    private static JudgedBasis Judged(Attempt attempt, FitOptions options) =>
        new(attempt.Orthogonal, BasisQuality.Of(attempt.Orthogonal, attempt.Drift, options.Workers));

    private static ArgumentException Overflow() =>
        new(
            "The basis overflows double precision on these nodes, weights and coefficients. "
                + "Rescale them, or lower the degree."
        );

    /// <summary>The result of one plan, and whether there is no better plan to turn to.</summary>
    private sealed record Attempt(Orthogonalization Orthogonal, Drift Drift, bool IsLast);
}
