using MathNet.Numerics.Statistics;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Assessment.Swings;

/// <summary>Says which points of the convex hull of the nodes lie between the nodes.</summary>
/// <remarks>
/// As a rule all do, those between clusters or survey lines included. But nodes that fill a shape such as a ring or an
/// L leave a void that is no part of it. A void is told from a gap by being wider than any step that it takes to walk
/// from node to node through the whole cloud. <see cref="Tracks"/> leave no voids, only gaps.
/// </remarks>
/// <param name="cloud">The nodes.</param>
/// <param name="isShapeMeant">
/// Whether the nodes are known to fill a shape, even if it is only a curve or surface.
/// </param>
/// <param name="fringe">A shape reaches beyond its outermost nodes by this part of the longest step.</param>
internal sealed class Region(NodeCloud cloud, bool isShapeMeant, double fringe = Region.NarrowFringe)
{
    /// <summary>A shape surely reaches this far, and may well reach twice as far.</summary>
    public const double NarrowFringe = 0.3;
    public const double WideFringe = 0.6;

    /// <summary>Measurements mark no edge, and random ones can stop this far short of it.</summary>
    public const double FringeOfSurvey = 0.8;

    /// <summary>A point is in a void if every node is this many of the longest steps away.</summary>
    private const double VoidWidth = 1.5;

    /// <summary>A point is between two nodes if it sees them at least 120° apart.</summary>
    private const double OppositeCosine = -0.5;

    /// <summary>A point is enclosed if it sees a node within 25° of every direction.</summary>
    private const double EnclosingCosine = 0.9;

    /// <summary>In more dimensions than this, no sample of the nodes is dense enough to outline a void.</summary>
    private const int HighestDimension = 3;

    /// <summary>Among nodes that fill a shape at random, the longest step is under this many median steps.</summary>
    private const double Uneven = 4.5;

    /// <summary>And their spacing in the sparsest tenth is under this many times that in the densest.</summary>
    private const double UnevenSpacing = 1.9;

    private double _longestStep;
    private double _medianStep;
    private bool? _hasVoid;
    private bool? _hasRaggedVoid;

    /// <summary>
    /// Whether a part of the hull is left out. It is found on the first call, which compares all pairs of nodes.
    /// </summary>
    public bool HasVoid => _hasVoid ??= FindVoid();

    /// <summary>Whether the nodes around a void thin out, like clusters that touch and unlike a shape.</summary>
    public bool HasRaggedVoid => _hasRaggedVoid ??= HasVoid && (_longestStep > Uneven * _medianStep || ThinsOut());

    /// <summary>Whether a point of the hull is between the nodes.</summary>
    public bool Contains(double[] point)
    {
        if (!HasVoid)
        {
            return true;
        }

        using Scratch.Scope scope = Scratch.Open();
        NodeCloud.Neighbour nearest = cloud.Nearest(point);
        if (nearest.Distance <= fringe * _longestStep)
        {
            return true;
        }

        Block offsets = cloud.OffsetsFrom(point);
        Block away = offsets.RowRange(nearest.Node, 1).Transposed().Scale(-1 / nearest.Distance);
        return nearest.Distance <= _longestStep && SeesNode(offsets, away, -OppositeCosine, VoidWidth * _longestStep);
    }

    /// <summary>Whether a point in a void may be in a patch that a survey missed, or between clusters.</summary>
    public bool IsGap(double[] point) => HasRaggedVoid || Encloses(point);

    /// <summary>Whether a point lies between the nodes of a survey, in which a hole counts too.</summary>
    public bool ContainsOrIsGap(double[] point) => Contains(point) || IsGap(point);

    /// <summary>Of the points that count, the one of highest score; null if none reaches the least.</summary>
    /// <remarks>The shape of a region is costly to find, so only a point with such a score is asked about.</remarks>
    public static int? WorstOf(double[][] points, double[] scores, double least, Func<double[], bool> counts) =>
        Enumerable
            .Range(0, points.Length)
            .Where(point => scores[point] >= least)
            .OrderByDescending(point => scores[point])
            .Where(point => counts(points[point]))
            .Select(point => (int?)point)
            .FirstOrDefault();

