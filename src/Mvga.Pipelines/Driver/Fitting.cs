using Mvga.Assessment;
using Mvga.Assessment.Reports;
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
        FitUnlessOverflowing(problem, space, options) ?? throw Attempts.Overflow();

    /// <summary>The same, but null if the basis overflows under every plan.</summary>
    public static Approximant? FitUnlessOverflowing(Problem problem, PolynomialSpace space, FitOptions? options)
    {
        options ??= FitOptions.Default;
        problem = ExactScale.Applied(problem);
        bool isPlain = options.Loss == Loss.Squares && !problem.HasBounds;
        var use = new BasisUse { IsForSolves = true, Data = isPlain ? RightHandSide.Of(problem) : null };
        var recurrence = new Recurrence(Enumeration.Of(space));

        // Drift can be accepted for the sake of large residuals, but not if a loss may set those aside.
        foreach (Attempt attempt in Attempts.Of(recurrence, problem.InnerProduct, options, use))
        {
            Trial? trial = isPlain || attempt.IsFinal ? Trial.Of(attempt.Judged, problem, options) : null;
            if (trial is not null && (attempt.IsFinal || !attempt.Drift.Harms(trial.Solution)))
            {
                Approximant fit = Finish(trial, options);
                attempt.Orthogonal.Values.Release();
                return fit;
            }
        }

        return null;
    }

    /// <summary>The result of a trial, or of one on another basis if its bounds or its digits call for that.</summary>
    public static Approximant Finish(Trial trial, FitOptions options)
    {
        if (trial.Robust is { NeedsWiderBasis: true } narrow)
        {
            JudgedBasis basis = BasisFor(trial.Basis.Basis.Space, narrow.WiderRows(), options);
            basis.Values.Release();
            RobustFit wide = narrow.On(basis.Basis);
            trial = new Trial(basis, trial.Problem, wide.Solution, wide);
        }

        return WantsMoreDigits(trial.Solution, options)
            ? Fit(trial.Problem, trial.Solution.Model.Space, options.WithPrecision(Precision.Extended))
            : trial.Conclude(options);
    }

    /// <summary>Whether the exact rows or the R² of a solution need extended precision, and may have it.</summary>
    public static bool WantsMoreDigits(Solution solution, FitOptions options) =>
        options is { Precision: Precision.Automatic, Orthogonalizer: Orthogonalizer.Blocked }
        && !solution.Model.Family.IsExtended
        && (solution.Verdict.NeedsMoreDigits || Reporting.IsSpreadUnresolved(solution));

    public static ArgumentException Overflow() => Attempts.Overflow();

    /// <summary>The first three stages: a basis of a space that is good for any data.</summary>
    public static JudgedBasis BasisFor(
        PolynomialSpace space,
        InnerProduct rows,
        FitOptions options,
        BasisUse use = default
    ) => Attempts.Final(new Recurrence(Enumeration.Of(space)), rows, options, use);
}
