using Mvga.Expansions;
using Mvga.Functions;
using Mvga.Pdes.Features;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Enrichment;

/// <summary>The nodes of one region: those to solve at, or fresh ones that no solution has seen.</summary>
internal sealed class Layout
{
    /// <summary>Added to the statement's seed.</summary>
    private const int FreshSeed = 7919;

    /// <summary>The fewest fresh nodes for an equation whose residual is not zero by construction.</summary>
    private const int FewestInside = 1000;

    /// <summary>As a share of a piece.</summary>
    private const double JustInside = 1e-7;

    private const int FewestWhereExact = 100;
    private const int FewestOnCurve = 500;
    private const int FewestOnSurface = 1500;

    private readonly TrialSpace _space;
    private readonly Region _region;
    private readonly double[] _volumes;
    private readonly double[] _factors;

    public Layout(TrialSpace space, LocalSpace local, bool isFresh)
    {
        _space = space;
        _region = local.Region;
        int dimension = _region.Dimension;
        if (space.Plan.Mesh is not null)
        {
            // Gauss nodes make the sum of squares an integral.
            (Subinterval Piece, double Place, double Weight)[] nodes =
            [
                .. space.PiecesOf(_region).SelectMany(piece => Gauss(piece, isFresh)),
            ];
            Boundary = _region.Coverage;
            Interior = new Nodes([Array.ConvertAll(nodes, node => node.Piece.At(node.Place))]);
            ForPolynomials = Interior;
            _volumes = Array.ConvertAll(nodes, node => node.Weight * node.Piece.Width);
            _factors = Array.ConvertAll(nodes, node => Math.Sqrt(node.Weight));
        }
        else
        {
            int seed = _region.Statement.Seed + (isFresh ? FreshSeed : 0);
            int fewest = dimension == 2 ? FewestOnCurve : FewestOnSurface;
            var placement = new NodePlacement(local, space.Locals, seed, isFresh ? fewest : 0);
            bool isExact = local.Resolution is { IsHarmonic: true, Degree: null or 2 };
            int spread = isExact
                ? FewestWhereExact
                : Math.Max(FewestInside, (int)local.Resolution.PolynomialCount(dimension));
            Boundary = placement.OnBoundary();
            ForPolynomials = isFresh ? _region.Spread(spread, seed) : placement.ForPolynomials();
            Interior = ForPolynomials.Concat(placement.ForSingularTerms(Boundary));

            // A node stands for less of the domain near a singular point, where they crowd. Its effect from there
            // fades no slower than its distance to the order of the equation.
            double radius = _region.IsotropicRadius;
            _volumes = Interior.Sample(point =>
                Math.Pow(Math.Min(1, local.LocalLength(point) / radius), Math.Max(dimension, _region.Order))
            );
            _factors = [.. Enumerable.Repeat(1 / Math.Sqrt(Interior.Count), Interior.Count)];
        }

        if (isFresh)
        {
            // A check also looks where the data is sharpest, and just inside the boundary, where the equation may
            // degenerate.
            bool mayDegenerate = _region.Equation is not { HasConstantCoefficients: true };
            Nodes edge = space.Plan.Mesh is null
                ? _region.JustInside(mayDegenerate && !_region.HasSingularTerms ? Boundary : [])
                : new Nodes([
                    [
                        .. space
                            .PiecesOf(_region)
                            .SelectMany(piece =>
                                new[] { piece.At(JustInside), piece.At(1 - JustInside) }.Where(x =>
                                    x > piece.Low && x < piece.High
                                )
                            ),
                    ],
                ]);
            Nodes sharp = _region.Roughness.SharpPoints;
            double share = _volumes.Sum() / Math.Max(_region.Roughness.ScannedCount, 1);
            Boundary = [.. Boundary, .. _region.SharpOnBoundary];
            Interior = Interior.Concat(sharp).Concat(edge);
            _volumes = [.. _volumes, .. Enumerable.Repeat(share, sharp.Count), .. new double[edge.Count]];
        }
    }

    public Nodes Interior { get; }

    /// <summary>The first of those, which are spread for the polynomials alone.</summary>
    public Nodes ForPolynomials { get; }

    public BoundaryPoint[] Boundary { get; }

    public Nodes OnBoundary => Nodes.Of(_region.Dimension, Boundary.Select(point => point.Surface.Point));

