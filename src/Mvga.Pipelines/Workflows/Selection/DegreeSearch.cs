using Mvga.Bases.Tiles;
using Mvga.Diagnostics;
using Mvga.Diagnostics.Swings;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;
using Mvga.Workflows.Choosing;

namespace Mvga.Workflows.Selection;

// How the parts of this folder work together:
//
// A NestedBasis of the highest degree gives the NestedFits of all degrees. LeaveOneOut predicts each node of the
// DistinctRows from the others, and its PredictionSums rank the degrees. The search then takes the best that shows no
// Divergence, MagnifiedNoise or swing between the nodes, save a peak to which the data leads, and hands it on as a
// DegreeChoice.

/// <summary>Chooses the total degree of a fit.</summary>
internal sealed class DegreeSearch
{
    /// <summary>
    /// A higher degree must lower the deviance by this much, which one needless term does one time in twenty.
    /// </summary>
    private const double Evidence = 2;

    /// <summary>It needs this much more if it has terms that no left-out node can test.</summary>
    private const double EvidenceForUntested = 6;

    /// <summary>A degree that the nodes do not determine must predict them this many times better.</summary>
    private const double WorthAmbiguity = 3;

    /// <summary>
    /// A degree that was passed over is worth a warning if it predicts the nodes this many times better.
    /// </summary>
    private const double FarBetter = 10;

    /// <summary>That is, unless the chosen one explains this much of the data anyway.</summary>
    private const double FairRSquared = 0.5;

    /// <summary>
    /// With this many nodes for each term, a low degree swings only away from a surface on which they lie.
    /// </summary>
    private const int AmpleNodesPerTerm = 5;

    private const int LowDegree = 3;

    private readonly Problem _problem;
    private readonly FitOptions _options;
    private readonly JudgedBasis _basis;
    private readonly NestedFits _fits;
    private readonly PredictionSums[] _sums;
    private readonly FactorLevels _levels;

    /// <summary>For each degree; lower is better, and infinite rules it out.</summary>
    private readonly double[] _scores;

    private Survey? _survey;

    private DegreeSearch(Problem problem, DistinctRows rows, JudgedBasis basis, FitOptions options)
    {
        _problem = problem;
        _options = options;
        _basis = basis;
        _fits = new NestedFits(basis.Orthogonal, RightHandSide.Of(problem), options.Workers);
        _sums = LeaveOneOut.Of(_fits, rows, options.Workers);
        _levels = new FactorLevels(problem);
        _scores = [.. Enumerable.Range(0, _fits.Count).Select(ScoreOf)];
    }

    public static DegreeChoice Run(Problem problem, int? maxDegree, FitOptions options)
    {
        options.RequireSquares("ChooseDegree");
        problem.RequireNoBounds("ChooseDegree");
        problem = RowSizes.WithExactRowsInScale(problem);
        var rows = DistinctRows.Of(problem);
        var space = PolynomialSpace.TotalDegree(
            problem.Dimension,
            maxDegree ?? NestedBasis.HighestWorthTrying(problem, rows)
        );
        JudgedBasis basis = NestedBasis.Of(space, problem.InnerProduct, options);
        try
        {
            options.Report("choose degree", 0, problem.RowCount);
            var search = new DegreeSearch(problem, rows, basis, options);
            double[] errors = [.. Enumerable.Range(0, space.Degree + 1).Select(search.ErrorOf)];
            return new DegreeChoice(search.BestFit(), errors);
        }
        finally
        {
            basis.Values.Release();
        }
    }

    private double ErrorOf(int degree) =>
        degree < _fits.Count && _fits.MeetsConstraints[degree]
            ? _fits.Scale * _sums[degree].Error
            : double.PositiveInfinity;

    private double ScoreOf(int degree)
    {
        if (!double.IsFinite(ErrorOf(degree)) || IsUnseen(degree))
        {
            return double.PositiveInfinity;
        }

        if (!_fits.IsDeficient(degree))
        {
            return _sums[degree].Deviance();
        }

        // Any other deficient fit is arbitrary away from the nodes, and must make up for that at them.
        double handicap = WithinLevels(degree) is null ? _sums[degree].DevianceOfFactor(WorthAmbiguity) : 0;
        return _sums[degree].Deviance() + EvidenceForUntested + handicap;
    }

    /// <summary>Whether no measured row depends on a fit of this degree, as slopes do not on a constant.</summary>
    private bool IsUnseen(int degree) =>
        degree + 1 < _fits.Count
        && _problem
            .Conditions.Where(condition => !condition.IsExact)
            .All(condition => condition.Rows.Terms.All(term => term.Derivative.Order > degree));

    /// <summary>
    /// Goes up through the degrees, and moves to each that is clearly better. Null if all are ruled out.
    /// </summary>
    private int? BestDegree()
    {
        int? best = null;
        for (int degree = 0; degree < _scores.Length; degree++)
        {
            double margin = Evidence + (_sums[degree].SaturatedNodes > 0 ? EvidenceForUntested : 0);
            double toBeat = best is { } known ? _scores[known] - margin : double.PositiveInfinity;
            if (_scores[degree] < toBeat)
            {
                best = degree;
            }
        }

        return best;
    }

