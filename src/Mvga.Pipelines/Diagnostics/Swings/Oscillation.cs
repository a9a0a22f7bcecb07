using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Diagnostics.Swings;

// How the parts of this folder work together:
//
// Oscillation judges one fit against the DataRange. A HullSearch takes Readings of the fit all over the convex hull of
// the NodeCloud and climbs to the worst, and the Region says whether that place lies between the nodes. The result is
// a Swing, or none. Most fits never get that far: the few Probes that are kept with a basis show that they are calm.

/// <summary>Searches for the place between the nodes where a fit strays farthest from its data.</summary>
/// <remarks>All thresholds are in units of the spread of the data, so no verdict depends on units or weights.</remarks>
internal sealed class Oscillation
{
    /// <summary>A fit swings if it passes the range of its data by this much.</summary>
    private const double FarBeyond = 0.5;

    /// <summary>It also does if it reaches an end of that range while the nearest datum is this far away.</summary>
    private const double FarFromNeighbour = 0.75;

    /// <summary>A value this near to an end of the range counts as reaching it.</summary>
    private const double NearEnd = 0.1;

    /// <summary>A swing is the function's own if the fit's error there is surely less than this.</summary>
    private const double Harmless = 0.5;

    /// <summary>The terms that a converging series leaves out add up to less than this many times its last.</summary>
    private const double SeriesMargin = 10;

    /// <summary>Rounding errors that grow this much leave fewer than nine digits.</summary>
    private const double RuinousAmplification = 1e7;

    /// <summary>Data with a residual below this was computed on a shape, and its holes are not gaps in a survey.</summary>
    private const double Accurate = 1e-3;

    /// <summary>A climb is worth its cost if it starts this near to a score of 1, at which a warning is due.</summary>
    private const double Promising = 0.1;

    private readonly Solution _solution;
    private readonly NodeCloud _cloud;
    private readonly HullSearch _search;
    private readonly Region _region;
    private readonly DataRange _range;
    private readonly bool _isShapeMeant;
    private readonly bool _hasData;

    /// <summary>The datum at each node of the cloud, or the fit's value where none is known.</summary>
    private readonly double[] _data;

    private bool? _hasLevelsToSpare;

    private Oscillation(Solution solution, NodeCloud cloud, DataRange range, Problem? problem, Workers workers)
    {
        _solution = solution;
        _cloud = cloud;
        _hasData = problem is not null;
        _search = new HullSearch(Model, cloud, workers);
        _range = Model.Space.HasConstant ? range : range.Including(0);
        _data = new double[cloud.Count];
        _isShapeMeant = Model.Rank < Model.Space.Size;
        foreach ((int node, NodeAddress address) in cloud.Addresses.Index())
        {
            double datum = problem is { } known ? address.ValueIn(known) : double.NaN;
            _data[node] = double.IsNaN(datum) ? _search.AtNodes[node].Value : datum;

            // Where only derivatives or an equation are given, the fit's own value is all that is known.
            bool isValueGiven = problem is null ? NodeAddress.HasValues(address.Group) : !double.IsNaN(datum);
            if (!isValueGiven || range.Low > range.High)
            {
                _range = _range.Including(_data[node]);
                _isShapeMeant = true;
            }
        }

        _region = new Region(cloud, _isShapeMeant);
    }

    private Model Model => _solution.Model;

    /// <summary>The worst swing of any model on the nodes of a problem, or null if it is calm.</summary>
    public static Swing? Find(Model model, Problem problem, Workers workers)
    {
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

        return oscillation.BetweenNodes() ?? oscillation.InHole() ?? oscillation.OfRounding();
    }

    private Swing? BetweenNodes()
    {
        HullSearch.Scored worst = WorstInRegion(Excursion);
        if (worst.Score < 1)
        {
            return null;
        }

        // If the fit is about as far off at the nearest node, it is not the space between the nodes that is at fault.
        int nearest = _cloud.Nearest(worst.Reading.Point).Node;
        double residual = Math.Abs(_search.AtNodes[nearest].Value - _data[nearest]);
        bool isAtNode = 2 * residual > Math.Abs(worst.Reading.Value - _data[nearest]);
        return SwingAt(worst.Reading, isAtNode ? SwingKind.AtNode : SwingKind.BetweenNodes);
    }

    /// <summary>A hole in measured values is a gap that the user may well expect the fit to bridge.</summary>
    private Swing? InHole()
    {
        if (_isShapeMeant || TypicalResidual() <= Accurate * _range.Spread)
        {
            return null;
        }

        HullSearch.Scored worst = _search.Worst(Excursion, Promising);
        bool isInHole = worst.Score >= 1 && _region.HasVoid && _region.Encloses(worst.Reading.Point);
        return isInHole ? SwingAt(worst.Reading, SwingKind.BetweenNodes) : null;
    }

