using System.Numerics;
using MathNet.Numerics.Statistics;
using Mvga.Outlines;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Features;

/// <summary>All that a statement tells of one of its domains, before anything is solved.</summary>
internal sealed class Region
{
    /// <summary>Samples for each primitive of a boundary that cannot be traced, to find what holds where.</summary>
    private const int RimSamples = 4000;

    /// <summary>The same to find its cavities, which takes time in proportion to the square.</summary>
    private const int CavitySamples = 400;

    /// <summary>An outline with more corners than this is a digitized curve, and only its sharpest get terms.</summary>
    private const int MostCorners = 64;

    /// <summary>A detail below this share of the domain's radius looks like a point source from afar.</summary>
    private const double SmallDetail = 0.03;

    /// <summary>The terms of such a source are centred this many of its widths behind it.</summary>
    private const double Behind = 4;

    private readonly Lazy<GradedNodes> _graded;
    private BoundaryPoint[]? _sharpOnBoundary;

    public Region(Statement statement, Domain domain, CancellationToken cancellation)
    {
        Statement = statement;
        Cancellation = cancellation;
        Domain = domain;
        Shape = domain.Shape.Tight;
        Unknowns = Array.FindAll(statement.Unknowns, unknown => unknown.Domain == domain);
        Equations = Array.FindAll(statement.Rules, rule => rule.IsEquation && rule.Domain == domain);
        Conditions = Array.FindAll(statement.Rules, rule => rule.IsCondition && rule.Domain == domain);
        Lengths =
        [
            .. Enumerable
                .Range(0, Dimension)
                .Select(axis => 1 / Vectors.Norm([.. Shape.Chart.Inverse.Select(row => row[axis])])),
        ];
        _graded = new Lazy<GradedNodes>(() => new GradedNodes(domain, degree: 0, statement.Seed));

        var grid = new ScanGrid(Shape, cancellation);
        Nodes nodes = Spread(EquationScan.SpreadPoints, seed: 3).Concat(grid.Nodes);
        Linearization[] fields = Array.ConvertAll(Equations, rule => Probe(rule, nodes));
        Order = fields.Select(field => field.Order).DefaultIfEmpty().Max();
        if (
            Unknowns is [Unknown only]
            && fields is [{ } field]
            && field.NonlinearOrder < Order
            && field.Terms() is [{ } term]
        )
        {
            Equation = term.Unknown == only && term.Nodes == nodes ? new EquationScan(field, term.Terms) : null;
        }

        HasLowerTerms =
            Equation is not { IsPoisson: true }
            && fields.Any(own =>
                own.NonlinearOrder >= 0
                || own.Terms()
                    .Any(term => term.Terms.Any(part => part.PerNode is not null || part.Derivative.Order < term.Order))
            );
        Roughness = new Roughness(this, grid, fields);
        Principal = Equation?.Principal ?? new PrincipalPart(Operator.Laplacian.Bind(nodes), 0);
        Isotropic = Principal.Isotropic();

        SurfacePoint[] sample = Rim.Of(Shape, EquationScan.SpreadPoints, statement.Seed);
        double SizeOf(Rule rule) =>
            Probe(rule, Array.FindAll(sample, point => rule.Where?.Invoke([.. point.Point]) ?? true))
                .Values.Select(Math.Abs)
                .DefaultIfEmpty()
                .Max();
        DataSizes = Conditions.ToDictionary(rule => rule.Name, SizeOf);
        BoundaryPiece[][] loops = Shape.Outline is { } outline ? new BoundaryCutter(this).Cut(outline) : [];
        Pieces = [.. loops.SelectMany(loop => loop)];
        Coverage =
            Pieces.Length > 0
                ? [.. Pieces.Select(piece => piece.At(0.5, piece.Arc.Length))]
                : Assigned(Rim.Of(Shape, RimSamples, statement.Seed));

        // At the origin of polar coordinates no change of variables makes the equation Laplace's.
        bool isRegular =
            Equation is null || (Equation.IsElliptic && (Equation.HasUniformAnisotropy || !Degenerates(Coverage)));
        HasSingularTerms = Unknowns.Length > 0 && Dimension is 2 or 3 && isRegular && Order > 0;
        (BoundaryPiece, BoundaryPiece)[] joints =
        [
            .. loops.Where(loop => loop.Length > 1).SelectMany(loop => loop.Prepend(loop[^1]).Zip(loop)),
        ];
        IsDigitized = joints.Length > MostCorners;
        Corners =
        [
            .. (IsDigitized ? Sharpest(joints) : joints).Select(joint => new Corner(this, joint.Item1, joint.Item2)),
        ];
        Cavities = HasSingularTerms ? FindCavities() : [];
    }

