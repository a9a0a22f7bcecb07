using Mvga.Expansions;
using Mvga.Outlines;
using Mvga.Stages.Evaluate;

namespace Mvga.Questions.Extremes;

/// <summary>
/// The least value of an objective on a shape. A curve and an outline are searched exactly. Wells are found by descent
/// from the low points of a sample; then branch and bound looks for a lower one, or proves that there is none.
/// </summary>
internal sealed class GlobalSearch
{
    private const int SampleCount = 8192;
    private const int BoundaryCount = 2048;
    private const int StartCount = 64;

    /// <summary>Values within this share of their range are taken to be equal.</summary>
    private const double Gap = 1e-10;

    /// <summary>So are values within this share of their size.</summary>
    private const double Rounding = 1e-13;

    /// <summary>A stand-in only finds the wells, so it may err by this share of the range.</summary>
    private const double StandInError = 1e-9;

    private readonly Objective _objective;
    private readonly Shape _shape;
    private readonly Cell _bounds;
    private readonly Candidate[] _sample;
    private readonly double _range;

    private GlobalSearch(Objective objective, Shape shape)
    {
        _objective = objective;
        _shape = shape;
        _bounds = Cell.Around(shape);
        double[][] points = [.. DomainSample.Inside(shape, objective.Fit.Scales, SampleCount), .. NearBoundary(shape)];
        double[] values = DomainSample.FiniteValues(objective.Fit, Nodes.Of(shape.Dimension, points));
        _sample = [.. points.Zip(values, (point, value) => new Candidate(point, objective.Sign * value))];
        _range = values.Max() - values.Min();
    }

    /// <param name="fit">The fit.</param>
    /// <param name="sign">1 for its minimum, and −1 for its maximum.</param>
    /// <param name="shape">The domain.</param>
    public static Extremum Run(Approximant fit, int sign, Shape shape)
    {
        double[][] region = DomainSample.Inside(shape, fit.Scales, AnswerWarnings.SampleCount);
        Result result = shape.Dimension == 1 ? OnLine(fit, sign, shape) : OnScales(fit, sign, shape);

        double[] point = result.Best.Point;
        string what = sign > 0 ? "minimum" : "maximum";
        List<FitWarning> warnings = [.. fit.Report.Warnings, .. AnswerWarnings.AboutAnswer(fit, what, [point], region)];
        if (result.IsDoubtful)
        {
            string message =
                $"The fit has more wells than the search could visit, so this {what} may be only a local one. "
                + "Search parts of the domain one by one.";
            warnings.Add(new FitWarning(WarningKind.NotConverged, message));
        }

        double value = fit.EvaluateAt(point);
        double bound = sign * Math.Min(result.Bound, sign * value);
        return new Extremum(value, point, bound, warnings);
    }

    private static Result OnLine(Approximant fit, int sign, Shape shape)
    {
        double[] turns = [.. Intervals.Of(shape).SelectMany(interval => TurningPoints.Of(fit, interval))];
        double[] values = fit.Evaluate(new Nodes([turns]));
        Candidate best = turns.Zip(values, (x, value) => new Candidate([x], sign * value)).Aggregate(Candidate.Better);
        return new Result(best, best.Value, IsDoubtful: false);
    }

    /// <summary>
    /// A change of scale moves no extremum, so the model is searched in its own coordinates. Only a domain that is no
    /// box keeps the user's inputs, since it has no shape on their logarithms.
    /// </summary>
    private static Result OnScales(Approximant fit, int sign, Shape shape)
    {
        Scales scales = fit.Scales;
        int inward = scales.Value.Sign < 0 ? -sign : sign;
        Cell box = Cell.Around(shape);
        Result found;
        if (scales.HasLogInputs && Placed.IsUprightBox(shape))
        {
            Cell logarithms = box.Inward(scales);
            found = new GlobalSearch(
                new Objective(fit.Unscaled, inward),
                new BoxShape(logarithms.Low, logarithms.High)
            ).Search();
            found = found with { Best = found.Best with { Point = box.PointAt(found.Best.Point, scales) } };
        }
        else
        {
            found = new GlobalSearch(
                new Objective(fit.OnScales(scales with { Value = Scale.Linear }), inward),
                shape
            ).Search();
        }

        return found with
        {
            Bound = sign * scales.Value.Outward(inward * found.Bound),
        };
    }

    /// <summary>Points on the boundary, and the corners of the box that belong to the shape.</summary>
    private static IEnumerable<double[]> NearBoundary(Shape shape)
    {
        IEnumerable<double[]> corners = Probes.Corners(shape.Dimension, BoundaryCount).Select(Cell.Around(shape).At);
        return [.. DomainSample.OnBoundary(shape, BoundaryCount), .. corners.Where(shape.Contains)];
    }

