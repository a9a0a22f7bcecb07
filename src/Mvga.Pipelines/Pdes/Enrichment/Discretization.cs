using Mvga.Bases;
using Mvga.Driver;
using Mvga.Functions;
using Mvga.Numerics;
using Mvga.Pdes.Features;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Enrichment;

/// <summary>A trial space that is built: a basis for each unknown, side by side, and nodes for each rule.</summary>
internal sealed class Discretization
{
    /// <summary>
    /// The most points inside at which two solutions are compared, unless they are the pieces of a line.
    /// </summary>
    private const int ComparedInside = 500;

    private readonly int[] _firsts;

    public Discretization(TrialSpace space)
    {
        Space = space;
        Layout[] own = Array.ConvertAll(space.Locals, local => new Layout(space, local, isFresh: false));
        Layout[] fresh = Array.ConvertAll(space.Locals, local => new Layout(space, local, isFresh: true));
        Family?[] polynomials = [.. space.Locals.Zip(own, Polynomials)];
        Family FamilyOf(Unknown unknown)
        {
            int region = IndexOf(unknown.Domain);
            IEnumerable<Family> others = space
                .Locals[region]
                .Families(own[region].OnBoundary, Analysis.Deficit(unknown) > 0);
            Family[] parts = [.. others.Prepend(polynomials[region]).OfType<Family>()];
            return parts is [Family only] ? only : new JoinedFamily(parts);
        }

        Slot PointsOf(Unknown unknown)
        {
            Layout layout = fresh[IndexOf(unknown.Domain)];
            int count = Math.Min(layout.ForPolynomials.Count, space.Plan.Mesh is null ? ComparedInside : int.MaxValue);
            Nodes inside = layout.ForPolynomials.Subset([.. Enumerable.Range(0, count)]);
            return new Slot(unknown, inside.Concat(layout.OnBoundary), MultiIndex.Zero(Analysis.Dimension));
        }

        Families = Array.ConvertAll(Analysis.Unknowns, FamilyOf);
        _firsts =
        [
            .. Enumerable
                .Range(0, Families.Length + 1)
                .Select(count => Families.Take(count).Sum(family => family.Size)),
        ];
        Points = Array.ConvertAll(Analysis.Unknowns, PointsOf);
        Importances = Array.ConvertAll(Points, points => space.ImportanceAt(points.Unknown, points.Nodes));
        Rules = Collocate(own, isFresh: false);
        Fresh = Array.FindAll(Collocate(fresh, isFresh: true), at => at.Rule.Kind != RuleKind.Measured);
    }

    public TrialSpace Space { get; }

    public Analysis Analysis => Space.Analysis;

    public Workers Workers => Analysis.Options.Workers;

    /// <summary>One for each unknown.</summary>
    public Family[] Families { get; }

    public int Size => _firsts[^1];

    /// <summary>The rules at the nodes to solve at, in the order of their kinds.</summary>
    public Collocated[] Rules { get; }

    /// <summary>The same at fresh nodes, without the measurements.</summary>
    public Collocated[] Fresh { get; }

    /// <summary>
    /// For each unknown, its values at fresh points inside and on the boundary, by which it is judged.
    /// </summary>
    public Slot[] Points { get; }

    /// <summary>For those points, see <see cref="TrialSpace.ImportanceAt"/>.</summary>
    public double[][] Importances { get; }

    /// <summary>The position of an unknown's first member among those of all.</summary>
    public int FirstOf(int unknown) => _firsts[unknown];

    /// <summary>
    /// Adds the rows of a linear operator, each times a weight, to a block with a column for each member.
    /// </summary>
    public void AddRows(Block target, Term[] terms, double[] weights)
    {
        foreach (Term term in terms)
        {
            int unknown = Analysis.Statement.IndexOf(term.Unknown);
            Block columns = target.ColumnRange(_firsts[unknown], Families[unknown].Size);
            Expansion
                .Members(Families[unknown], term.Nodes, [term.Terms], weights)
                .ForRows(Workers, (_, first, tile) =>
                    Numerics.Kernels.RowScaling.Apply(columns.RowRange(first, tile.Rows), tile, 1, [], Into.Add)
                );
        }
    }

    private int IndexOf(Domain domain) => Array.IndexOf(Space.Locals, Space.LocalOf(domain));

    private Collocated[] Collocate(Layout[] layouts, bool isFresh)
    {
        IEnumerable<Collocated> Of(Rule rule)
        {
            Layout layout = layouts[IndexOf(rule.Domain)];
            if (rule.Integral is not null)
            {
                return [layout.Collocate(rule, Quadrature(rule, isFresh))];
            }

            return rule.IsEquation && Space.Plan.Mesh is not null
                ? [layout.Collocate(rule), .. layout.Joins(rule)]
                : [layout.Collocate(rule)];
        }

        return [.. Analysis.Statement.Rules.SelectMany(Of).OrderBy(at => at.Rule.Kind)];
    }

    private SurfacePoint[] Quadrature(Rule rule, bool isFresh)
    {
        Region region = Analysis.RegionOf(rule.Domain);
        if (Space.Plan.Mesh is not null && rule.Kind == RuleKind.Inside)
        {
            return
            [
                .. Space
                    .PiecesOf(region)
                    .SelectMany(piece => Layout.Gauss(piece, isFresh))
                    .Select(node => new SurfacePoint([node.Piece.At(node.Place)], [], node.Weight * node.Piece.Width)),
            ];
        }

        // Twice the points allow for a product of unknowns, and the fresh rule shows what they miss.
        return Quadratures.Of(rule, Space.HighestDegree, isFresh ? 3 : 2);
    }

    private Family? Polynomials(LocalSpace local, Layout layout)
    {
        Family On(Nodes nodes, int degree)
        {
            FitOptions plain = FitOptions
                .Default.WithPrecision(Precision.Standard)
                .WithMaxThreads(Analysis.Options.MaxThreads)
                .WithCancellation(Analysis.Options.Cancellation);
            InnerProduct rows = Problem.Of(Condition.Values(nodes, new double[nodes.Count])).InnerProduct;
            var basis = Fitting.BasisFor(PolynomialSpace.TotalDegree(nodes.Dimension, degree), rows, plain);
            basis.Values.Release();
            return basis.Values.Family;
        }

        if (local.Region.Unknowns.Length == 0 || local.Resolution.Degree is not { } highest)
        {
            return null;
        }

        if (Space.Plan.Mesh is null)
        {
            return On(layout.ForPolynomials, highest);
        }

        Subinterval[] pieces = Space.PiecesOf(local.Region);
        Family[] parts = Array.ConvertAll(pieces, piece =>
            On(new Nodes([Tail.PointsOf(piece with { Degree = 2 * piece.Degree })]), piece.Degree)
        );
        return parts is [Family only]
            ? only
            : new PiecewiseFamily([.. pieces.Skip(1).Select(piece => piece.Low)], parts);
    }
}
