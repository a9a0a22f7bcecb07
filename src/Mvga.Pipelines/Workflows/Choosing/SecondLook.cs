using Mvga.Workflows.Selection;

namespace Mvga.Workflows.Choosing;

/// <summary>Reviews a choice that was made by leaving nodes out, against what that cannot see.</summary>
/// <remarks>
/// In a small design every node decides a term alone, and where inputs span decades the last node decides nearly all.
/// Too low a degree then wins for want of a rival. The replicates show it, or else the likeness of neighbouring nodes.
/// </remarks>
internal sealed class SecondLook
{
    /// <summary>Designed experiments are made for this degree at most, and have at most one level more.</summary>
    private const int Quadratic = 2;

    /// <summary>Copies of a row that scatter by less than this part of the residuals are no replicates.</summary>
    private const double MereCopies = 1e-10;

    /// <summary>A line can meet this many exact values, such as the zero and the span of a calibration.</summary>
    private const int MostExactRows = 2;

    /// <summary>A plain fit that explains this much of the data is better than a penalized one that only guesses.</summary>
    private const double Close = 0.9;

    private readonly Problem _problem;
    private readonly FitOptions _options;
    private readonly Replicates _replicates;

    private SecondLook(Problem problem, FitOptions options)
    {
        _problem = problem;
        _options = options;
        _replicates = Replicates.Of(problem, RowKinds.Of(problem));
    }

    /// <summary>Chooses among the degrees up to a given one, or up to one that suits the data.</summary>
    public static DegreeChoice ChooseDegree(Problem problem, int? maxDegree, FitOptions options)
    {
        var choice = DegreeChoice.Of(problem, maxDegree, options);
        choice = Applies(problem)
            ? new SecondLook(problem, options).Review(choice, maxDegree ?? Quadratic)
            : choice.With(HermiteDegree.Review(choice.Fit, problem, maxDegree, options));
        return choice.With(Reviews.Review.Of(choice.Fit, problem, options));
    }

    /// <summary>A fit by any method, or the plain one of a designed experiment if that is the sounder.</summary>
    public static Approximant Review(Approximant fit, TrainingSet training, FitOptions options)
    {
        if (!Applies(training.Whole))
        {
            return fit;
        }

        var look = new SecondLook(training.Whole, options);
        int determinable = training.Axes.Determinable.Max();
        bool hasFewLevels = determinable <= Quadratic;
        bool hasFailed = look.LackOf(fit).IsGross || (hasFewLevels && Swings(fit));
        bool fallsShort = hasFewLevels && look.LackOf(fit).IsNotable;

        // Between three levels a penalty only guesses, and the replicates can vouch for a quadratic.
        bool isGuess =
            determinable == Quadratic && fit.Report.Method == FitMethod.Penalized && look.HasReplicatesFor(fit);
        if ((hasFailed || fallsShort || isGuess) && look.CalmPlainFit() is { } plain)
        {
            LackOfFit lack = look.LackOf(plain);
            bool isSounder = hasFailed ? !lack.IsGross : !lack.IsSignificant;
            fit = isSounder ? plain : fit;
        }

        if (fit.Report.Method == FitMethod.Penalized && IsVagueBetweenLevels(fit, training))
        {
            fit = look.ClosePlainFit() ?? fit;
        }

        return look.WithDoubt(look.WithoutAliasedSquares(fit));
    }

    /// <summary>Rows of other kinds have a noise of their own, and many exact ones may force a lack of fit.</summary>
    public static bool Applies(Problem problem)
    {
        int exactRows = problem.ExactRowCount;
        return problem.Conditions.All(condition => condition.Operator == Operator.Value)
            && exactRows <= MostExactRows
            && exactRows < problem.RowCount;
    }

    private static bool Swings(Approximant fit) => fit.Report.Has(WarningKind.Oscillation);

