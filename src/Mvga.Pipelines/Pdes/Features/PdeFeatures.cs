using System.Numerics;
using Mvga.Outlines;
using Plane = Mvga.Outlines.Plane;

namespace Mvga.Pdes.Features;

// How the parts of Pdes work together:
//
// Features/ reads a statement: the type of its equation, the pieces of its boundary, its corners and its cavities.
// Enrichment/ gives each feature a family of singular terms, places nodes to suit, and solves at one resolution.
// Estimation/ holds a solution against the statement at fresh nodes, and words the warning.
// Pde.Solve fits a pure polynomial and takes one enriched solution as its reference. SolveTo and Modes climb through
// the resolutions until two of them agree.

/// <summary>All that can be told of a PDE from its statement alone.</summary>
internal sealed class PdeFeatures
{
    /// <summary>The points of <see cref="TermsInside"/>.</summary>
    public const int InsideSamples = 64;

    /// <summary>Samples for each primitive of a boundary that cannot be traced, to find what holds where.</summary>
    private const int RimSamples = 4000;

    /// <summary>The same to find its cavities, which takes time in proportion to the square.</summary>
    private const int CavitySamples = 400;

    /// <summary>A detail below this share of the domain's radius looks like a point source from afar.</summary>
    private const double SmallDetail = 0.03;

    /// <summary>The terms of such a source are centred this many of its widths behind it.</summary>
    private const double Behind = 4;

    /// <summary>A wider angle than this is clearly no straight edge.</summary>
    private const double Reentrant = 1.05 * Math.PI;

    private readonly Lazy<GradedNodes> _graded;
    private readonly double[][] _singularPoints;
    private BoundTerm[]? _termsInside;
    private double? _peclet;
    private FreeSolutions? _freeSolutions;
    private BoundaryPoint[]? _sharpOnBoundary;

    public PdeFeatures(PdeStatement pde)
    {
        pde.RequireEquation();
        Statement = pde;
        Shape = pde.Domain.Shape.Tight;
        _graded = new Lazy<GradedNodes>(() => new GradedNodes(pde.Domain, degree: 0, pde.Seed));
        Equation = new EquationScan(pde, Shape);
        Isotropic = Equation.Principal.Isotropic();
        Lengths =
        [
            .. Enumerable
                .Range(0, Dimension)
                .Select(axis => 1 / Vectors.Norm([.. Shape.Chart.Inverse.Select(row => row[axis])])),
        ];
        Radius = RadiusOf(Shape.Chart);

        IsotropicRadius = RadiusOf(Isotropic.After(Shape.Chart));
        Stretch = Array.ConvertAll(Isotropic.Inverse, Vectors.Norm);
        Degeneracy = new Degeneracy(pde.Operator, Shape, Equation, Lengths);

        if (Shape.Outline is { } outline)
        {
            BoundaryPiece[][] loops = new BoundaryCutter(pde).Cut(outline);
            Pieces = [.. loops.SelectMany(loop => loop)];
            Coverage = [.. Pieces.Select(piece => piece.At(0.5, piece.Arc.Length))];
            Corners = [.. loops.SelectMany(CornersOf)];
            HasHoleOrNotch = loops.Length > 1 || Array.Exists(Corners, corner => corner.Angle > Reentrant);
        }
        else
        {
            Coverage = Assigned(Rim.Of(Shape, RimSamples, pde.Seed));
        }

        // At the origin of polar coordinates no change of variables makes the equation Laplace's.
        IsDegenerate = Degeneracy.Among(Coverage).Length > 0;
        bool hasCornerTheory = Equation.HasUniformAnisotropy || !IsDegenerate;
        HasSingularTerms = Equation.IsElliptic && Equation.Order == 2 && Dimension is 2 or 3 && hasCornerTheory;
        CutLengths = Array.ConvertAll(Corners, corner => HasSingularTerms ? corner.CutLength(Shape, Radius) : 0);
        Cavities = HasSingularTerms ? FindCavities() : [];
        _singularPoints = HasSingularTerms
            ? [.. Corners.Select(corner => corner.Point.ToPoint()), .. Cavities.Select(cavity => cavity.Center)]
            : [];
    }

    public PdeStatement Statement { get; }

    /// <summary>The domain, in its tightest chart.</summary>
    public Shape Shape { get; }

    public int Dimension => Shape.Dimension;

    public EquationScan Equation { get; }

    /// <summary>For each axis, the length over which a function of the domain's own scale changes along it.</summary>
    public double[] Lengths { get; }

    /// <summary>Half the diagonal of the chart.</summary>
    public double Radius { get; }

    /// <summary>To the coordinates in which the principal part is the Laplacian.</summary>
    public AffineMap Isotropic { get; }

    /// <summary>The radius in those coordinates.</summary>
    public double IsotropicRadius { get; }

    /// <summary>For each axis, how far a unit ball of those coordinates reaches along it.</summary>
    public double[] Stretch { get; }

    public Degeneracy Degeneracy { get; }

    /// <summary>Whether the equation degenerates on a part of the boundary.</summary>
    public bool IsDegenerate { get; }

