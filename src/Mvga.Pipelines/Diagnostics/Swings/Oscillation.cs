using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Diagnostics.Swings;

// How the parts of this folder work together:
//
// Oscillation judges one fit against the DataRange. A HullSearch takes Readings of the fit all over the convex hull of
// the NodeCloud and climbs to the worst Excursion. The Region says whether that place lies between the nodes, and the
// ErrorBound whether the fit is right there after all. The result is a Swing, or none. Most fits never get that far:
// the few Probes that are kept with a basis show that they are calm.

/// <summary>Searches for the place between the nodes where a fit strays farthest from its data.</summary>
internal sealed class Oscillation
{
    /// <summary>Rounding errors that grow this much leave fewer than nine digits.</summary>
    private const double RuinousAmplification = 1e7;

    /// <summary>Residuals below this part of the data may be those of rounding, that of the nodes included.</summary>
    private const double RoundingResiduals = 1e-11;

    /// <summary>
    /// Data that is met to this part of its spread was computed on a shape, whose holes are not gaps in a survey.
    /// </summary>
    private const double Accurate = 1e-3;

    /// <summary>A climb is worth its cost if it starts from this score. At 1 a warning is due.</summary>
    private const double Promising = 0.3;

    private readonly Model _model;
    private readonly HullSearch _search;
    private readonly DataRange _range;
    private readonly Region _region;
    private readonly Excursion _excursion;
    private readonly ErrorBound _errorBound;

    /// <summary>Whether the user may well expect the fit to bridge a hole, as one does with measured values.</summary>
    private readonly bool _mayBridgeHoles;

    private Oscillation(Solution solution, NodeCloud cloud, DataRange range, Problem? problem, Workers workers)
    {
        _model = solution.Model;
        _search = new HullSearch(_model, cloud, workers);
        _errorBound = new ErrorBound(solution, cloud);
        _range = _model.Space.HasConstant ? range : range.Including(0);

        double[] fitted = Array.ConvertAll(_search.AtNodes, node => node.Value);
        double[] data = [.. fitted];
        bool hasAllValues = true;
        foreach ((int node, NodeAddress address) in cloud.Addresses.Index())
        {
            double? datum = problem is { } known ? address.ValueIn(known) : null;
            data[node] = datum ?? fitted[node];
            bool wasValueStreamed = problem is null && range.Low <= range.High && NodeAddress.HasValues(address.Group);
            if ((datum is null && !wasValueStreamed) || NodeAddress.HasEquation(address.Group))
            {
                // Where an equation or only derivatives are given, the fit's own value counts as data.
                _range = _range.Including(fitted[node]);
                hasAllValues = false;
            }
        }

        bool isShapeMeant = !hasAllValues || _model.Rank < _model.Space.Size;
        _region = new Region(cloud, isShapeMeant);
        double noise = _model.Scale * solution.ResidualNorm / Math.Sqrt(Math.Max(solution.DegreesOfFreedom, 1));
        _excursion = new Excursion(cloud, _range, fitted, data, noise);
        _mayBridgeHoles = !isShapeMeant && TypicalResidual(solution, problem) > Accurate * _range.Spread;
    }

    /// <summary>The worst swing of any model on the nodes of a problem, or null if it is calm.</summary>
    public static Swing? Find(Model model, Problem problem, Workers workers)
    {
        problem = problem.WithoutBounds();
        var layout = RowLayout.Of(problem.InnerProduct.Blocks, model.Family.Size);
        var cloud = new NodeCloud(layout, model.Support.Box, NodeAddress.OnFaces(layout, model.Support.Box));
        var range = DataRange.Of(problem, model.Support.Box);
        return Find(Solution.Measured(model, problem, workers), cloud, range, problem, workers);
    }

    /// <summary>The worst swing of a solution, or null if it is calm.</summary>
    /// <param name="solution">The fit, with its residuals.</param>
    /// <param name="cloud">Its nodes.</param>
    /// <param name="range">The range of its data.</param>
    /// <param name="problem">The data at those nodes, or null for a stream, whose data is gone.</param>
    /// <param name="workers">The threads to use.</param>
    public static Swing? Find(Solution solution, NodeCloud cloud, DataRange range, Problem? problem, Workers workers)
    {
        var oscillation = new Oscillation(solution, cloud, range, problem, workers);
        if (oscillation._range.Spread == 0)
        {
            return null;
        }

        Swing? swing = oscillation.OfValue();
        if (swing is null && problem is { } known)
        {
            IEnumerable<ResidualSums> residuals = solution.Conditions.Select(condition => condition.Sums);
            LostDatum? lost = LostDatum.In(
                solution.Model,
                known,
                residuals,
                oscillation._range,
                Excursion.ClearlyBeyond,
                workers
            );
            swing =
                lost is null || oscillation._excursion.IsAllNoise
                    ? null
                    : lost.ToSwing(solution.Model, oscillation._range);
        }

        // Where the residuals are more than rounding, it is they that grow, and they have made no swing.
        bool isOnlyRoundingLeft = solution.ResidualNorm <= RoundingResiduals * solution.DataNorm;
        return swing is null && isOnlyRoundingLeft ? oscillation.OfRounding() : swing;
    }

    /// <summary>
    /// The root mean square of the residuals of the largest condition on values, without their weights.
    /// </summary>
    private static double TypicalResidual(Solution solution, Problem? problem)
    {
        ResidualSums largest = default;
        foreach ((int index, ConditionSums condition) in solution.Conditions.Index())
        {
            // A stream does not say which conditions are values.
            bool areValues = problem is not { } known || DataRange.AreValues(known.Conditions[index].Rows);
            largest = areValues && condition.Sums.Count > largest.Count ? condition.Sums : largest;
        }

        return solution.Model.Scale * largest.Norm / Math.Sqrt(Math.Max(largest.Count, 1));
    }

    private Swing? OfValue()
    {
        HullSearch.Scored inHull = _search.Worst(ScoreOfValue, Promising);
        HullSearch.Scored worst = InRegion(inHull, ScoreOfValue);
        if (worst.Score >= 1)
        {
            return SwingAt(
                worst.Reading,
                _excursion.IsAtNode(worst.Reading) ? SwingKind.AtNode : SwingKind.BetweenNodes
            );
        }

        bool isInHole = inHull.Score >= 1 && _mayBridgeHoles && _region.Encloses(inHull.Reading.Point);
        return isInHole ? SwingAt(inHull.Reading, SwingKind.BetweenNodes) : null;
    }

    private Swing? OfRounding()
    {
        // Any other fit is held between the nodes by its penalty, and not by the data.
        if (_model.Covariance is not LeastSquaresCovariance)
        {
            return null;
        }

        // Amplification varies by orders of magnitude, so a climb from far below can still succeed.
        double Score(Reading reading) => Math.Pow(reading.Amplification / RuinousAmplification, 0.25);
        HullSearch.Scored worst = InRegion(_search.Worst(Score, Promising), Score);
        return worst.Score >= 1 ? SwingAt(worst.Reading, SwingKind.Rounding) : null;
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
    private double ScoreOfValue(Reading reading)
    {
        double score = _excursion.ScoreOf(reading);
        bool isInRange = _range.Overshoot(reading.Value) <= Excursion.PastEnd;
        return score >= Promising && _errorBound.At(reading, isInRange) < _range.Spread / 2 ? 0 : score;
    }

    private Swing SwingAt(Reading reading, SwingKind kind) =>
        new(kind, reading.Point, reading.Value, _range, reading.Amplification) { Box = _model.Support.Box };
}