    /// <summary>Whether a penalized fit has learned nothing of the space between a few evenly spread levels.</summary>
    /// <remarks>Its prior then takes the levels for unrelated, and the fit falls back to the mean between them.</remarks>
    private static bool IsVagueBetweenLevels(Approximant fit, TrainingSet training) =>
        training.Axes.Each.All(axis => axis.HasFewEvenLevels) && Gaps.Of(training)?.AreVagueIn(fit) == true;

    /// <summary>The fit at the chosen degree, or null if that is a constant or swings or has any other warning.</summary>
    private Approximant? ClosePlainFit()
    {
        Approximant fit = WithPredictionError(Review(DegreeChoice.Of(_problem, maxDegree: null, _options), Quadratic));
        return fit.Report is { RSquared: >= Close, Warnings.IsEmpty: true } ? fit : null;
    }

    /// <summary>
    /// The centre of a factorial design cannot tell one input's square from another's. If it shows no curvature, the
    /// squares can go.
    /// </summary>
    private Approximant WithoutAliasedSquares(Approximant fit)
    {
        bool isAliased = fit.Report.Method == FitMethod.Plain && fit.Report.Has(WarningKind.RankDeficient);
        if (!isAliased || fit.Space is not { Dimension: > 1, Degree: >= Quadratic } || fit.Report.DegreesOfFreedom == 0)
        {
            return fit;
        }

        PolynomialSpace products = fit.Space.Where(term => term.ToArray().All(exponent => exponent <= 1));
        Approximant without = Fitting.Fit(_problem, products, _options);
        bool isCurved = AddedTerms.Between(without.Report, fit.Report).AreSignificant;
        return without.Report.Warnings.IsEmpty && !isCurved ? without : fit;
    }

    private static Approximant WithPredictionError(DegreeChoice choice)
    {
        double? error = double.IsFinite(choice.Errors[choice.Degree]) ? choice.Errors[choice.Degree] : null;
        return choice.Fit.With(choice.Fit.Report.Facts with { PredictionError = error });
    }

    /// <summary>The line or quadratic that the data calls for, or null if there is none or it swings.</summary>
    private Approximant? CalmPlainFit()
    {
        DegreeChoice choice = Review(DegreeChoice.Of(_problem, Quadratic, _options), Quadratic);
        return choice.Degree == 0 || Swings(choice.Fit) ? null : WithPredictionError(choice);
    }

    private DegreeChoice Review(DegreeChoice choice, int maxDegree)
    {
        bool IsUntested(int degree) => degree >= choice.Errors.Length || double.IsInfinity(choice.Errors[degree]);

        Approximant fit = choice.Fit;
        for (int degree = choice.Degree + 1; degree <= Math.Min(maxDegree, Quadratic); degree++)
        {
            fit = IsUntested(degree) ? BetterAt(degree, fit) ?? fit : fit;
        }

        return choice.With(WithDoubt(WithoutAliasedSquares(fit)));
    }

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
        if (Swings(fit) || fit.Report.Rank == lower.Report.Rank)
        {
            return null;
        }

        return isLineMeant && fit.Report.Warnings.IsEmpty ? fit.And(ChoiceWarnings.Untested) : fit;
    }

    /// <summary>The fit, with a warning if it has none and misses most of what the data shows.</summary>
    private Approximant WithDoubt(Approximant fit)
    {
        if (!fit.Report.Warnings.IsEmpty)
        {
            return fit;
        }

        bool missesTrend = HasReplicatesFor(fit)
            ? LackOf(fit).IsGross
            : Trend.IsMissed(fit, _replicates.Merged.Conditions[^1], _options);
        return missesTrend ? fit.And(ChoiceWarnings.MissedTrend) : fit;
    }

    private bool HasReplicatesFor(Approximant fit) =>
        _replicates.Scatter.Norm > MereCopies * fit.Report.ResidualStandardDeviation;

    private LackOfFit LackOf(Approximant fit) =>
        HasReplicatesFor(fit) ? LackOfFit.Of(fit.Report, _replicates.Scatter) : LackOfFit.None;
}
