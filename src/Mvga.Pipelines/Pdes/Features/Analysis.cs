using Mvga.Functions;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Features;

/// <summary>All that can be told from a statement alone.</summary>
internal sealed class Analysis
{
    private const int SamplesOnLine = 1 << 14;

    /// <summary>A bump in the data that is narrower than this share of a line gets a piece of its own.</summary>
    private const double NarrowBump = 0.003;

    private readonly Linearization[] _fields;

    public Analysis(Statement statement, FitOptions? options)
    {
        Options = options ?? FitOptions.Default;
        Options.RequireSquares("A PDE");
        Statement = statement.Named();
        int bare = Array.FindIndex(Unknowns, unknown =>
            !Statement.Rules.Any(rule => rule.Field.Tree.Contains(unknown))
        );
        Require.That(bare < 0, $"Unknown {bare} is in no equation or condition. Give it one, such as with Inside.");

        IEnumerable<Domain> domains = Unknowns
            .Select(unknown => unknown.Domain)
            .Concat(Statement.Rules.Select(rule => rule.Domain));
        Regions = [.. domains.Distinct().Select(domain => new Region(Statement, domain, Options.Cancellation))];
        Sites[] sites = Array.ConvertAll(Statement.Rules, SomeSites);
        _fields = [.. Statement.Rules.Zip(sites, (rule, at) => rule.Probe(at))];
        IsLinear = Array.TrueForAll(_fields, field => field.NonlinearOrder < 0);
        bool isLocal = _fields
            .Zip(sites)
            .All(rule => rule.First.Slopes.Keys.All(slot => slot.Nodes == rule.Second.Nodes));
        Scalar = isLocal && Regions is [{ Equation: not null } only] ? only : null;
        foreach ((Rule rule, Linearization field) in Statement.Rules.Zip(_fields))
        {
            Require.That(field.Slopes.Count > 0, $"The operator of the {rule.Name} is 0.");
            Array.ForEach(rule.Weights is null ? field.Terms() : [], term => RequireInDomain(rule, term));
        }
    }

    public Statement Statement { get; }

    public FitOptions Options { get; }

    public Unknown[] Unknowns => Statement.Unknowns;

    public int Dimension => Statement.Dimension;

    public Region[] Regions { get; }

    public bool IsLinear { get; }

    /// <summary>
    /// The only region, if it has one equation for one unknown and no condition ties two places together.
    /// </summary>
    public Region? Scalar { get; }

    public Region RegionOf(Domain domain) => Regions.First(region => region.Domain == domain);

    /// <summary>How many fewer derivatives the equations take of an unknown than of others, as of a pressure.</summary>
    /// <remarks>It is that much more singular at a corner.</remarks>
    public int Deficit(Unknown unknown)
    {
        IEnumerable<int> orders = _fields
            .Where((_, rule) => Statement.Rules[rule].IsEquation)
            .SelectMany(field => field.Slopes.Keys)
            .Where(slot => slot.Unknown == unknown)
            .Select(slot => slot.Derivative.Order);
        return Math.Max(RegionOf(unknown.Domain).Order - orders.DefaultIfEmpty().Max(), 0);
    }

    /// <summary>
    /// The corners of unknown exponents. Poles would evade a condition that is set at a corner on a derivative.
    /// </summary>
    public IEnumerable<Corner> CornersForPoles()
    {
        bool IsPinned(Region region, Corner corner) =>
            _fields
                .Where((_, rule) => Statement.Rules[rule].Kind == RuleKind.Points)
                .SelectMany(field => field.Slopes.Keys)
                .Where(slot => slot.Derivative.Order + Deficit(slot.Unknown) > region.Smoothness)
                .Any(slot =>
                    slot.Nodes.ToRows()
                        .Any(point =>
                            (Outlines.Plane.Of(point) - corner.Point).Magnitude < BoundaryPiece.Margin * corner.Scale
                        )
                );
        return Regions.SelectMany(region =>
            region.Corners.Where(corner =>
                corner is { HasExponents: false, CutLength: > 0 } && !IsPinned(region, corner)
            )
        );
    }

