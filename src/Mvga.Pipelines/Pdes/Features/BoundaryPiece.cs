using Mvga.Functions;
using Mvga.Outlines;

namespace Mvga.Pdes.Features;

/// <summary>What was said of a point of the boundary.</summary>
/// <param name="Rules">The conditions that hold there.</param>
/// <param name="IsOpen">Whether the user declared that it needs no more.</param>
internal sealed record Assignment(Rule[] Rules, bool IsOpen)
{
    public bool IsBare => Rules.Length == 0 && !IsOpen;

    /// <summary>What holds at any of some points. A test for equality may fail at most of them by rounding.</summary>
    public static Assignment At(Region region, params double[][] points)
    {
        bool Selects(Func<double[], bool>? where) => where is null || points.Any(point => where([.. point]));
        Rule[] rules = [.. region.Conditions.Where(rule => Selects(rule.Where))];
        return new Assignment(rules, region.Statement.OpenParts.Any(Selects));
    }
}

/// <summary>A point of the boundary, with the conditions that hold there.</summary>
internal readonly record struct BoundaryPoint(SurfacePoint Surface, Assignment Assignment);

/// <summary>An arc of a plane boundary along which the conditions stay the same, and their data is smooth.</summary>
internal sealed record BoundaryPiece(Arc Arc, Assignment Assignment)
{
    /// <summary>
    /// No node comes nearer to an end than this share of the piece. Users tell sides apart by tests such as
    /// x &lt; 1e-9, so the data there may be that of the next side.
    /// </summary>
    public const double Margin = 1e-5;

    public BoundaryPoint At(double t, double measure = 0) =>
        new(new SurfacePoint(Arc.At(t).ToPoint(), Arc.Normal(t).ToPoint(), measure), Assignment);

    /// <summary>A scan of the data and the coefficients of each condition, by the parameter of the arc.</summary>
    public IEnumerable<Breaks> Scans(Region region) =>
        Assignment.Rules.SelectMany(rule =>
            Breaks.Along(
                new Subinterval(0, 1, 0),
                places => region.Probe(rule, [.. places.Select(t => At(t).Surface)]).Profiles,
                region.SamplesPerArc,
                region.DataSizes[rule.Name]
            )
        );
}
