using MathNet.Numerics.Statistics;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

// How the parts of this folder work together:
//
// Oscillation judges one fit against a Survey of its data. A HullSearch takes Readings of the fit all over the convex
// hull of the NodeCloud, its HullEdges above all, and climbs to the worst Excursion: beyond the DataRange, or away from
// the PlausibleTruth, by a SecondOpinion from Kriging. The Region says whether that place lies between the nodes, and
// the ErrorBound whether the fit is right there after all.
//
// Where the data leads far into a gap, a fit may climb HiddenPeaks or follow its Continuation; if it does not, a
// GapSearch finds the MissedPeak or MissedWave. Where derivatives are nearly all the data, a SlopeSwing or too much
// Leeway shows what the values cannot. The result is a Swing, or none. Most fits are spared the search: a Screening at
// the few Probes that are kept with a basis shows that they are calm.

/// <summary>Searches for the place between the nodes where a fit strays farthest from its data.</summary>
internal sealed class Oscillation
{
    /// <summary>Rounding errors that grow this much leave fewer than nine digits.</summary>
    private const double RuinousAmplification = 1e7;

    /// <summary>A value in range is surely right if its error is bounded by this part of the spread.</summary>
    private const double SureInRange = 0.5;

    /// <summary>Beyond the range it takes this, since a series that strays there may only seem to converge.</summary>
    private const double SureBeyond = 0.02;

    /// <summary>Residuals below this part of the data may be those of rounding, that of the nodes included.</summary>
    private const double RoundingResiduals = 1e-11;

    /// <summary>
    /// Data that is met to this part of its spread was computed on a shape, whose holes are not gaps in a survey.
    /// </summary>
    private const double Accurate = 1e-3;

    /// <summary>A fit follows its data if it misses half of them by at most this part of their spread.</summary>
    private const double Close = 0.05;

    /// <summary>A climb is worth its cost if it starts from this score. At 1 a warning is due.</summary>
    private const double Promising = 0.2;

    private readonly Solution _solution;
    private readonly Survey _survey;
    private readonly Workers _workers;
    private readonly Model _model;
    private readonly HullSearch _search;
    private readonly Comparison _comparison;
    private readonly DataRange _range;
    private readonly Region _region;
    private readonly Scrutiny _scrutiny;
    private readonly Excursion _excursion;
    private readonly HiddenPeaks _peaks;
    private readonly ErrorBound _errorBound;

    /// <summary>Whether the user may well expect the fit to bridge a hole, as one does with measured values.</summary>
    private readonly bool _mayBridgeHoles;

    private Oscillation(Solution solution, Survey survey, Scrutiny scrutiny, Workers workers)
    {
        NodeCloud cloud = survey.Cloud;
        _solution = solution;
        _survey = survey;
        _workers = workers;
        _model = solution.Model;
        _search = new HullSearch(_model, cloud, workers);
        _comparison = new Comparison(_model, survey, Array.ConvertAll(_search.AtNodes, node => node.Value), workers);
        _range = _comparison.Range;

        bool isShapeMeant = _comparison.IsShapeMeant;
        _mayBridgeHoles = !isShapeMeant && survey.TypicalResidual > Accurate * _range.Spread;
        _region = new Region(cloud, isShapeMeant, _mayBridgeHoles ? Region.FringeOfSurvey : scrutiny.Fringe);

        double[] misses = Array.ConvertAll(_comparison.Misses, Math.Abs);
        double typicalMiss = Block.ColumnOf(misses).SafeNorm() / Math.Sqrt(misses.Length);
        _errorBound = new ErrorBound(solution, cloud, typicalMiss);

        // An equation may rightly outvote a datum. Otherwise a datum is a stray only among others that the fit follows.
        bool followsData = misses.Median() <= Close * _range.Spread;
        _scrutiny = scrutiny with { AllowsStrays = _comparison.HasEquation || (scrutiny.AllowsStrays && followsData) };
        _excursion = new Excursion(_comparison, _scrutiny);
        _peaks = new HiddenPeaks(solution, _comparison, _scrutiny);
    }

