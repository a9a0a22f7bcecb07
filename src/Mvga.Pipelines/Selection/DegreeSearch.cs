using Mvga.Bases.Tiles;
using Mvga.Assessment;
using Mvga.Assessment.Swings;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Solve;
using Mvga.Choosing;

namespace Mvga.Selection;

// How the parts of this folder work together:
//
// A NestedBasis of the highest degree gives the NestedFits of all degrees. LeaveOneOut predicts each node of the
// DistinctRows from the others, and its PredictionSums give a DegreeRanking. The search then takes the best of the
// Candidates that shows no Divergence, MagnifiedNoise or swing between the nodes, save where the data leads to a peak
// or Bridging vouches for it, and hands it on as a DegreeChoice.

/// <summary>Chooses the total degree of a fit.</summary>
internal sealed class DegreeSearch
{
    /// <summary>A degree that seems to swing in a gap must lower the deviance by this much to be tried there.</summary>
    private const double EvidenceInGap = 5;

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
    private readonly DegreeRanking _ranking;
    private readonly Candidates _candidates;

    private DegreeSearch(Problem problem, DistinctRows rows, JudgedBasis basis, FitOptions options)
    {
        _problem = problem;
        _options = options;
        _basis = basis;
        _fits = new NestedFits(basis.Orthogonal, RightHandSide.Of(problem), options.Workers);
        _sums = LeaveOneOut.Of(_fits, rows, options.Workers);
        _ranking = new DegreeRanking(problem, _fits, _sums);
        _candidates = new Candidates(problem, basis, _ranking, options);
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
            double[] errors = [.. Enumerable.Range(0, space.Degree + 1).Select(search._ranking.ErrorOf)];
            return new DegreeChoice(search.BestFit(), errors);
        }
        finally
        {
            basis.Values.Release();
        }
    }

    private Approximant BestFit()
    {
        if (_ranking.Best(_ => true) is not { } favourite)
        {
            return WithoutEvidence();
        }

        var range = DataRange.Of(_problem, _basis.Basis.Support.Box);
        bool[] diverges = Divergence.Of(_fits, _sums, _basis.Quality.Probes.Cloud, range, _options.Workers);
        if (BestCalmFit(diverges) is not { } calm)
        {
            // Only exact constraints can rule out the low degrees, which cannot swing. The fit has its own warning.
            return _candidates.At(Array.IndexOf(_fits.MeetsConstraints, true));
        }

        if (BridgingFit(calm, favourite) is { } bridging)
        {
            return bridging;
        }

        bool isTold = calm.Report.Has(WarningKind.Oscillation);
        bool isFarWorse = IsFarWorse(calm, favourite);
        if ((isTold || isFarWorse) && BolderFit(calm.Space.Degree, favourite) is { } bolder)
        {
            return bolder;
        }

        if (!isFarWorse)
        {
            return calm;
        }

        // Errors of rounding that show in a gap are a lesser fault than missing the data.
        Approximant best = _candidates.At(favourite);
        if (_candidates.SwingOf(best, Scrutiny.Usual) is { Kind: SwingKind.Rounding } rounding)
        {
            return WithOnly(best, rounding.ToWarning("Add nodes there."));
        }

        // A peak or some rows that this fit misses have the same cause, and the advice to raise the degree was tried.
        return WithOnly(calm, ChoiceWarnings.PassedOver(favourite));
    }

    /// <summary>The fit of the best degree that is far from swinging, or null if there is none.</summary>
    private Approximant? BestCalmFit(bool[] diverges)
    {
        HashSet<int> swinging = [];
        while (_ranking.Best(other => !diverges[other] && !swinging.Contains(other)) is { } degree)
        {
            Approximant fit = _candidates.At(degree);
            Swing? swing = _candidates.SwingOf(fit, Scrutiny.OfCandidate);
            if (IsAcceptable(swing))
            {
                // A peak that would otherwise have ruled the degree out is always told.
                return swing is not null && fit.Report.Warnings.IsEmpty ? fit.And(swing.ToWarning()) : fit;
            }

            swinging.Add(degree);
        }

        return null;
    }

    /// <summary>In place of a calm but poor fit, that of the lowest better degree that does not swing.</summary>
    private Approximant? BolderFit(int calm, int favourite) =>
        _ranking
            .BetterThan(calm, favourite, DegreeRanking.Evidence)
            .Select(_candidates.At)
            .FirstOrDefault(fit =>
                !IsFarWorse(fit, favourite) && IsAcceptable(_candidates.SwingOf(fit, Scrutiny.Usual))
            );

    /// <summary>In place of a calm fit, a better degree that follows the data's own way through a gap.</summary>
    private Approximant? BridgingFit(Approximant calm, int favourite)
    {
        int degree = calm.Space.Degree;
        int[] rivals =
        [
            .. _ranking.BetterThan(degree, favourite, EvidenceInGap).Where(other => !_fits.IsDeficient(other)),
        ];
        if (rivals.Length == 0 || _basis.Quality.Probes.Cloud.InWideGaps is [])
        {
            return null;
        }

        Comparison comparison = _candidates.ComparisonOf(calm);
        if (Bridging.BestOf(degree, comparison, rivals, _fits, _options.Workers) is not { } best)
        {
            return null;
        }

        Approximant fit = _candidates.At(best);
        return IsAcceptable(_candidates.SwingOf(fit, Scrutiny.Usual)) ? fit : null;
    }

    /// <summary>A fit with one warning in place of those of swings and outliers.</summary>
    private static Approximant WithOnly(Approximant fit, FitWarning warning)
    {
        IEnumerable<FitWarning> others = fit.Report.Warnings.Where(other =>
            other.Kind is not (WarningKind.Oscillation or WarningKind.Outliers)
        );
        return fit.With(fit.Report.Facts with { Warnings = [.. others, warning], OutlierRows = [] });
    }

    /// <summary>Whether a fit keeps to its data between the nodes, or leaves it only where the data leads.</summary>
    /// <remarks>A lower degree would only hide that the rows hold the fit loosely.</remarks>
    private static bool IsAcceptable(Swing? swing) => swing is null or { Kind: SwingKind.Peak or SwingKind.Leeway };

    private bool IsFarWorse(Approximant fit, int favourite)
    {
        double ratio = _sums[fit.Space.Degree].StandardizedSquares / _sums[favourite].StandardizedSquares;
        bool hasAmpleNodes = _sums[favourite].Nodes >= AmpleNodesPerTerm * _fits.Sizes[favourite];
        bool isNearSurface = _problem.Dimension > 1 && favourite <= LowDegree && hasAmpleNodes;
        return ratio > FarBetter * FarBetter
            && (fit.Report.RSquared < FairRSquared || isNearSurface || _candidates.ComparisonOf(fit).MissesBulk);
    }

    private Approximant WithoutEvidence()
    {
        int lowest = Array.IndexOf(_fits.MeetsConstraints, true);
        return _candidates.At(lowest >= 0 ? lowest : _basis.Basis.Space.Degree).And(ChoiceWarnings.NoEvidence);
    }
}