    public Statement Statement { get; }

    public CancellationToken Cancellation { get; }

    public Domain Domain { get; }

    /// <summary>The domain, in its tightest chart.</summary>
    public Shape Shape { get; }

    public int Dimension => Shape.Dimension;

    public Unknown[] Unknowns { get; }

    /// <summary>The rules that hold all over the inside.</summary>
    public Rule[] Equations { get; }

    /// <summary>The rules that hold on the boundary.</summary>
    public Rule[] Conditions { get; }

    /// <summary>The highest order in the equations.</summary>
    public int Order { get; }

    /// <summary>Finite energy allows no lower power of the distance from a corner than this: 1 for a plate.</summary>
    public int Smoothness => Math.Max((Order / 2) - 1, 0);

    /// <summary>Null for a system, and for an equation that is not linear in its highest derivatives.</summary>
    public EquationScan? Equation { get; }

    /// <summary>Whether the equations are more than their highest derivatives with constant coefficients.</summary>
    public bool HasLowerTerms { get; }

    public Roughness Roughness { get; }

    /// <summary>That of the equation, or else the Laplacian.</summary>
    public PrincipalPart Principal { get; }

    /// <summary>To the coordinates in which the principal part is the Laplacian.</summary>
    public AffineMap Isotropic { get; }

    /// <summary>For each axis, the length over which a function of the domain's own scale changes along it.</summary>
    public double[] Lengths { get; }

    /// <summary>Half the diagonal of the chart.</summary>
    public double Radius => RadiusOf(Shape.Chart);

    /// <summary>The radius in the isotropic coordinates.</summary>
    public double IsotropicRadius => RadiusOf(Isotropic.After(Shape.Chart));

    /// <summary>Whether terms of corners and cavities can help, as they do an elliptic equation.</summary>
    public bool HasSingularTerms { get; }

    /// <summary>Whether harmonic functions and a few polynomials can solve the equation.</summary>
    public bool IsPoisson => HasSingularTerms && Equation is { IsPoisson: true };

    /// <summary>For the name of each condition, about the largest of its data.</summary>
    public Dictionary<string, double> DataSizes { get; }

    /// <summary>How finely each arc is scanned, so that all together take a bounded time.</summary>
    public int SamplesPerArc => Math.Clamp((1 << 16) / Shape.Outline!.Arcs.Length, 16, Functions.Breaks.UsualSamples);

    /// <summary>The boundary, if it can be traced; otherwise empty.</summary>
    public BoundaryPiece[] Pieces { get; }

    /// <summary>Points that stand for the whole boundary, each for a part on which the same conditions hold.</summary>
    public BoundaryPoint[] Coverage { get; }

    /// <summary>See <see cref="MostCorners"/>.</summary>
    public bool IsDigitized { get; }

    /// <summary>
    /// Whether the boundary is a curve in the plane with no corners that are known or can be afforded.
    /// </summary>
    public bool IsCurve => Dimension == 2 && (IsDigitized || Pieces.Length == 0);

    public Corner[] Corners { get; }

    public Cavity[] Cavities { get; }

    /// <summary>The points at which the boundary data is least smooth.</summary>
    public BoundaryPoint[] SharpOnBoundary => _sharpOnBoundary ??= BoundaryScan.SharpPoints(this);

    public Linearization Probe(Rule rule, Nodes nodes) => rule.Probe(new Sites(nodes, Cancellation));

    public Linearization Probe(Rule rule, SurfacePoint[] points) =>
        rule.Probe(Sites.On(Dimension, points, Cancellation));

    /// <summary>
    /// The operator of the one equation just inside the boundary, where every coefficient has a value.
    /// </summary>
    public BoundTerm[] TermsJustInside(BoundaryPoint[] boundary) =>
        Probe(Equations[0], JustInside(boundary)).Terms()[0].Terms;

    public Nodes JustInside(IEnumerable<BoundaryPoint> boundary) =>
        Nodes.Of(Dimension, boundary.Select(point => Rim.JustInside(Shape, point.Surface)));