    private bool IsOnlyRoundingLeft => _solution.ResidualNorm <= RoundingResiduals * _solution.DataNorm;

    /// <summary>The worst swing of any model on the nodes of a problem, or null if it is calm.</summary>
    public static Swing? Find(Model model, Problem problem, Workers workers)
    {
        problem = problem.WithoutBounds();
        var layout = RowLayout.Of(problem.InnerProduct.Blocks, model.Family.Size);
        var cloud = new NodeCloud(layout, model.Support.Box, NodeAddress.OnFaces(layout, model.Support.Box));
        var solution = Solution.Measured(model, problem, workers);
        return Find(solution, Survey.Of(problem, cloud, solution), problem, Scrutiny.Usual, workers);
    }

    /// <summary>The worst swing of a solution of a problem, given a survey of that problem.</summary>
    public static Swing? Find(Solution solution, Survey survey, Problem problem, Scrutiny scrutiny, Workers workers)
    {
        var oscillation = new Oscillation(solution, survey, scrutiny, workers);
        IEnumerable<ResidualSums> residuals = solution.Conditions.Select(condition => condition.Sums);
        var lost = LostDatum.In(solution.Model, problem, residuals, oscillation._range, oscillation._scrutiny, workers);
        return oscillation.Worst(lost);
    }

    /// <summary>The worst swing of a streamed solution, given the worst datum that it has lost, if any.</summary>
    public static Swing? Find(Solution solution, Survey survey, LostDatum? lost, Scrutiny scrutiny, Workers workers) =>
        new Oscillation(solution, survey, scrutiny, workers).Worst(lost);

    private Swing? Worst(LostDatum? lost)
    {
        if (_range.Spread == 0)
        {
            return null;
        }

        Swing? swing = OfValue(_excursion.ScoreOfOvershoot) ?? OfValue(ScoreOfDeparture);
        if (swing is { Kind: SwingKind.Peak })
        {
            // A second swing, to which nothing leads, has another remedy.
            double Unexplained(Reading reading) => _peaks.Explain(reading) ? 0 : _excursion.ScoreOfOvershoot(reading);
            return OfValue(Unexplained) ?? OfLostDatum(lost) ?? swing;
        }

        swing ??= OfLostDatum(lost) ?? OfShortcut() ?? OfSlopes() ?? OfLeeway() ?? OfRounding();
        return swing is { Kind: SwingKind.AtNode } && !_scrutiny.MindsNodes ? null : swing;
    }

    private double ScoreOfDeparture(Reading reading)
    {
        double score = _excursion.ScoreOfDeparture(reading);
        bool mayBeWave = score >= 1 && _scrutiny.MindsShortcuts && !_excursion.IsAtNode(reading);
        return mayBeWave && _comparison.Continuation.Confirms(reading) ? 0 : score;
    }

    private Swing? OfValue(Func<Reading, double> score)
    {
        double ScoreOfValue(Reading reading) => IsSurelyRight(reading) ? 0 : score(reading);
        HullSearch.Scored inHull = _search.Worst(ScoreOfValue, Promising);
        HullSearch.Scored worst = InRegion(inHull, ScoreOfValue);
        if (worst.Score >= 1)
        {
            return SwingAt(worst.Reading, KindOf(worst.Reading));
        }

        bool isInGap = inHull.Score >= 1 && IsGapInMeasurements(inHull.Reading.Point);
        return isInGap ? SwingAt(inHull.Reading, KindOf(inHull.Reading)) : null;
    }

    /// <summary>Measurements can be as accurate as computed data, but then their residuals are still noise.</summary>
    private bool IsGapInMeasurements(double[] point)
    {
        if (_mayBridgeHoles)
        {
            return _region.IsGap(point);
        }

        return !_comparison.IsShapeMeant && !IsOnlyRoundingLeft && _region.HasRaggedVoid && !_comparison.MissesTrend;
    }