    /// <summary>On a line, the sources and coefficients of all equations. Each is 0 outside its own domain.</summary>
    public double[][] DataAt(double[] places)
    {
        IEnumerable<double[]> Profiles(Region region, Rule rule)
        {
            int[] inside = [.. Enumerable.Range(0, places.Length).Where(i => region.Shape.Contains([places[i]]))];
            double[] own =
                inside.Length > 0 ? Array.ConvertAll(inside, i => places[i]) : region.Spread(1, 0).Columns[0];
            Linearization field = region.Probe(rule, new Nodes([own]));

            // The size of a leading coefficient has a kink at a turning point, where the solution may be singular.
            IEnumerable<double[]> leading = field
                .Slopes.Where(slope => slope.Key.Derivative.Order == field.Order)
                .Select(slope => Array.ConvertAll(slope.Value, Math.Abs));
            foreach (double[] profile in field.Profiles.Concat(leading))
            {
                double[] values = new double[places.Length];
                Array.ForEach([.. inside.Index()], node => values[node.Item] = profile[node.Index]);
                yield return values;
            }
        }

        return [.. Regions.SelectMany(region => region.Equations.SelectMany(rule => Profiles(region, rule)))];
    }

    /// <summary>
    /// Pieces between the ends of all domains and, if asked, about the breaks and narrow bumps of the data.
    /// </summary>
    public Mesh FirstMesh(int degree, bool followsData)
    {
        const int MostBumps = 32;
        IEnumerable<Subinterval> Parts(Subinterval whole)
        {
            Breaks[] scans = followsData ? [.. Breaks.Along(whole, DataAt, SamplesOnLine)] : [];
            double[] breaks = [.. scans.SelectMany(scan => scan.Places())];
            IEnumerable<double> besideBumps =
                from bump in scans.SelectMany(scan => scan.Bumps(NarrowBump * whole.Width, MostBumps))
                let extent = Breaks.BumpExtent * bump.Width
                where !Array.Exists(breaks, place => Math.Abs(place - bump.Place) < extent)
                from side in (int[])[-1, 1]
                select bump.Place + (side * extent);
            return Mesh.Between([whole.Low, .. breaks, .. besideBumps, whole.High], degree);
        }

        bool IsUsed(Subinterval piece) => Regions.Any(region => region.Shape.Contains([piece.At(0.5)]));
        IEnumerable<double> ends = Regions.SelectMany(region => region.Coverage).Select(end => end.Surface.Point[0]);
        return new Mesh([.. Mesh.Between(ends, degree).Where(IsUsed).SelectMany(Parts)]);
    }

    /// <summary>A few of the points at which a rule holds.</summary>
    private Sites SomeSites(Rule rule)
    {
        const int Few = 64;
        Region region = RegionOf(rule.Domain);
        if (rule.Kind != RuleKind.Boundary)
        {
            return new Sites(rule.Nodes ?? region.Spread(Few, seed: 3), Options.Cancellation);
        }

        SurfacePoint[] part =
        [
            .. region
                .Coverage.Where(point => point.Assignment.Rules.Contains(rule))
                .Select(point => point.Surface)
                .Take(Few),
        ];
        part = part.Length > 0 ? part : Rim.Of(region.Shape, Few, Statement.Seed, rule.Where);
        rule.RequireSelects(part.Length);
        return Sites.On(Dimension, part, Options.Cancellation);
    }

    private void RequireInDomain(Rule rule, Term term)
    {
        Domain domain = term.Unknown.Domain;
        bool isOwn = domain == rule.Domain && rule.Nodes is null && !rule.Field.Tree.OfType<Shifted>().Any();
        double[]? outside = isOwn
            ? null
            : Array.Find(term.Nodes.ToRows(), point => !domain.Contains(point) && !domain.IsOnBoundary(point));
        Require.That(
            outside is null,
            $"The {rule.Name} needs unknown {Statement.IndexOf(term.Unknown)} at {Require.Point(outside!)}, "
                + $"which is outside its domain, {domain}. "
                + $"Select the part of the boundary that is meant, or enlarge the domain."
        );
    }
}
