using System.Numerics;
using Mvga.Outlines;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Enrichment;

/// <summary>Places nodes in a region of two or more dimensions, densely where any functions can vary fast.</summary>
/// <param name="space">The functions of the region.</param>
/// <param name="all">Those of all regions, whose unknowns its boundary may meet.</param>
/// <param name="seed">Another seed gives other nodes.</param>
/// <param name="fewestOnBoundary">About the fewest nodes to spread evenly over the boundary.</param>
internal sealed class NodePlacement(LocalSpace space, LocalSpace[] all, int seed, int fewestOnBoundary)
{
    /// <summary>Nodes around a circle for each power of z, which has two members.</summary>
    private const double PerOrder = 5;

    /// <summary>Nodes on the shortest piece of a boundary.</summary>
    private const double FewestOnPiece = 6;

    /// <summary>The pieces of a digitized outline get fewer, once they have this many in all.</summary>
    private const double MostForPieces = 3000;

    private const int PerCharge = 4;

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

    private readonly Region _region = space.Region;
    private readonly int _degree = all.Max(other => other.HighestDegree);
    private readonly AffineMap _chart = space.Region.Shape.Chart;

    /// <summary>
    /// The corners and the length of the boundary in the chart, where the units of the axes are gone.
    /// </summary>
    private readonly double[][] _chartedCorners =
    [
        .. space.Region.Corners.Select(corner => space.Region.Shape.Chart.Undo(corner.Point.ToPoint())),
    ];
    private readonly double _perimeter = space.Region.Coverage.Sum(point =>
        space.Region.Shape.Chart.Undo(point.Surface).Measure
    );

    /// <summary>Nodes inside for the polynomials.</summary>
    public Nodes ForPolynomials()
    {
        int count = (int)(PerPolynomial * space.Resolution.PolynomialCount(_region.Dimension)) + SpareNodes;
        return space.Resolution.Degree is > 2 and int degree
            ? _region.Graded(degree, seed).Interior(count)
            : _region.Spread(count, seed);
    }

    /// <summary>
    /// Nodes inside for the singular terms: behind the boundary nodes, at every depth from their spacing on.
    /// </summary>
    public Nodes ForSingularTerms(BoundaryPoint[] boundary)
    {
        const double Shallowest = 0.1;
        const double TowardWall = 1.5;
        const int MostTriesEach = 20;
        int dimension = _region.Dimension;
        int count = space.Resolution.IsHarmonic ? 0 : PerSingularTerm * space.SingularCount;
        var sequence = new Halton(dimension + 2, seed);
        List<double[]> nodes = [];
        for (int index = 0; nodes.Count < count && index < MostTriesEach * count; index++)
        {
            double[] draw = sequence[index];
            SurfacePoint wall = boundary[(int)((draw[0] + 1) / 2 * boundary.Length)].Surface;
            double shallowest = Shallowest * Math.Pow(wall.Measure, 1.0 / (dimension - 1));
            double depth = shallowest * Math.Pow(_region.Radius / shallowest, Math.Pow((draw[1] + 1) / 2, TowardWall));

            // Slanted steps fill the wedge behind a re-entrant corner, which no normal enters.
            double[] direction = Vectors.Unit(Vectors.Add(draw[2..], -0.7, wall.Normal));
            double[] point = Vectors.Add(wall.Point, depth, direction);
            if (_region.Shape.Contains(point))
            {
                nodes.Add(point);
            }
        }

        IEnumerable<Lightning> lightnings = space.Resolution.IsHarmonic ? [] : space.Lightnings;
        nodes.AddRange(lightnings.SelectMany(lightning => lightning.Inside(seed)).Where(_region.Shape.Contains));
        return Nodes.Of(dimension, nodes);
    }

    /// <summary>Nodes on the boundary, with some for every condition that selects any point.</summary>
    public BoundaryPoint[] OnBoundary()
    {
        List<BoundaryPoint> nodes = [.. _region.Pieces.Length > 0 ? _region.Pieces.SelectMany(Along) : Sampled()];
        int fewest = _region.Pieces.Length > 0 ? 1 : 2 * (_degree + 1);
        foreach (Rule rule in _region.Conditions)
        {
            if (nodes.Count(node => node.Assignment.Rules.Contains(rule)) < fewest)
            {
                nodes.AddRange(_region.Assigned(Rim.Of(_region.Shape, 4 * fewest, seed, rule.Where)));
            }
        }

        return [.. nodes];
    }

    /// <summary>
    /// Graded nodes hold the polynomials at the edges. Those of the rim give a small cavity as many as a large one.
    /// </summary>
    private BoundaryPoint[] Sampled()
    {
        GradedNodes graded = _region.Graded(_degree, seed);
        int count = graded.BoundaryCount();
        int even = Math.Max(count / 3, fewestOnBoundary) + (2 * PerCharge * space.Charges);
        SurfacePoint[] rim = Rim.Of(_region.Shape, even, seed);
        if (space.Charges > 0)
        {
            return _region.Assigned(rim);
        }

        double measure = _region.Coverage.Sum(point => point.Surface.Measure) / count;
        IEnumerable<SurfacePoint> atEdges = graded
            .Boundary(count / 2, 1, null)
            .Select(point => point with { Measure = measure });
        return _region.Assigned(WithCavitiesHeld([.. rim, .. atEdges]));
    }

