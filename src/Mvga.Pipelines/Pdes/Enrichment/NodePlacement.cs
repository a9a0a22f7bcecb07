using System.Numerics;
using Mvga.Outlines;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>Places nodes for a trial space, densely where its functions can vary fast.</summary>
/// <param name="space">The functions.</param>
/// <param name="seed">Another seed gives other nodes.</param>
/// <param name="fewestOnBoundary">About the fewest nodes to spread evenly over the boundary.</param>
internal sealed class NodePlacement(TrialSpace space, int seed, int fewestOnBoundary = 0)
{
    /// <summary>Nodes around a circle for each power of z, which has two members.</summary>
    private const double PerOrder = 5;

    /// <summary>Nodes on the shortest piece of a boundary.</summary>
    private const double FewestOnPiece = 6;

    /// <summary>
    /// Nodes inside for each function. With fewer, the residuals between the nodes outgrow those at them.
    /// </summary>
    private const double PerPolynomial = 2.5;

    private const int PerSingularTerm = 2;

    /// <summary>Nodes on the walls of a solid's cavities, for each of their terms.</summary>
    private const int PerMultipole = 4;

    /// <summary>The terms of a cavity are held by the nodes within this many of its radii.</summary>
    private const double Reach = 2;

    private const int SpareNodes = 20;

    private readonly PdeFeatures _features = space.Features;
    private readonly AffineMap _chart = space.Features.Shape.Chart;

    /// <summary>
    /// The corners and the length of the boundary in the chart, where the units of the axes are gone.
    /// </summary>
    private readonly double[][] _chartedCorners =
    [
        .. space.Features.Corners.Select(corner => space.Features.Shape.Chart.Undo(corner.Point.ToPoint())),
    ];
    private readonly double _perimeter = space.Features.Coverage.Sum(point =>
        space.Features.Shape.Chart.Undo(point.Surface).Measure
    );

    /// <summary>Nodes inside for the polynomials.</summary>
    public Nodes ForPolynomials()
    {
        int count = (int)(PerPolynomial * space.Resolution.PolynomialCount(_features.Dimension)) + SpareNodes;
        return space.Resolution.Degree is > 2 and int degree
            ? _features.Graded(degree, seed).Interior(count)
            : Spread(count);
    }

    /// <summary>Nodes that are spread evenly over the inside.</summary>
    public Nodes Spread(int count) =>
        Nodes.Of(_features.Dimension, Filling.Of(_features.Shape, count, new Halton(_features.Dimension, seed)));

    /// <summary>
    /// Nodes inside for the singular terms: behind the boundary nodes, at every depth from their spacing on.
    /// </summary>
    public Nodes ForSingularTerms(BoundaryPoint[] boundary)
    {
        const double Shallowest = 0.1;
        const double TowardWall = 1.5;
        const int MostTriesEach = 20;
        int dimension = _features.Dimension;
        int count = space.Resolution.IsHarmonic ? 0 : PerSingularTerm * space.SingularCount;
        var sequence = new Halton(dimension + 2, seed);
        List<double[]> nodes = [];
        for (int index = 0; nodes.Count < count && index < MostTriesEach * count; index++)
        {
            double[] draw = sequence[index];
            SurfacePoint wall = boundary[(int)((draw[0] + 1) / 2 * boundary.Length)].Surface;
            double shallowest = Shallowest * Math.Pow(wall.Measure, 1.0 / (dimension - 1));
            double depth =
                shallowest * Math.Pow(_features.Radius / shallowest, Math.Pow((draw[1] + 1) / 2, TowardWall));

            // Slanted steps fill the wedge behind a re-entrant corner, which no normal enters.
            double[] direction = Vectors.Unit(Vectors.Add(draw[2..], -0.7, wall.Normal));
            double[] point = Vectors.Add(wall.Point, depth, direction);
            if (_features.Shape.Contains(point))
            {
                nodes.Add(point);
            }
        }

        return Nodes.Of(dimension, nodes);
    }

    /// <summary>Nodes on the boundary, with some for every condition that selects any point.</summary>
    public BoundaryPoint[] OnBoundary()
    {
        List<BoundaryPoint> nodes = [.. _features.Pieces.Length > 0 ? _features.Pieces.SelectMany(Along) : Sampled()];
        int fewest = _features.Pieces.Length > 0 || _features.Dimension == 1 ? 1 : 2 * (space.HighestDegree + 1);
        foreach ((int index, BoundaryRule rule) in _features.Statement.Boundary.Index())
        {
            if (nodes.Count(node => node.Assignment.Rules.Contains(index)) < fewest)
            {
                nodes.AddRange(_features.Assigned(Rim.Of(_features.Shape, 4 * fewest, seed, rule.Where)));
            }
        }

        return [.. nodes];
    }

    /// <summary>
    /// Graded nodes hold the polynomials at the edges. Those of the rim give a small cavity as many as a large one.
    /// </summary>
    private BoundaryPoint[] Sampled()
    {
        GradedNodes graded = _features.Graded(space.HighestDegree, seed);
        int count = graded.BoundaryCount();
        IEnumerable<SurfacePoint> rim = Rim.Of(_features.Shape, Math.Max(count / 3, fewestOnBoundary), seed);
        if (_features.Dimension == 1)
        {
            return _features.Assigned(rim);
        }

        double measure = _features.Coverage.Sum(point => point.Surface.Measure) / count;
        IEnumerable<SurfacePoint> atEdges = graded
            .Boundary(count / 2, 1, null)
            .Select(point => point with { Measure = measure });
        return _features.Assigned(WithCavitiesHeld([.. rim, .. atEdges]));
    }

