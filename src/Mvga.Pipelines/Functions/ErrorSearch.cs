namespace Mvga.Functions;

/// <summary>Finds the largest error of a fit of a function over a whole domain.</summary>
/// <remarks>
/// That error is often at a corner or at the tip of a kink, which random nodes miss. So a pattern search, which needs
/// no smoothness, climbs from the worst of the nodes and of the corners of the domain's box.
/// </remarks>
/// <param name="domain">No point outside it is given to the function.</param>
/// <param name="function">The truth.</param>
/// <param name="fit">Its approximation.</param>
internal sealed class ErrorSearch(Domain domain, Func<double[], double> function, Approximant fit)
{
    private const int Climbers = 8;
    private const int MostRounds = 60;

    /// <summary>
    /// Steps along the axes can stall on a ridge or a slanted wall, so each round tries this many others too.
    /// </summary>
    private const int SlantedSteps = 4;

    /// <summary>A step that fails is divided by this.</summary>
    private const double Shrinkage = 3;

    /// <summary>A climb ends when its step is this fraction of the domain.</summary>
    private const double ShortestStep = 1e-9;

    /// <summary>In more dimensions than this, only as many corners are tried as there are in this one.</summary>
    private const int AllCornersDimension = 10;

    private readonly double[] _low = [.. domain.Low];
    private readonly double[] _high = [.. domain.High];

    /// <summary>About the width of one wave of the error, as a fraction of the domain.</summary>
    private readonly double _wavelength = 1.0 / (fit.Space.Degree + 2);

    /// <summary>The worst place that can be found, given the errors at some nodes all over the domain.</summary>
    public PointError Worst(Nodes nodes, double[] errors)
    {
        IEnumerable<PointError> atNodes = errors.Select(
            (error, node) => new PointError(nodes.Row(node), Math.Abs(error))
        );
        List<Climber> climbers = StartsAmong([.. atNodes, .. ErrorsAt([.. CornersAndCenter()])]);
        for (int round = 0; round < MostRounds; round++)
        {
            Climber[] active = [.. climbers.Where(climber => climber.Step > ShortestStep)];
            double[][][] steps = Array.ConvertAll(active, climber => StepsFrom(climber, nodes, round));
            PointError[] found = ErrorsAt([.. steps.SelectMany(ofClimber => ofClimber)]);
            int first = 0;
            foreach ((int index, Climber climber) in active.Index())
            {
                climber.MoveToWorstOf(found.AsSpan(first, steps[index].Length));
                first += steps[index].Length;
            }
        }

        return climbers.Select(climber => climber.At).MaxBy(place => place.Error);
    }

    /// <summary>The worst places, no two of which are on the same wave.</summary>
    private List<Climber> StartsAmong(PointError[] places)
    {
        List<Climber> climbers = [];
        foreach (PointError place in places.OrderByDescending(place => place.Error))
        {
            if (climbers.Count < Climbers && !climbers.Exists(climber => AreNear(climber.At.Point, place.Point)))
            {
                climbers.Add(new Climber(place, _wavelength / 2));
            }
        }

        return climbers;
    }

    private bool AreNear(double[] one, double[] other) =>
        Enumerable
            .Range(0, one.Length)
            .All(axis => Math.Abs(one[axis] - other[axis]) <= _wavelength / 4 * (_high[axis] - _low[axis]));

    private IEnumerable<double[]> CornersAndCenter()
    {
        int dimension = _low.Length;
        List<double[]> points =
        [
            [.. _low.Zip(_high, (low, high) => (low / 2) + (high / 2))],
        ];
        int corners = 1 << Math.Min(dimension, AllCornersDimension);
        for (int corner = 0; corner < corners; corner++)
        {
            // The first corner is the lowest and the last the highest, in any dimension.
            bool IsHigh(int axis) => ((corner >> (axis % AllCornersDimension)) & 1) == 1;
            points.Add([.. Enumerable.Range(0, dimension).Select(axis => IsHigh(axis) ? _high[axis] : _low[axis])]);
        }

        return points.Where(domain.Contains);
    }

    private double[][] StepsFrom(Climber climber, Nodes nodes, int round)
    {
        int dimension = _low.Length;
        List<double[]> directions = [];
        for (int axis = 0; axis < dimension; axis++)
        {
            double[] direction = new double[dimension];
            direction[axis] = _high[axis] - _low[axis];
            directions.Add(direction);
        }

        // The way from one node to another suits the shape of the domain, however thin or slanted it is.
        for (int i = 0; i < SlantedSteps / 2 && dimension > 1; i++)
        {
            double[] from = nodes.Row((int)(Mixing.Unit(round, 2 * i) * nodes.Count));
            double[] to = nodes.Row((int)(Mixing.Unit(round, (2 * i) + 1) * nodes.Count));
            directions.Add([.. to.Zip(from, (end, start) => end - start)]);
        }

        double[] Moved(double[] direction, double step) =>
            [
                .. climber.At.Point.Select(
                    (x, axis) => Math.Clamp(x + (step * direction[axis]), _low[axis], _high[axis])
                ),
            ];
        IEnumerable<double[]> forward = directions.Select(direction => Moved(direction, climber.Step));
        IEnumerable<double[]> backward = directions.Select(direction => Moved(direction, -climber.Step));
        double[] inside = nodes.Row((int)(Mixing.Unit(-1, round) * nodes.Count));
        return [.. forward.Concat(backward).Select(step => PulledInside(step, inside))];
    }

    /// <summary>
    /// A point outside the domain is moved to its boundary by bisection, so that a climb can follow a curved wall.
    /// </summary>
    private double[] PulledInside(double[] point, double[] inside)
    {
        const int Halvings = 45;
        if (domain.Contains(point))
        {
            return point;
        }

        double[] outside = point;
        for (int i = 0; i < Halvings; i++)
        {
            double[] middle = [.. inside.Zip(outside, (a, b) => (a / 2) + (b / 2))];
            if (domain.Contains(middle))
            {
                inside = middle;
            }
            else
            {
                outside = middle;
            }
        }

        return inside;
    }

    private PointError[] ErrorsAt(double[][] points)
    {
        double[] values = fit.Evaluate(Nodes.Of(_low.Length, points));
        var errors = new PointError[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            // The search can land exactly on a point such as the 0 of sin(x) / x, which says nothing of the fit.
            double error = Math.Abs(values[i] - function([.. points[i]]));
            errors[i] = new PointError(points[i], double.IsNaN(error) ? 0 : error);
        }

        return errors;
    }

    /// <summary>The absolute error at a point.</summary>
    public readonly record struct PointError(double[] Point, double Error);

    private sealed class Climber(PointError start, double step)
    {
        public PointError At { get; private set; } = start;

        /// <summary>As a fraction of the domain.</summary>
        public double Step { get; private set; } = step;

        public void MoveToWorstOf(ReadOnlySpan<PointError> places)
        {
            double before = At.Error;
            foreach (PointError place in places)
            {
                At = place.Error > At.Error ? place : At;
            }

            Step = At.Error > before ? Step : Step / Shrinkage;
        }
    }
}