    /// <summary>
    /// A long or flat hollow has many cavities, whose terms need far more nodes than its wall was given.
    /// </summary>
    private List<SurfacePoint> WithCavitiesHeld(List<SurfacePoint> nodes)
    {
        bool IsNear(Cavity cavity, double[] point) => DistanceTo(_region, cavity, point) <= Reach * cavity.Radius;
        bool IsNearAny(double[] point) => Array.Exists(space.Cavities, cavity => IsNear(cavity, point));

        int wanted = PerMultipole * space.SingularCount;
        if (nodes.Count(node => IsNearAny(node.Point)) < wanted)
        {
            nodes.AddRange(Rim.Of(_region.Shape, wanted, seed + 1, IsNearAny));
        }

        return nodes;
    }

    private static double DistanceTo(Region region, Cavity cavity, double[] point) =>
        Vectors.Norm(region.Isotropic.ApplyLinear(Vectors.Add(point, -1, cavity.Center)));

    /// <summary>Marches from each end of a piece to its middle, in steps that the density gives.</summary>
    private IEnumerable<BoundaryPoint> Along(BoundaryPiece piece)
    {
        _region.Cancellation.ThrowIfCancellationRequested();
        IEnumerable<double> depths = all.SelectMany(other => other.Lightnings)
            .Select(lightning => lightning.Nearest / piece.Arc.Length);

        // Fresh nodes are closer, or they could keep step with those at which the residuals are least.
        double spacing = fewestOnBoundary > 0 ? 0.62 : 1;
        for (int end = 0; end <= 1; end++)
        {
            double fromEnd = depths.Append(BoundaryPiece.Margin).Min();
            double phase = 0.2 + (0.6 * Mixing.Unit(seed, end));
            while (fromEnd < 0.5)
            {
                double step = Math.Min(spacing / Density(piece, Math.Abs(end - fromEnd)), 0.5 - fromEnd);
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
        Complex velocity = piece.Arc.Velocity(t);
        double density = Math.Max(
            DensityForPolynomials(piece, t),
            Math.Min(FewestOnPiece, MostForPieces / _region.Pieces.Length)
        );
        foreach (LocalSpace other in all)
        {
            foreach (Corner corner in other.Corners)
            {
                double distance = Math.Max((point - corner.Point).Magnitude, BoundaryPiece.Margin * corner.Scale);
                density = Math.Max(density, velocity.Magnitude * DensityFor(other.Resolution, corner, distance));
            }

            foreach (Lightning lightning in other.Lightnings)
            {
                density = Math.Max(density, velocity.Magnitude * lightning.DensityAt(point));
            }

            // A cavity is round in the isotropic coordinates.
            double speed = other.Region.Isotropic.ApplyLinear(velocity).Magnitude;
            foreach (Cavity cavity in other.Cavities)
            {
                double distance = DistanceTo(other.Region, cavity, point.ToPoint());
                density = Math.Max(density, speed * DensityFor(other.Resolution, cavity, distance));
            }
        }

        return density;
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

        double degree = _degree + 1;
        double finest = radius / (degree * degree);
        double chebyshev = PerOrder * degree / (Math.Tau * Math.Sqrt(radius * (nearestCorner + finest)));
        double perLength = Math.Max(chebyshev, (fewestOnBoundary + (PerCharge * space.Charges)) / _perimeter);
        double speed = Vectors.Norm(_chart.UndoLinear(piece.Arc.Velocity(t).ToPoint()));
        double turns = piece.Arc is EllipticArc ellipse ? Math.Abs(ellipse.Sweep) / Math.Tau : 0;
        return Math.Max(perLength * speed, PerOrder * degree * turns);
    }

    /// <summary>
    /// Nodes for each unit of length. The higher terms fade toward the corner, and so do their nodes.
    /// </summary>
    private static double DensityFor(Resolution resolution, Corner corner, double distance)
    {
        const double FewestPerFactorOfE = 1.2;
        const double PerTerm = 1.5;
        const double Fading = 0.3;
        double terms = resolution.CornerOrder + resolution.CornerPoles;
        double nearness = Math.Min(1, Math.Min(distance / corner.InnerScale, corner.Scale / distance));
        return (FewestPerFactorOfE + (PerTerm * terms * Math.Pow(nearness, Fading))) / distance;
    }

    /// <summary>The same for a cavity, whose higher terms fade away from it.</summary>
    private static double DensityFor(Resolution resolution, Cavity cavity, double distance)
    {
        const double FewestPerRadian = 2;
        double clear = Math.Max(distance, cavity.Radius / 2);
        double perRadian = PerOrder * (resolution.PoleOrder + resolution.Conjugates) / Math.Tau;
        return (FewestPerRadian + (perRadian * cavity.Radius / clear)) / clear;
    }
}