    /// <summary>Nodes that are spread evenly over the inside.</summary>
    public Nodes Spread(int count, int seed) =>
        Nodes.Of(Dimension, Filling.Of(Shape, count, new Halton(Dimension, seed)));

    public GradedNodes Graded(int degree, int seed) => _graded.Value.For(degree, seed);

    public BoundaryPoint[] Assigned(IEnumerable<SurfacePoint> points) =>
        [.. points.Select(point => new BoundaryPoint(point, Assignment.At(this, point.Point)))];

    /// <summary>
    /// Whether a highest derivative drops out of the one equation at any of some points, as on an axis.
    /// </summary>
    /// <remarks>Each term is held against its own median inside, so the units of the axes play no part.</remarks>
    public bool Degenerates(BoundaryPoint[] boundary)
    {
        // A coefficient vanishes; or if the equation was divided by it, its share of the operator does.
        const double Vanishing = 1e-3;
        const double Outgrown = 1e-6;
        if (Equation is not { HasConstantCoefficients: false, Terms: var inside } || boundary.Length == 0)
        {
            return false;
        }

        BoundTerm[] edge = TermsJustInside(boundary);
        bool Falls(Func<BoundTerm[], int, double> measure, double share)
        {
            double typical = Enumerable
                .Range(0, EquationScan.SpreadPoints)
                .Select(node => measure(inside, node))
                .Median();
            return Enumerable.Range(0, boundary.Length).Any(node => measure(edge, node) < share * typical);
        }

        bool DropsOut(int term) =>
            Falls((terms, node) => Math.Abs(terms[term].At(node)), Vanishing)
            || Falls(
                (terms, node) => OperatorSize.Of([terms[term]], node, Lengths) / OperatorSize.Of(terms, node, Lengths),
                Outgrown
            );
        return Enumerable
            .Range(0, inside.Length)
            .Where(term => inside[term].Derivative.ToArray().Max() == Order)
            .Any(DropsOut);
    }

    private static double RadiusOf(AffineMap chart) => Math.Sqrt(chart.Matrix.Sum(row => Vectors.Dot(row, row)));

    /// <summary>The changes of condition, and then the turns that are no mere steps along a curve.</summary>
    private static IEnumerable<(BoundaryPiece, BoundaryPiece)> Sharpest(
        (BoundaryPiece Before, BoundaryPiece After)[] joints
    )
    {
        const double LeastTurn = 0.5;
        static double Turn((BoundaryPiece Before, BoundaryPiece After) joint) =>
            joint.Before.Assignment.Rules.SequenceEqual(joint.After.Assignment.Rules)
                ? Math.Abs(Loop.AngleBetween(joint.Before.Arc, joint.After.Arc) - Math.PI)
                : Math.Tau;

        return joints.Where(joint => Turn(joint) > LeastTurn).OrderByDescending(Turn).Take(MostCorners);
    }

    private Cavity[] FindCavities()
    {
        // Charges serve the bays of a curve better, where they can be had.
        var cover = new CavityCover(Isotropic, IsotropicRadius, Cancellation);
        return Shape.Outline is { } outline
            ? cover.Of(outline, Corners, BehindDetails().Where(point => !Shape.Contains(point.ToPoint())))
            : cover.Of(Rim.Of(Shape, CavitySamples, Statement.Seed), hasBays: IsCurve && !IsPoisson);
    }

    /// <summary>A point behind each corner of a tiny side, and behind each narrow bump in the boundary data.</summary>
    private IEnumerable<Complex> BehindDetails()
    {
        const int MostBumps = 6;
        foreach (
            Corner corner in Corners.Where(corner =>
                corner.Scale < SmallDetail * Radius && corner.CutLength > corner.Scale
            )
        )
        {
            yield return corner.Plane.PointAt(-Math.Min(corner.CutLength, 2 * corner.Scale));
        }

        foreach (BoundaryPiece piece in IsDigitized ? [] : Pieces)
        {
            double length = piece.Arc.Length;
            foreach (
                (double t, double width) in piece
                    .Scans(this)
                    .SelectMany(scan => scan.Bumps(SmallDetail * Radius / length, MostBumps))
            )
            {
                yield return piece.Arc.At(t) + (Behind * width * length * piece.Arc.Normal(t));
            }
        }
    }
}