    /// <summary>The Gauss nodes of a piece, as shares of it, with weights that add up to 1.</summary>
    public static IEnumerable<(Subinterval Piece, double Place, double Weight)> Gauss(Subinterval piece, bool isFresh)
    {
        var rule = GaussRule.Of(isFresh ? (2 * piece.Degree) + 9 : (3 * piece.Degree / 2) + 4);
        return rule.Points.Zip(rule.Weights, (point, weight) => (piece, (1 + point) / 2, weight / 2));
    }

    /// <summary>An equation, a boundary condition or a rule at nodes of its own.</summary>
    public Collocated Collocate(Rule rule)
    {
        if (rule.Kind == RuleKind.Inside)
        {
            return Of(rule, new Sites(Interior, _region.Cancellation), _volumes, _factors);
        }

        double even = _region.Dimension == 1 ? 1 : 1 / Math.Sqrt(Boundary.Length);
        if (rule.Nodes is { } nodes)
        {
            double[] ones = [.. Enumerable.Repeat(1.0, nodes.Count)];
            double factor = rule.Kind == RuleKind.Measured ? even : 1;
            return Of(rule, new Sites(nodes, _region.Cancellation), ones, Vectors.Times(factor, rule.Weights ?? ones));
        }

        // An elliptic equation says how the axes compare. Otherwise only the domain does.
        double MeasureOf(SurfacePoint point) =>
            (
                _region.Equation is { IsElliptic: true }
                    ? _region.Isotropic.Apply(point)
                    : _region.Shape.Chart.Undo(point)
            ).Measure;
        SurfacePoint[] part =
        [
            .. Boundary.Where(point => point.Assignment.Rules.Contains(rule)).Select(point => point.Surface),
        ];
        rule.RequireSelects(part.Length);
        return Of(
            rule,
            Sites.On(_region.Dimension, part, _region.Cancellation),
            Array.ConvertAll(part, MeasureOf),
            Array.ConvertAll(part, _ => even)
        );
    }

    /// <summary>A rule on an integral, at the points of a quadrature.</summary>
    public Collocated Collocate(Rule rule, SurfacePoint[] quadrature)
    {
        double[] measures = Array.ConvertAll(quadrature, point => point.Measure);
        Sites sites =
            rule.Kind == RuleKind.Boundary
                ? Sites.On(_region.Dimension, quadrature, _region.Cancellation)
                : new Sites(Nodes.Of(_region.Dimension, quadrature.Select(point => point.Point)), _region.Cancellation);
        rule.RequireSelects(quadrature.Length);
        return Of(rule with { Field = rule.Field - (rule.Integral!.Value / measures.Sum()) }, sites, measures, [1]);
    }

    /// <summary>
    /// The rules that join the pieces of a line. Whatever an equation differentiates must be continuous: u and u′ for
    /// u″, and u and the flux for (k u′)′.
    /// </summary>
    public IEnumerable<Collocated> Joins(Rule equation)
    {
        Subinterval[] all = _space.Plan.Mesh!.Pieces;
        Subinterval[][] ofUnknowns =
        [
            .. equation.Field.Unknowns.Select(unknown => _space.PiecesOf(_space.LocalOf(unknown.Domain).Region)),
        ];
        Subinterval[] own = _space.PiecesOf(_region);
        (Subinterval Left, Subinterval Right)[] joints =
        [
            .. all.Zip(all.Skip(1))
                .Where(pair =>
                    pair.First.High == pair.Second.Low
                    && own.Contains(pair.Second)
                    && ofUnknowns.All(pieces => pieces.Contains(pair.First) && pieces.Contains(pair.Second))
                ),
        ];

        // The place of a jump in the data is known to a few roundings.
        double[] margins = Array.ConvertAll(joints, joint =>
            Math.Min(
                2e-14 * (_region.Lengths[0] + Math.Abs(joint.Left.High)),
                1e-3 * Math.Min(joint.Left.Width, joint.Right.Width)
            )
        );
        var sites = new Sites(new Nodes([Array.ConvertAll(joints, joint => joint.Left.High)]), _region.Cancellation);
        return from field in joints.Length > 0 ? Applied.Differentiated(equation.Field, sites) : []
            let rule = new Rule("joins", new Jump(field, margins), RuleKind.Join, _region.Domain)
            select Of(rule, sites, sites.Filled(1), sites.Filled(1));
    }

    private Collocated Of(Rule rule, Sites sites, double[] measures, double[] factors) =>
        new(rule, _region, sites with { Lengths = _region.Lengths }, measures, factors)
        {
            Scales = _space.ScalesAt(_region.Domain, sites.Nodes),
        };
}
