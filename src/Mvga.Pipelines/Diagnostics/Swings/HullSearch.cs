using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Diagnostics.Swings;

/// <summary>Finds where in the convex hull of the nodes some measure of a fit is greatest.</summary>
/// <remarks>
/// It reads the fit at the nodes and on chords all over the hull, and climbs from the worst readings. Every step goes
/// toward a node, so that none leaves the hull.
/// </remarks>
internal sealed class HullSearch
{
    private const int Climbers = 4;
    private const int StepsTried = Tuning.Strip;
    private const int Rounds = 5;

    /// <summary>A step is between this fraction of the way to a node and half the way.</summary>
    private const double ShortestStep = 1e-3;

    /// <summary>The nodes of highest deviation are those at corners and beside gaps. Chords start from this many.</summary>
    private const int Outposts = 24;

    private const int FewestChords = 96;
    private const int MostChords = 576;
    private const int ChordsPerMember = 12;

    private readonly Model _model;
    private readonly NodeCloud _cloud;
    private readonly Workers _workers;
    private readonly double[]? _tail;

    public HullSearch(Model model, NodeCloud cloud, Workers workers)
    {
        _model = model;
        _cloud = cloud;
        _workers = workers;
        _tail = Reading.TailOf(model);
        AtNodes = Read(cloud.Points);
        OnChords = Read(StartingChords());
    }

    /// <summary>A reading for each node of the cloud.</summary>
    public Reading[] AtNodes { get; }

    /// <summary>Readings all over the hull, with more near its edge.</summary>
    public Reading[] OnChords { get; }

    /// <summary>The reading with the highest score that the search can find.</summary>
    /// <param name="score">The measure.</param>
    /// <param name="promising">If no starting point has this score, there is no climb.</param>
    public Scored Worst(Func<Reading, double> score, double promising)
    {
        Scored Rate(Reading reading) => new(reading, score(reading));

        Scored[] climbers =
        [
            .. AtNodes.Concat(OnChords).Select(Rate).OrderByDescending(start => start.Score).Take(Climbers),
        ];
        for (int round = 0; round < Rounds && climbers[0].Score >= promising; round++)
        {
            Reading[] steps = Read(StepsFrom(climbers, round));
            for (int i = 0; i < steps.Length; i++)
            {
                Scored step = Rate(steps[i]);
                if (step.Score > climbers[i / StepsTried].Score)
                {
                    climbers[i / StepsTried] = step;
                }
            }
        }

        return climbers.MaxBy(climber => climber.Score);
    }

    private Reading[] Read(double[][] points) => Reading.Of(_model, _tail, points, _workers);

    private double[] RandomNode(int draw) => _cloud.Points[(int)(Mixing.Unit((ulong)draw) * _cloud.Count)];

    /// <summary>A third join two outposts, a third lead from an outpost to any node, and a third join any two nodes.</summary>
    private double[][] StartingChords()
    {
        double[][] outposts =
        [
            .. AtNodes.OrderByDescending(node => node.Deviation).Take(Outposts).Select(node => node.Point),
        ];
        double[] RandomOutpost(int draw) => outposts[(int)(Mixing.Unit((ulong)draw) * outposts.Length)];

        double[][] points = new double[Math.Clamp(ChordsPerMember * _model.Family.Size, FewestChords, MostChords)][];
        for (int chord = 0; chord < points.Length; chord++)
        {
            double[] from = chord % 3 == 2 ? RandomNode(2 * chord) : outposts[chord / 3 % outposts.Length];
            double[] to = chord % 3 == 0 ? RandomOutpost((2 * chord) + 1) : RandomNode((2 * chord) + 1);
            points[chord] = Chords.Along(from, to, Chords.Fraction(chord));
        }

        return points;
    }

    /// <summary>Steps of all lengths from each climber.</summary>
    private double[][] StepsFrom(Scored[] climbers, int round)
    {
        double[][] steps = new double[climbers.Length * StepsTried][];
        for (int i = 0; i < steps.Length; i++)
        {
            int draw = (2 * MostChords) + (round * steps.Length) + i;
            double[] from = climbers[i / StepsTried].Reading.Point;
            double length = Math.Pow(ShortestStep, Mixing.Unit(1, draw)) / 2;

            // At the edge of the hull nearly all nodes lie inward, so a few steps go the other way, to the nearest.
            bool goesToNearest = i % StepsTried < StepsTried / 8;
            steps[i] = goesToNearest
                ? Chords.Along(from, _cloud.Points[_cloud.Nearest(from).Node], Mixing.Unit(1, draw) / 2)
                : Chords.Along(from, RandomNode(draw), length);
        }

        return steps;
    }

    /// <summary>A reading with its score.</summary>
    public readonly record struct Scored(Reading Reading, double Score);
}