    private Swing? OfRounding()
    {
        // A penalty, and not the data, holds such a fit between the nodes.
        if (Model.Covariance is not LeastSquaresCovariance)
        {
            return null;
        }

        HullSearch.Scored worst = WorstInRegion(reading => AmplificationAt(reading) / RuinousAmplification);
        return worst.Score >= 1 ? SwingAt(worst.Reading, SwingKind.Rounding) : null;
    }

    /// <summary>The shape of the region is costly to find, so it is consulted only if the whole hull has a bad place.</summary>
    private HullSearch.Scored WorstInRegion(Func<Reading, double> score)
    {
        double ScoreInRegion(Reading reading)
        {
            double inHull = score(reading);
            return inHull < Promising || _region.Contains(reading.Point) ? inHull : double.NegativeInfinity;
        }

        HullSearch.Scored worst = _search.Worst(score, Promising);
        return worst.Score >= 1 && _region.HasVoid ? _search.Worst(ScoreInRegion, Promising) : worst;
    }

    /// <summary>How far the fit strays at one point, on a scale where 1 calls for a warning.</summary>
    private double Excursion(Reading reading)
    {
        double overshoot = _range.Overshoot(reading.Value);
        if (double.IsNaN(overshoot))
        {
            return double.PositiveInfinity;
        }

        if (overshoot < -NearEnd)
        {
            return overshoot;
        }

        int nearest = _cloud.Nearest(reading.Point).Node;
        double fromFit = Math.Abs(reading.Value - _search.AtNodes[nearest].Value) / _range.Spread;
        double fromDatum = Math.Abs(reading.Value - _data[nearest]) / _range.Spread;

        // Noise moves the datum and the fit at a node apart, and then only a departure from both counts.
        double departure = Math.Max(Math.Min(fromFit, fromDatum) / FarFromNeighbour, fromDatum);
        double score = Math.Max(overshoot / FarBeyond, departure);
        return score >= Promising && ErrorBound(reading) < Harmless * _range.Spread ? 0 : score;
    }

    /// <summary>A generous estimate of the fit's error at one point.</summary>
    /// <remarks>
    /// The next term of the series has a coefficient of at most the norm of the residuals, and a member that exceeds
    /// the deviation by no more than the amplification. But if the nodes cannot see that term, as when each level of a
    /// grid is interpolated, the residuals are blind, and only a small tail shows that the series has converged.
    /// </remarks>
    private double ErrorBound(Reading reading)
    {
        double nextTerm = Model.Scale * _solution.ResidualNorm * reading.Deviation;
        double byTail = SeriesMargin * Math.Max(nextTerm, reading.Tail);
        double byResiduals = nextTerm * Math.Max(AmplificationAt(reading), 2);
        return byResiduals < byTail && AreResidualsTelling(reading) ? byResiduals : byTail;
    }

    /// <summary>Whether the nodes see the next degrees, as far as those matter at one point.</summary>
    private bool AreResidualsTelling(Reading reading)
    {
        const double NodesPerMember = 1.5;
        bool hasNodesToSpare = _cloud.CountInAll >= (NodesPerMember * Model.Rank) + 2;
        return hasNodesToSpare && (AmplificationAt(reading) <= 1 || (_hasLevelsToSpare ??= HasLevelsToSpare()));
    }

    private bool HasLevelsToSpare()
    {
        // Levels are counted along the axes. A slanted grid would pass, but it has more lines than so low a degree.
        const int LowDegree = 3;
        const int SpareLevels = 3;
        PolynomialSpace space = Model.Space;
        IEnumerable<int> axes = Enumerable.Range(0, space.Dimension);
        return (space.Dimension == 1 || space.Degree <= LowDegree)
            && axes.All(axis => _cloud.Levels(axis) >= space.DegreeOf(axis) + SpareLevels);
    }

    /// <summary>The typical residual of a value, without its weight.</summary>
    private double TypicalResidual()
    {
        if (_hasData)
        {
            return Block.ColumnOf([.. _search.AtNodes.Zip(_data, (node, datum) => node.Value - datum)]).SafeNorm()
                / Math.Sqrt(_data.Length);
        }

        ResidualSums largest = _solution.Conditions.MaxBy(condition => condition.Sums.Count)!.Sums;
        return Model.Scale * largest.Norm / Math.Sqrt(largest.Count);
    }

    private double AmplificationAt(Reading reading) => reading.Deviation / Model.Support.LargestDeviation;

    private Swing SwingAt(Reading reading, SwingKind kind) =>
        new(kind, reading.Point, reading.Value, _range, AmplificationAt(reading)) { Box = Model.Support.Box };
}