    private Result Search()
    {
        Expansion? whole = _objective.IsPolynomial
            ? Expansion.Of(_objective.Values, LowerSet.For(_objective.Fit.Space), _bounds)
            : null;
        Objective quick = _objective with { StandIn = whole is null ? null : StandIn(whole.Series) };
        Candidate[] wells = [.. Starts.Among(_sample, _bounds, StartCount).Select(start => Explore(quick, start))];

        Candidate Polish(Candidate near) => Descent.From(_objective.At(near.Point), _objective, _shape, _range);
        Candidate best = OnOutline().Aggregate(Polish(wells.Aggregate(Candidate.Better)), Candidate.Better);
        if (whole is null)
        {
            return new Result(best, double.NegativeInfinity, IsDoubtful: false);
        }

        double gap = (Gap * _range) + (Rounding * Math.Abs(best.Value));
        var proof = new BranchAndBound(_objective, _shape, best, gap);
        double bound = proof.Run(whole, start => Polish(Explore(quick, start)));
        if (bound >= proof.Best.Value - gap)
        {
            return new Result(proof.Best, bound, IsDoubtful: false);
        }

        best = Candidate.Better(proof.Best, Polish(Shake(quick, proof.Best)));
        return new Result(best, bound, MayHaveMissed(wells, best));
    }

    /// <summary>The series in powers, if that form keeps its accuracy in the domain.</summary>
    private PowerSeries? StandIn(Series series)
    {
        const int Stride = 16;

        PowerSeries powers = series.Truncated(Gap * _range / 100);
        bool Agrees(Candidate[] run) => Math.Abs(powers.Value(run[0].Point) - run[0].Value) <= StandInError * _range;
        return _sample.Chunk(Stride).All(Agrees) ? powers : null;
    }

    /// <summary>The lowest points of each arc of the boundary.</summary>
    private IEnumerable<Candidate> OnOutline()
    {
        foreach (Arc arc in _shape.Outline?.Arcs ?? [])
        {
            int degree = arc is Segment ? _objective.Fit.Space.Degree : int.MaxValue;
            foreach (Candidate candidate in _objective.Along(t => arc.At(t).ToPoint(), new Cell([0], [1]), degree))
            {
                yield return candidate;
            }
        }
    }

    /// <summary>
    /// Descends, and then hops to any lower well that a line along an axis meets, for as long as one does.
    /// </summary>
    private Candidate Explore(Objective objective, Candidate start)
    {
        const int MostHops = 8;

        Candidate well = Descent.From(objective.At(start.Point), objective, _shape, _range);
        for (int hop = 0; hop < MostHops && _shape.Dimension > 2 && objective.IsPolynomial; hop++)
        {
            Candidate lower = Enumerable
                .Range(0, _shape.Dimension)
                .Aggregate(well, (from, axis) => AlongAxis(objective, from, axis));
            if (!(lower.Value < well.Value - (Gap * _range)))
            {
                break;
            }

            well = Descent.From(lower, objective, _shape, _range);
        }

        return well;
    }

    /// <summary>
    /// Restarts from the best point with a few coordinates drawn anew, to find wells that no one axis leads to.
    /// </summary>
    private Candidate Shake(Objective objective, Candidate best)
    {
        const double ShakenAxes = 3;

        int dimension = _shape.Dimension;
        for (int restart = 0; restart < StartCount; restart++)
        {
            double[] drawn = _sample[restart % _sample.Length].Point;
            bool IsShaken(int axis) => Mixing.Unit(restart + 1, axis) < ShakenAxes / dimension;
            double[] start = [.. best.Point.Select((x, axis) => IsShaken(axis) ? drawn[axis] : x)];
            if (_shape.Contains(start))
            {
                best = Candidate.Better(best, Explore(objective, objective.At(start)));
            }
        }

        return best;
    }

    private Candidate AlongAxis(Objective objective, Candidate from, int axis)
    {
        double[] Path(double x) => [.. from.Point[..axis], x, .. from.Point[(axis + 1)..]];

        var line = new Cell([_bounds.Low[axis]], [_bounds.High[axis]]);
        IEnumerable<Candidate> turns = objective.Along(Path, line, objective.Fit.Space.DegreeOf(axis));
        return turns.Where(turn => _shape.Contains(turn.Point)).Aggregate(from, Candidate.Better);
    }

    /// <summary>
    /// Whether the sample is too sparse to show each well, and the descents seldom ended in the same one.
    /// </summary>
    private bool MayHaveMissed(Candidate[] wells, Candidate best)
    {
        const double Same = 1e-7;
        const int Confirmations = 3;

        PolynomialSpace space = _objective.Fit.Space;
        double possibleWells = Enumerable
            .Range(0, space.Dimension)
            .Aggregate(1.0, (count, axis) => count * ((space.DegreeOf(axis) / 2) + 1));
        int found = wells.Count(well => well.Value <= best.Value + (Same * _range));
        return wells.Length == StartCount && found < Confirmations && possibleWells > SampleCount / 8;
    }

    /// <summary>The lowest point found, and a value that no point is below.</summary>
    private sealed record Result(Candidate Best, double Bound, bool IsDoubtful);
}