    /// <summary>
    /// A long or flat hollow has many cavities, whose terms need far more nodes than its wall was given.
    /// </summary>
    private List<SurfacePoint> WithCavitiesHeld(List<SurfacePoint> nodes)
    {
        bool IsNear(Cavity cavity, double[] point) => DistanceTo(cavity, point) <= Reach * cavity.Radius;
        bool IsNearAny(double[] point) => Array.Exists(_features.Cavities, cavity => IsNear(cavity, point));

        int wanted = PerMultipole * space.SingularCount;
        if (nodes.Count(node => IsNearAny(node.Point)) < wanted)
        {
            nodes.AddRange(Rim.Of(_features.Shape, wanted, seed + 1, IsNearAny));
        }

        return nodes;
    }

    private double DistanceTo(Cavity cavity, double[] point) =>
        Vectors.Norm(_features.Isotropic.ApplyLinear(Vectors.Add(point, -1, cavity.Center)));

    /// <summary>Marches from each end of a piece to its middle, in steps that the density gives.</summary>
    private IEnumerable<BoundaryPoint> Along(BoundaryPiece piece)
    {
        for (int end = 0; end <= 1; end++)
        {
            double fromEnd = BoundaryPiece.Margin;
            double phase = 0.2 + (0.6 * Mixing.Unit(seed, end));
            while (fromEnd < 0.5)
            {
                double step = Math.Min(1 / Density(piece, Math.Abs(end - fromEnd)), 0.5 - fromEnd);
                double t = Math.Abs(end - (fromEnd + (phase * step)));
                yield return piece.At(t, step * piece.Arc.Velocity(t).Magnitude);
                fromEnd += step;
            }
        }
    }

    /// <summary>Nodes for each unit of the parameter: the most that any family needs there.</summary>
    private double Density(BoundaryPiece piece, double t)
    {
        Complex point = piece.Arc.At(t);
        double perLength = 0;
        foreach (Corner corner in _features.HasSingularTerms ? _features.Corners : [])
        {
            double distance = Math.Max((point - corner.Point).Magnitude, BoundaryPiece.Margin * corner.Scale);
            perLength = Math.Max(perLength, DensityFor(corner, distance));
        }

        // A cavity is round in the isotropic coordinates.
        double perIsotropicLength = 0;
        foreach (Cavity cavity in _features.Cavities)
        {
            perIsotropicLength = Math.Max(perIsotropicLength, DensityFor(cavity, DistanceTo(cavity, point.ToPoint())));
        }

        Complex velocity = piece.Arc.Velocity(t);
        double isotropicSpeed = Vectors.Norm(_features.Isotropic.ApplyLinear(velocity.ToPoint()));
        double forSingularTerms = Math.Max(perLength * velocity.Magnitude, perIsotropicLength * isotropicSpeed);
        return Math.Max(forSingularTerms, Math.Max(DensityForPolynomials(piece, t), FewestOnPiece));
    }

    /// <summary>Chebyshev's density toward each corner, and an even one in the angle of an ellipse.</summary>
    /// <remarks>It is taken in the chart: a side of a millisecond needs as many nodes as one of a kilometre.</remarks>
    private double DensityForPolynomials(BoundaryPiece piece, double t)
    {
        double radius = Math.Sqrt(2);
        double nearestCorner = radius;
        double[] point = _chart.Undo(piece.Arc.At(t).ToPoint());
        foreach (double[] corner in _chartedCorners)
        {
            nearestCorner = Math.Min(nearestCorner, Math.Sqrt(Vectors.SquaredDistance(point, corner)));
        }

        double degree = space.HighestDegree + 1;
        double finest = radius / (degree * degree);
        double chebyshev = PerOrder * degree / (Math.Tau * Math.Sqrt(radius * (nearestCorner + finest)));
        double perLength = Math.Max(chebyshev, fewestOnBoundary / _perimeter);
        double speed = Vectors.Norm(_chart.UndoLinear(piece.Arc.Velocity(t).ToPoint()));
        double turns = piece.Arc is EllipticArc ellipse ? Math.Abs(ellipse.Sweep) / Math.Tau : 0;
        return Math.Max(perLength * speed, PerOrder * degree * turns);
    }

    /// <summary>
    /// Nodes for each unit of length. The higher terms fade toward the corner, and so do their nodes.
    /// </summary>
    private double DensityFor(Corner corner, double distance)
    {
        const double FewestPerFactorOfE = 1.2;
        const double PerTerm = 1.5;
        const double Fading = 0.3;
        double terms = space.Resolution.CornerOrder + space.Resolution.CornerPoles;
        double nearness = Math.Min(1, Math.Min(distance / corner.InnerScale, corner.Scale / distance));
        return (FewestPerFactorOfE + (PerTerm * terms * Math.Pow(nearness, Fading))) / distance;
    }

    /// <summary>The same for a cavity, whose higher terms fade away from it.</summary>
    private double DensityFor(Cavity cavity, double distance)
    {
        const double FewestPerRadian = 2;
        double clear = Math.Max(distance, cavity.Radius / 2);
        double perRadian = PerOrder * (space.Resolution.PoleOrder + space.Resolution.Conjugates) / Math.Tau;
        return (FewestPerRadian + (perRadian * cavity.Radius / clear)) / clear;
    }
}
