using Mvga.Outlines;

namespace Mvga.Workflows.Pdes.Features;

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
    /// <summary>Samples for each primitive of a boundary that cannot be traced, to find what holds where.</summary>
    private const int RimSamples = 4000;

    /// <summary>The same to find its cavities, which takes time in proportion to the square.</summary>
    private const int CavitySamples = 400;

    private readonly Lazy<GradedNodes> _graded;

    public PdeFeatures(PdeStatement pde)
    {
        pde.RequireEquation();
        Statement = pde;
        Shape = pde.Domain.Shape.Tight;
        _graded = new Lazy<GradedNodes>(() => new GradedNodes(pde.Domain, degree: 0, pde.Seed));
        Equation = new EquationScan(pde, Shape);
        Lengths =
        [
            .. Enumerable
                .Range(0, Dimension)
                .Select(axis => 1 / Vectors.Norm([.. Shape.Chart.Inverse.Select(row => row[axis])])),
        ];
        Radius = Math.Sqrt(Shape.Chart.Matrix.Sum(row => Vectors.Dot(row, row)));

        bool hasSingularTerms = Equation.IsElliptic && Equation.Order == 2 && Dimension is 2 or 3;
        AffineMap isotropic = Equation.Principal.Isotropic();
        double isotropicRadius = Math.Sqrt(isotropic.After(Shape.Chart).Matrix.Sum(row => Vectors.Dot(row, row)));
        var cavities = new Cavities(isotropic, isotropicRadius);
        if (Shape.Outline is { } outline)
        {
            BoundaryPiece[][] loops = new BoundaryCutter(pde).Cut(outline);
            Pieces = [.. loops.SelectMany(loop => loop)];
            Coverage = [.. Pieces.Select(piece => piece.At(0.5, piece.Arc.Length))];
            Corners = [.. loops.SelectMany(CornersOf)];
            Cavities = hasSingularTerms ? cavities.Of(outline, Corners) : [];
        }
        else
        {
            Coverage = Assigned(Rim.Of(Shape, RimSamples, pde.Seed));
            Cavities = hasSingularTerms ? cavities.Of(Rim.Of(Shape, CavitySamples, pde.Seed)) : [];
        }

        HasSingularTerms = hasSingularTerms;
        CutLengths = Array.ConvertAll(Corners, corner =>
            hasSingularTerms ? corner.CutLength(Shape.Outline!, Radius) : 0
        );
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

    /// <summary>Whether the equation is of the kind for which the terms of corners and cavities are known.</summary>
    public bool HasSingularTerms { get; }

    /// <summary>The boundary, if it can be traced; otherwise empty.</summary>
    public BoundaryPiece[] Pieces { get; } = [];

    /// <summary>Points that stand for the whole boundary, each for a part on which the same conditions hold.</summary>
    public BoundaryPoint[] Coverage { get; }

    public Corner[] Corners { get; } = [];

    /// <summary>For each corner, its <see cref="Corner.CutLength"/>.</summary>
    public double[] CutLengths { get; }

    public Cavity[] Cavities { get; }

    public GradedNodes Graded(int degree, int seed) => _graded.Value.For(degree, seed);

    public BoundaryPoint[] Assigned(IEnumerable<SurfacePoint> points) =>
        [.. points.Select(point => new BoundaryPoint(point, Assignment.At(Statement, point.Point)))];

    /// <summary>
    /// The distance to the nearest corner or centre of a cavity: the scale on which u may vary there.
    /// </summary>
    public double LocalLength(double[] point)
    {
        double squared = double.PositiveInfinity;
        foreach (Corner corner in HasSingularTerms ? Corners : [])
        {
            System.Numerics.Complex offset = Plane.Of(point) - corner.Point;
            squared = Math.Min(squared, Plane.Dot(offset, offset));
        }

        foreach (Cavity cavity in Cavities)
        {
            squared = Math.Min(squared, Vectors.SquaredDistance(point, cavity.Center));
        }

        return Math.Sqrt(squared);
    }

    private IEnumerable<Corner> CornersOf(BoundaryPiece[] loop) =>
        loop.Length == 1
            ? []
            : loop.Select(
                (piece, i) => new Corner(Statement, Equation, loop[(i + loop.Length - 1) % loop.Length], piece, Pieces)
            );
}