    /// <summary>Whether the equation is of the kind for which the terms of corners and cavities are known.</summary>
    public bool HasSingularTerms { get; }

    /// <summary>The boundary, if it can be traced; otherwise empty.</summary>
    public BoundaryPiece[] Pieces { get; } = [];

    /// <summary>Points that stand for the whole boundary, each for a part on which the same conditions hold.</summary>
    public BoundaryPoint[] Coverage { get; }

    public Corner[] Corners { get; } = [];

    /// <summary>Whether a traced boundary has several loops, or a re-entrant corner.</summary>
    public bool HasHoleOrNotch { get; }

    /// <summary>For each corner, its <see cref="Corner.CutLength"/>.</summary>
    public double[] CutLengths { get; }

    public Cavity[] Cavities { get; }

    /// <summary>
    /// Whether neither the equation nor any boundary condition sees a constant, so that the fluxes must balance.
    /// </summary>
    public bool IsInsulated => Equation.Reaction == (0, 0) && !Array.Exists(Coverage, IsValueHeldAt);

    /// <summary>The operator at a few points that are spread over the domain.</summary>
    public BoundTerm[] TermsInside =>
        _termsInside ??= Statement.Operator.Bind(
            Nodes.Of(Dimension, Filling.Of(Shape, InsideSamples, new Halton(Dimension, seed: 3)))
        );

    /// <summary>See <see cref="Flow.PecletOf"/>.</summary>
    public double Peclet => _peclet ??= Flow.PecletOf(this);

    public FreeSolutions FreeSolutions => _freeSolutions ??= FreeSolutions.Of(this);

    /// <summary>The points at which the boundary data is least smooth.</summary>
    public BoundaryPoint[] SharpOnBoundary => _sharpOnBoundary ??= BoundaryScan.SharpPoints(this);

    /// <summary>Whether some condition at a point involves u itself.</summary>
    public bool IsValueHeldAt(BoundaryPoint point) =>
        point.Assignment.Rules.Any(rule => Statement.TermsAt(rule, point.Surface) is [{ Derivative.Order: 0 }, ..]);

    public GradedNodes Graded(int degree, int seed) => _graded.Value.For(degree, seed);

    public BoundaryPoint[] Assigned(IEnumerable<SurfacePoint> points) =>
        [.. points.Select(point => new BoundaryPoint(point, Assignment.At(Statement, point.Point)))];

    /// <summary>The measure that a point of the boundary stands for, free of the units of the axes.</summary>
    /// <remarks>An elliptic equation says how the axes compare. Otherwise only the domain does.</remarks>
    public double MeasureOf(BoundaryPoint point) =>
        Equation.IsElliptic ? Isotropic.Apply(point.Surface).Measure : Shape.Chart.Undo(point.Surface).Measure;

    /// <summary>
    /// The isotropic distance to the nearest corner or centre of a cavity: the scale on which u may vary there.
    /// </summary>
    public double LocalLength(double[] point)
    {
        double squared = double.PositiveInfinity;
        foreach (double[] singular in _singularPoints)
        {
            double[] offset = Isotropic.ApplyLinear(Vectors.Add(point, -1, singular));
            squared = Math.Min(squared, Vectors.Dot(offset, offset));
        }

        return Math.Sqrt(squared);
    }

    private static double RadiusOf(AffineMap chart) => Math.Sqrt(chart.Matrix.Sum(row => Vectors.Dot(row, row)));

    private Cavity[] FindCavities()
    {
        var cover = new CavityCover(Isotropic, IsotropicRadius);
        return Shape.Outline is { } outline
            ? cover.Of(outline, Corners, BehindDetails().Where(point => !Shape.Contains(point.ToPoint())))
            : cover.Of(Rim.Of(Shape, CavitySamples, Statement.Seed));
    }

    /// <summary>A point behind each corner of a tiny side, and behind each narrow bump in the boundary data.</summary>
    private IEnumerable<Complex> BehindDetails()
    {
        foreach ((Corner corner, double cutLength) in Corners.Zip(CutLengths))
        {
            if (corner.Scale < SmallDetail * Radius && cutLength > corner.Scale)
            {
                yield return corner.Plane.PointAt(-Math.Min(cutLength, 2 * corner.Scale));
            }
        }

        double[] sizes = Statement.DataSizes();
        foreach (BoundaryPiece piece in Pieces)
        {
            double length = piece.Arc.Length;
            IEnumerable<(double, double)> BumpsOf(int rule) =>
                Breaks.Bumps(t => piece.Data(Statement.Boundary[rule], t), sizes[rule], SmallDetail * Radius / length);
            foreach ((double t, double width) in piece.Assignment.Rules.SelectMany(BumpsOf))
            {
                yield return piece.Arc.At(t) + (Behind * width * length * piece.Arc.Normal(t));
            }
        }
    }

    private IEnumerable<Corner> CornersOf(BoundaryPiece[] loop) =>
        loop.Length == 1
            ? []
            : loop.Select(
                (piece, i) => new Corner(Statement, Equation, loop[(i + loop.Length - 1) % loop.Length], piece, Pieces)
            );
}
