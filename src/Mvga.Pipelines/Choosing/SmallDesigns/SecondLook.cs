using Mvga.Driver;
using Mvga.Reviews;

namespace Mvga.Choosing.SmallDesigns;

// How the parts of this folder work together:
//
// Leaving nodes out cannot test a degree that needs nearly all of them, so other evidence must raise it. For values, a
// SecondLook takes that from the LackOfFit against replicates, tries the DesignTerms or a KrigedDegree, or warns of a
// missed Trend. With derivatives, HermiteDegree tests the AddedTerms against the residuals. FewNodes serves where not
// even the methods can be compared. Where they can, the PlainRival may replace a winner that only guesses between a few
// levels.

/// <summary>Reviews a choice that was made by leaving nodes out, against what that cannot see.</summary>
/// <remarks>
/// In a small design every node decides a term alone, and where inputs span decades the last node decides nearly all.
/// Too low a degree then wins for want of a rival.
/// </remarks>
internal sealed class SecondLook
{
    /// <summary>Designed experiments are made for this degree at most, and have at most one level more.</summary>
    public const int Quadratic = 2;

    /// <summary>Copies of a row that scatter by less than this part of the residuals are no replicates.</summary>
    private const double MereCopies = 1e-10;

    /// <summary>A line can meet this many exact values, such as the zero and the span of a calibration.</summary>
    private const int MostExactRows = 2;

    private readonly Problem _problem;
    private readonly FitOptions _options;
    private readonly Replicates _replicates;

    public SecondLook(Problem problem, FitOptions options)
    {
        _problem = problem;
        _options = options;
        _replicates = Replicates.Of(problem, RowKinds.Of(problem));
    }

    /// <summary>The measured values, with one row for each node.</summary>
    public Condition Means => _replicates.Merged.Conditions[^1];

    /// <summary>Chooses among the degrees up to a given one, or up to one that suits the data.</summary>
    public static DegreeChoice ChooseDegree(Problem problem, int? maxDegree, FitOptions options)
    {
        DegreeChoice choice = Applies(problem)
            ? new SecondLook(problem, options).Choose(maxDegree)
            : HermiteDegree.Choose(problem, maxDegree, options);
        return choice.With(FinalReview.Of(choice.Fit, problem, options));
    }

    /// <summary>Rows of other kinds have a noise of their own, and many exact ones may force a lack of fit.</summary>
    public static bool Applies(Problem problem)
    {
        int exactRows = problem.ExactRowCount;
        return problem.Conditions.All(condition => condition.Operator == Operator.Value)
            && exactRows <= MostExactRows
            && exactRows < problem.RowCount;
    }

    /// <summary>The choice by left-out nodes, raised to a line or a quadratic that they could not test.</summary>
    public DegreeChoice Choose(int? maxDegree)
    {
        var choice = DegreeChoice.Of(_problem, maxDegree, _options);
        bool IsUntested(int degree) => degree >= choice.Errors.Length || double.IsInfinity(choice.Errors[degree]);

        Approximant fit = choice.Fit;
        for (int degree = choice.Degree + 1; degree <= Math.Min(maxDegree ?? Quadratic, Quadratic); degree++)
        {
            fit = IsUntested(degree) ? BetterAt(degree, fit) ?? fit : fit;
        }

        return choice.With(Finish(fit, maxDegree));
    }

    /// <summary>The fit with the <see cref="DesignTerms"/> or the degree that it lacks, and any doubt left.</summary>
    public Approximant Finish(Approximant fit, int? maxDegree = null)
    {
        bool maySquare = maxDegree is null or >= Quadratic;
        fit = DesignTerms.WithoutAliasedSquares(fit, _problem, _options);
        bool isFlat = fit.Space.Degree < Quadratic && fit.Report.Method == FitMethod.Plain;
        if (maySquare && isFlat && DesignTerms.IsScreeningDesign(_replicates.Merged))
        {
            Problem witnesses = HasReplicatesFor(fit) ? _problem : _replicates.Merged;
            fit = DesignTerms.WithSquaresAlone(fit, _problem, witnesses, _options);
        }

        fit = WithDoubt(fit);
        bool mayRise = fit.Report.Method == FitMethod.Plain && MissesData(fit);
        return mayRise ? CloserThan(fit, maxDegree) ?? fit : fit;
    }

    public bool HasReplicatesFor(Approximant fit) =>
        _replicates.Scatter.Norm > MereCopies * fit.Report.ResidualStandardDeviation;

    public LackOfFit LackOf(Approximant fit) =>
        HasReplicatesFor(fit) ? LackOfFit.Of(fit.Report, _replicates.Scatter) : LackOfFit.None;

    /// <summary>The fit at a degree that no left-out node could test, if the data calls for it.</summary>
    private Approximant? BetterAt(int degree, Approximant lower)
    {
        // Two points mean the line through them, and a screening design means its plane.
        bool isLineMeant = degree == 1 && !HasReplicatesFor(lower) && lower.Report.RSquared < 1;
        if (!isLineMeant && !LackOf(lower).IsNotable)
        {
            return null;
        }

        Approximant fit = Fitting.Fit(_problem, Axes.Of(_problem).DeterminableSpace(degree), _options);
        if (fit.Report.Has(WarningKind.Oscillation) || fit.Report.Rank == lower.Report.Rank)
        {
            return null;
        }

        return isLineMeant && fit.Report.Warnings.IsEmpty ? fit.And(ChoiceWarnings.Untested) : fit;
    }

    /// <summary>Whether a fit has been told that it misses its data, or would be if the nodes could tell.</summary>
    private bool MissesData(Approximant fit)
    {
        if (!fit.Report.Warnings.IsEmpty)
        {
            return fit.Report.Warnings is [{ Kind: WarningKind.NotConverged or WarningKind.Oscillation }];
        }

        return HasReplicatesFor(fit)
            ? LackOf(fit).IsNotable
            : fit.Report.RSquared < Trend.Most && _replicates.Merged.RowCount < Trend.LeastNodes;
    }

    /// <summary>The fit at a <see cref="KrigedDegree"/>, warned unless replicates vouch for it; or null.</summary>
    private Approximant? CloserThan(Approximant fit, int? maxDegree)
    {
        if (KrigedDegree.Above(fit, _problem, Means, maxDegree, _options) is not { } closer)
        {
            return null;
        }

        if (!HasReplicatesFor(closer))
        {
            return closer.Report.RSquared >= Trend.NearlyAll ? closer.And(ChoiceWarnings.Unconfirmed) : null;
        }

        bool isStillInDoubt = !fit.Report.Warnings.IsEmpty && LackOf(closer).IsNotable;
        return isStillInDoubt ? closer.And(ChoiceWarnings.Unconfirmed) : closer;
    }

    /// <summary>The fit, with a warning if it has none and misses most of what the data shows.</summary>
    private Approximant WithDoubt(Approximant fit)
    {
        if (!fit.Report.Warnings.IsEmpty)
        {
            return fit;
        }

        if (HasReplicatesFor(fit))
        {
            return LackOf(fit).IsGross ? fit.And(ChoiceWarnings.MissedTrend) : fit;
        }

        if (fit.Report.RSquared < Trend.Most && DesignTerms.IsScreeningDesign(_replicates.Merged))
        {
            return fit.And(ChoiceWarnings.Unexplained);
        }

        return Trend.IsMissed(fit, Means, _options) ? fit.And(ChoiceWarnings.MissedTrend) : fit;
    }
}