    private Approximant BestFit()
    {
        if (BestDegree() is not { } favourite)
        {
            return WithoutEvidence();
        }

        var range = DataRange.Of(_problem, _basis.Basis.Support.Box);
        bool[] diverges = Divergence.Of(_fits, _sums, _basis.Quality.Probes.Cloud, range, _options.Workers);
        double[] unvetted = [.. _scores];
        for (int degree = 0; degree < diverges.Length; degree++)
        {
            _scores[degree] = diverges[degree] ? double.PositiveInfinity : _scores[degree];
        }

        if (BestCalmFit() is not { } calm)
        {
            // Only exact constraints can rule out the low degrees, which cannot swing. The fit has its own warning.
            return FitAt(Array.IndexOf(_fits.MeetsConstraints, true));
        }

        bool isTold = calm.Report.Has(WarningKind.Oscillation);
        bool isFarWorse = IsFarWorse(calm, favourite);
        if ((isTold || isFarWorse) && BolderFit(calm.Space.Degree, favourite, unvetted) is { } bolder)
        {
            return bolder;
        }

        if (!isFarWorse)
        {
            return calm;
        }

        // A peak or some rows that this fit misses have the same cause, and the advice to raise the degree was tried.
        IEnumerable<FitWarning> others = calm.Report.Warnings.Where(warning =>
            warning.Kind is not (WarningKind.Oscillation or WarningKind.Outliers)
        );
        return calm.With(
            calm.Report.Facts with
            {
                Warnings = [.. others, ChoiceWarnings.PassedOver(favourite)],
                OutlierRows = [],
            }
        );
    }

    /// <summary>The fit of the best degree that is far from swinging, or null if there is none.</summary>
    private Approximant? BestCalmFit()
    {
        while (BestDegree() is { } degree)
        {
            Approximant fit = FitAt(degree);
            Swing? swing = SwingOf(fit, Scrutiny.OfCandidate);
            if (IsAcceptable(swing))
            {
                // A peak that would otherwise have ruled the degree out is always told.
                return swing is not null && fit.Report.Warnings.IsEmpty ? fit.And(swing.ToWarning()) : fit;
            }

            _scores[degree] = double.PositiveInfinity;
        }

        return null;
    }

    /// <summary>In place of a calm but poor fit, that of the lowest better degree that does not swing.</summary>
    private Approximant? BolderFit(int calm, int favourite, double[] scores) =>
        Enumerable
            .Range(calm + 1, Math.Max(favourite - calm, 0))
            .Where(degree => scores[degree] < scores[calm] - Evidence)
            .Select(FitAt)
            .FirstOrDefault(fit => !IsFarWorse(fit, favourite) && IsAcceptable(SwingOf(fit, Scrutiny.Usual)));

    private Approximant FitAt(int degree)
    {
        if (WithinLevels(degree) is { } trimmed)
        {
            return Fitting.Fit(_problem, trimmed, _options);
        }

        return degree == _basis.Basis.Space.Degree
            ? Solving.Solve(_basis, _problem, _options)
            : Fitting.Fit(_problem, degree, _options);
    }

    private PolynomialSpace? WithinLevels(int degree) =>
        _fits.IsDeficient(degree) ? _levels.SpaceWithin(degree, _fits.Sizes[degree]) : null;

    /// <summary>Whether a fit keeps to its data between the nodes, or leaves it only where the data leads.</summary>
    /// <remarks>A lower degree would only hide that the rows hold the fit loosely.</remarks>
    private static bool IsAcceptable(Swing? swing) => swing is null or { Kind: SwingKind.Peak or SwingKind.Leeway };

    private Swing? SwingOf(Approximant fit, Scrutiny scrutiny)
    {
        if (fit.Space.Degree == 0)
        {
            return null;
        }

        var solution = Solution.Measured(fit.Model, _problem, _options.Workers);
        _survey = _survey?.For(_problem, solution) ?? Survey.Of(_problem, _basis.Quality.Probes.Cloud, solution);
        return Oscillation.Find(solution, _survey, _problem, scrutiny, _options.Workers);
    }

    private bool IsFarWorse(Approximant fit, int favourite)
    {
        double ratio = _sums[fit.Space.Degree].StandardizedSquares / _sums[favourite].StandardizedSquares;
        bool hasAmpleNodes = _sums[favourite].Nodes >= AmpleNodesPerTerm * _fits.Sizes[favourite];
        bool isNearSurface = _problem.Dimension > 1 && favourite <= LowDegree && hasAmpleNodes;
        return ratio > FarBetter * FarBetter && (fit.Report.RSquared < FairRSquared || isNearSurface);
    }

    private Approximant WithoutEvidence()
    {
        int lowest = Array.IndexOf(_fits.MeetsConstraints, true);
        return FitAt(lowest >= 0 ? lowest : _basis.Basis.Space.Degree).And(ChoiceWarnings.NoEvidence);
    }
}
