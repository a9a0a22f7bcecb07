using Mvga.Functions;
using Mvga.Pdes.Features;
using Mvga.Pdes.Fields;

namespace Mvga.Pdes.Enrichment;

/// <summary>The functions of all unknowns under one plan, counted but not yet built.</summary>
internal sealed class TrialSpace(Analysis analysis, Plan plan)
{
    public Analysis Analysis => analysis;

    public Plan Plan => plan;

    /// <summary>One for each region.</summary>
    public LocalSpace[] Locals { get; } = Array.ConvertAll(analysis.Regions, region => new LocalSpace(region, plan));

    public double Size =>
        Locals.Sum(local =>
            local.Region.Unknowns.Length
            * (plan.Mesh is null ? local.Size : PiecesOf(local.Region).Sum(piece => piece.Degree + 1))
        );

    public bool IsAffordable =>
        Size <= Refine.MostFunctions && (plan.Mesh is not null || plan.Level <= Plan.HighestLevel);

    /// <summary>
    /// Whether the space may be too small for the equation's own waves or growth, and so not show how much they
    /// magnify a residual, while a larger one costs next to nothing. Poisson's equation has none.
    /// </summary>
    public bool MayHideGain =>
        Size < CheapSize(analysis) && !Array.TrueForAll(analysis.Regions, region => region.IsPoisson);

    public int HighestDegree =>
        plan.Mesh?.Pieces.Max(piece => piece.Degree) ?? Locals.Max(local => local.HighestDegree);

    /// <summary>A solve of this size takes some hundredths of a second.</summary>
    public static int CheapSize(Analysis analysis) => analysis.Dimension == 1 ? 100 : 300;

    /// <summary>The space at which to start, which leaves room for a second to check it.</summary>
    public static TrialSpace First(Analysis analysis, int level, bool isHarmonic)
    {
        var plan = new Plan(level)
        {
            IsHarmonic = isHarmonic,
            Mesh = analysis.Dimension == 1 ? analysis.FirstMesh(level, followsData: true) : null,
        };
        return new TrialSpace(
            analysis,
            plan.LoweredUntil(lower => new TrialSpace(analysis, lower.Next(analysis.Dimension)).IsAffordable)
        );
    }

    public LocalSpace LocalOf(Domain domain) => Locals.First(local => local.Region.Domain == domain);

    /// <summary>On a line, the pieces of the mesh that lie in a region.</summary>
    public Subinterval[] PiecesOf(Region region) =>
        Array.FindAll(plan.Mesh!.Pieces, piece => region.Shape.Contains([piece.At(0.5)]));

    /// <summary>For each node, the length along each axis over which a region's functions may change there.</summary>
    public double[][] LengthsAt(Domain domain, Nodes nodes)
    {
        LocalSpace local = LocalOf(domain);
        double[] stretch = Array.ConvertAll(local.Region.Isotropic.Inverse, Vectors.Norm);
        double[] At(double[] point)
        {
            double length = plan.Mesh is { } mesh
                ? mesh.Pieces[mesh.IndexAt(point[0])].Width / 2
                : local.LocalLength(point);

            // A condition may be set at a singular point itself.
            return
            [
                .. local.Region.Lengths.Zip(stretch, (whole, reach) =>
                    length > 0 ? Math.Min(whole, reach * length) : whole
                ),
            ];
        }

        return Array.ConvertAll(nodes.ToRows(), At);
    }

    /// <summary>For each node, those lengths as a share of the domain's.</summary>
    public double[] ScalesAt(Domain domain, Nodes nodes)
    {
        double[] whole = LocalOf(domain).Region.Lengths;
        return Array.ConvertAll(LengthsAt(domain, nodes), lengths =>
            lengths.Zip(whole, (local, all) => local / all).Max()
        );
    }

    /// <summary>For each node, how much a difference in an unknown counts: less where it may be unbounded.</summary>
    public double[] ImportanceAt(Unknown unknown, Nodes nodes)
    {
        int deficit = plan.Awake.Length > 0 ? analysis.Deficit(unknown) : 0;
        return deficit == 0
            ? [.. Enumerable.Repeat(1.0, nodes.Count)]
            : Array.ConvertAll(ScalesAt(unknown.Domain, nodes), scale => Math.Pow(scale, deficit));
    }
}
