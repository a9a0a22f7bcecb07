using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>Finds where in the convex hull of the nodes some measure of a fit is greatest.</summary>
/// <remarks>
/// It reads the fit at the nodes and at points all over the hull, and climbs from the worst readings. Every step goes
/// toward a node, so that none leaves the hull.
/// </remarks>
internal sealed class HullSearch
{
    private const int Climbers = 8;
    private const int StepsTried = 2 * Tuning.Strip / 3;
    private const int Rounds = 5;

    /// <summary>A step is between this fraction of the way to its target and half the way.</summary>
    private const double ShortestStep = 4e-3;

    /// <summary>An amplification that shows a gap.</summary>
    private const double LooselyHeld = 1.5;

    private readonly Model _model;
    private readonly NodeCloud _cloud;
    private readonly Workers _workers;
    private readonly double[]? _tail;

    /// <summary>Every reading so far. Any can start a later climb.</summary>
    private readonly List<Reading> _readings;

    /// <summary>The nodes of highest deviation come first. They are at corners and beside gaps.</summary>
    private readonly double[][] _outposts;

    public HullSearch(Model model, NodeCloud cloud, Workers workers)
    {
        _model = model;
        _cloud = cloud;
        _workers = workers;
        _tail = Reading.TailOf(model);
        AtNodes = Read(cloud.Points);
        _outposts = [.. AtNodes.OrderByDescending(node => node.Deviation).Select(node => node.Point)];
        _readings = [.. AtNodes, .. Read(StartingPoints.In(cloud, _outposts))];

        // A swing can be narrow, but the deviation rises smoothly toward it, and leads there from far away.
        Worst(reading => reading.Amplification, LooselyHeld);
    }

    /// <summary>A reading for each node of the cloud.</summary>
    public Reading[] AtNodes { get; }

    /// <summary>The reading with the highest score that the search can find.</summary>
    /// <param name="score">The measure.</param>
    /// <param name="promising">If no starting point has this score, there is no climb.</param>
    public Scored Worst(Func<Reading, double> score, double promising)
    {
        Scored Rate(Reading reading) => new(reading, score(reading));

        Scored[] climbers = OneBesideEachNode([.. _readings.Select(Rate).OrderByDescending(start => start.Score)]);
        for (int round = 0; round < Rounds && climbers[0].Score >= promising; round++)
        {
            foreach ((int index, Reading reading) in Read(StepsFrom(climbers, round)).Index())
            {
                _readings.Add(reading);
                Scored step = Rate(reading);
                if (step.Score > climbers[index / StepsTried].Score)
                {
                    climbers[index / StepsTried] = step;
                }
            }
        }

        return climbers.MaxBy(climber => climber.Score);
    }

    /// <summary>The first starts that have different nearest nodes, so that not all climb the same hill.</summary>
    private Scored[] OneBesideEachNode(Scored[] ranked)
    {
        const int Considered = 8 * Climbers;
        IEnumerable<Scored> apart = ranked
            .Take(Considered)
            .DistinctBy(start => _cloud.Nearest(start.Reading.Point).Node);
        return [.. apart.Take(Climbers)];
    }

    private Reading[] Read(double[][] points) => Reading.Of(_model, _tail, points, _workers);

    /// <summary>Steps of all lengths from each climber.</summary>
    private double[][] StepsFrom(Scored[] climbers, int round)
    {
        double[][] steps = new double[climbers.Length * StepsTried][];
        for (int i = 0; i < steps.Length; i++)
        {
            double[] from = climbers[i / StepsTried].Reading.Point;
            double length = Math.Pow(ShortestStep, Mixing.Unit(round, 2 * i)) / 2;
            double position = Mixing.Unit(round, (2 * i) + 1);

            // From the edge of the hull nearly all nodes lie inward. The way along it is toward the nearest, or an
            // outpost.
            steps[i] = (i % StepsTried) switch
            {
                0 or 1 => Chords.Along(from, _cloud.Points[_cloud.Nearest(from).Node], Math.Sqrt(length / 2)),
                _ => Chords.Along(from, _outposts[(int)(Math.Pow(position, 3) * _outposts.Length)], length),
            };
        }

        return steps;
    }

    /// <summary>A reading with its score.</summary>
    public readonly record struct Scored(Reading Reading, double Score);
}