    /// <summary>Whether there are nodes all around a point, as in a hole and unlike in a bay.</summary>
    private bool Encloses(double[] point)
    {
        const int Directions = 64;
        using Scratch.Scope scope = Scratch.Open();
        Block offsets = cloud.OffsetsFrom(point);
        Block directions = Dense.Probe(Directions * cloud.Dimension);
        for (int i = 0; i < Directions; i++)
        {
            Block direction = directions.RowRange(i * cloud.Dimension, cloud.Dimension);
            if (!SeesNode(offsets, direction.Scale(1 / direction.Norm()), EnclosingCosine, double.PositiveInfinity))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether some node lies in the cone around a unit direction, within a distance.</summary>
    private static bool SeesNode(Block offsets, Block direction, double cosine, double distance)
    {
        using Scratch.Scope scope = Scratch.Open();
        ReadOnlySpan<double> along = offsets.Times(direction, Workers.Serial).Column(0);
        ReadOnlySpan<double> squares = offsets.RowSquares().Column(0);
        for (int node = 0; node < along.Length; node++)
        {
            bool isInCone = along[node] > 0 && along[node] * along[node] >= cosine * cosine * squares[node];
            if (isInCone && squares[node] <= distance * distance)
            {
                return true;
            }
        }

        return false;
    }

    private bool FindVoid()
    {
        const int ChordsTried = 192;
        if (cloud.Dimension is 1 or > HighestDimension)
        {
            return false;
        }

        double widest = 0;
        for (int chord = 0; chord < ChordsTried; chord++)
        {
            double[] from = cloud.RandomNode(1, chord);
            double[] to = cloud.RandomNode(2, chord);
            widest = Math.Max(widest, cloud.Nearest(Chords.Along(from, to, 0.5)).Distance);
        }

        double[] steps = Steps();
        _longestStep = steps.Max();
        _medianStep = steps.Median();
        return widest > VoidWidth * _longestStep && (isShapeMeant || !Tracks.AreIn(cloud, _longestStep));
    }

    /// <summary>Whether the nodes are far denser in some places than in others.</summary>
    private bool ThinsOut()
    {
        const int NodesTried = 256;
        const int Neighbours = 16;
        double SpacingAt(int node) =>
            cloud.Distance(node, cloud.NearestFirst(cloud.Points[node])[Math.Min(Neighbours, cloud.Count - 1)]);

        double[] spacings = [.. StratifiedSample.Of(cloud.Count, NodesTried).Select(SpacingAt)];
        return spacings.Percentile(90) > UnevenSpacing * spacings.Percentile(10);
    }

    /// <summary>The lengths of the edges of the minimum spanning tree, by Prim's algorithm.</summary>
    private double[] Steps()
    {
        // The squared distance of each node from the tree, or -1 once it is a part of the tree.
        double[] gaps = new double[cloud.Count];
        Array.Fill(gaps, double.PositiveInfinity);

        // The first node is reached by no step.
        double[] steps = new double[cloud.Count];
        int newest = 0;
        for (int size = 1; size < cloud.Count; size++)
        {
            using Scratch.Scope scope = Scratch.Open();
            ReadOnlySpan<double> squares = cloud.OffsetsFrom(cloud.Points[newest]).RowSquares().Column(0);
            gaps[newest] = -1;
            double least = double.PositiveInfinity;
            for (int node = 0; node < gaps.Length; node++)
            {
                double gap = double.MinNative(gaps[node], squares[node]);
                gaps[node] = gap;
                if (gap < least && gap >= 0)
                {
                    least = gap;
                    newest = node;
                }
            }

            steps[size] = Math.Sqrt(least);
        }

        return steps;
    }
}