    private SwingKind KindOf(Reading reading)
    {
        if (_excursion.IsAtNode(reading))
        {
            return SwingKind.AtNode;
        }

        return _peaks.Explain(reading) ? SwingKind.Peak : SwingKind.BetweenNodes;
    }

    /// <summary>Where the data is all noise, a fit that keeps to its range does well to miss a datum.</summary>
    private Swing? OfLostDatum(LostDatum? lost)
    {
        bool isExcused = lost is not null && _range.Overshoot(lost.Value) <= 0 && _comparison.IsAllNoise;
        return isExcused ? null : lost?.ToSwing(_model, _range);
    }

    private Swing? OfShortcut() =>
        _scrutiny.MindsShortcuts ? GapSearch.Of(_model, _comparison, _survey.TypicalResidual) : null;

    private Swing? OfSlopes() =>
        SlopeSwing.IsPossible(_solution, _survey.Slopes)
            ? SlopeSwing.Of(_model, _survey.Slopes, _survey.Cloud, _workers)
            : null;

    private Swing? OfLeeway()
    {
        // A lack of rank has a warning of its own.
        bool hasFullRank = _model.Rank == _model.Family.Size;
        if (!_scrutiny.MindsLeeway || !_comparison.HasFewValues || IsOnlyRoundingLeft || !hasFullRank)
        {
            return null;
        }

        return Leeway.Worst(_solution, _comparison) is { } node
            ? SwingAt(_search.AtNodes[node], SwingKind.Leeway)
            : null;
    }

    private Swing? OfRounding()
    {
        // Where the residuals are more than rounding, it is they that grow, and they have made no swing.
        // Any other kind of fit is held between the nodes by its penalty, and not by the data.
        if (!IsOnlyRoundingLeft || _model.Covariance is not LeastSquaresCovariance)
        {
            return null;
        }

        // Amplification varies by orders of magnitude, so a climb from far below can still succeed.
        double Score(Reading reading) => Math.Pow(reading.Amplification / RuinousAmplification, 1.0 / 3);
        HullSearch.Scored worst = InRegion(_search.Worst(Score, Promising), Score);

        // An interpolant has no standard errors, in which the user could see a smaller error.
        double harmless = _solution.DegreesOfFreedom > 0 ? _scrutiny.HarmlessRounding : Scrutiny.LeastRounding;
        bool isHarmless = _errorBound.OfRoundingAt(worst.Reading) <= harmless * _range.Spread;
        return worst.Score >= 1 && !isHarmless ? SwingAt(worst.Reading, SwingKind.Rounding) : null;
    }

    /// <summary>
    /// The worst place between the nodes. Their shape is costly to find, so only a bad place in the hull asks.
    /// </summary>
    private HullSearch.Scored InRegion(HullSearch.Scored inHull, Func<Reading, double> score)
    {
        double ScoreInRegion(Reading reading)
        {
            double anywhere = score(reading);
            return anywhere < Promising || _region.Contains(reading.Point) ? anywhere : double.NegativeInfinity;
        }

        bool isOutside = inHull.Score >= 1 && !_region.Contains(inHull.Reading.Point);
        return isOutside ? _search.Worst(ScoreInRegion, Promising) : inHull;
    }

    /// <summary>A swing that is surely the function's own is none.</summary>
    private bool IsSurelyRight(Reading reading)
    {
        double overshoot = _range.Overshoot(reading.Value);
        bool isInRange = overshoot <= Excursion.PastEnd;
        double allowed = (isInRange ? SureInRange : SureBeyond) * _range.Spread;
        return overshoot >= -Excursion.NearEnd && _errorBound.At(reading, isInRange) < allowed;
    }

    private Swing SwingAt(Reading reading, SwingKind kind) =>
        new(kind, reading.Point, reading.Value, _range, reading.Amplification) { Box = _model.Support.Box };
}
