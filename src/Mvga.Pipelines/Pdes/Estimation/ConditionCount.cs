using Mvga.Pdes.Features;
using static System.FormattableString;

namespace Mvga.Pdes.Estimation;

/// <summary>
/// Counts boundary conditions. An elliptic equation of order 2m needs m everywhere, and one on a line needs its order
/// in all. So does any other along each axis of a box, such as that of time.
/// </summary>
internal static class ConditionCount
{
    /// <summary>The warning for too few conditions, or null.</summary>
    public static FitWarning? Fault(PdeFeatures features)
    {
        BoundaryPoint[] bare = Lacking(features, point => point.Assignment.IsBare);
        if (bare.Length > 0 && features.Equation.Order > 0)
        {
            return Missing(
                $"{Share(features, bare)} of the boundary has no condition, such as the point {Example(bare)}. Add one "
                    + "there. If the equation needs none, as at the end of a time interval, say so with Open."
            );
        }

        if (features.Equation.Order == 1 && features.Statement.FurtherRows == 0)
        {
            return FlowFault(features);
        }

        if (features.Dimension == 1)
        {
            return FaultOnLine(features);
        }

        return features.Equation.IsElliptic ? EllipticFault(features) : FaultAlongAxes(features);
    }

    /// <summary>The remedy for more conditions than the equation can meet, or null if there are none.</summary>
    public static string? Surplus(PdeFeatures features)
    {
        if (features.Dimension == 1)
        {
            return SurplusOnLine(features);
        }

        return features.Equation.IsElliptic ? EllipticSurplus(features) : SurplusAlongAxes(features);
    }

    /// <summary>Whether all conditions on a line are at one end. They then determine the solution.</summary>
    public static bool IsInitialValueProblem(PdeFeatures features) =>
        features is { Dimension: 1, Coverage.Length: 2 }
        && features.Equation.OrdersAlongAxes[0] > 0
        && features.Coverage.Any(end => end.Assignment.Rules.Length == features.Equation.Order)
        && features.Coverage.Any(end => end.Assignment.Rules.Length == 0);

    private static int NeededOnLine(PdeFeatures features) => features.Equation.Order * features.Coverage.Length / 2;

    private static string? SurplusOnLine(PdeFeatures features)
    {
        int given = features.Coverage.Sum(end => end.Assignment.Rules.Length) + features.Statement.FurtherRows;
        int most = NeededOnLine(features) + features.Degeneracy.TurningPoints.Length;
        return given <= most
            ? null
            : Invariant($"An equation of order {features.Equation.Order} has no room for all {given} conditions, ")
                + "unless they agree. Remove the others; a support inside is a point source, or the end of a span.";
    }

    private static string? EllipticSurplus(PdeFeatures features)
    {
        int order = features.Equation.Order;
        BoundaryPoint[] crowded = Array.FindAll(features.Coverage, point => 2 * point.Assignment.Rules.Length > order);
        return crowded.Length == 0
            ? null
            : $"More conditions hold at {Require.Point(crowded[0].Surface.Point)} than the equation can meet. Make "
                + "their parts disjoint: Domain.LowSide, HighSide and IsOnBoundary select a part at any scale.";
    }

    private static string? SurplusAlongAxes(PdeFeatures features) =>
        Array.Find(AxisEnds.Of(features), ends => ends.HasSurplus) is not { } ends
            ? null
            : Invariant($"The equation is of order {ends.Order} along axis {ends.Axis}, but {ends.Most} conditions ")
                + "hold at the ends of that axis. The end of a time interval and an outflow take none: keep the "
                + "conditions off them, and say Open. If all are meant to agree, raise the degree.";

    private static FitWarning? FaultOnLine(PdeFeatures features)
    {
        int order = features.Equation.Order;
        int needed = NeededOnLine(features);

        // Boundedness at a degenerate end can stand in for any number of conditions, and at a turning point for one.
        int GivenAt(BoundaryPoint end) => IsDegenerateAt(features, end) ? order : end.Assignment.Rules.Length;
        int given = features.Coverage.Sum(GivenAt) + features.Statement.FurtherRows;
        string count = Invariant($"An equation of order {order} needs {needed} conditions in all, but has {given}.");
        return given + features.Degeneracy.TurningPoints.Length >= needed ? null : Missing($"{count} Add the others.");
    }

    /// <summary>An equation of first order needs a value at one end of each characteristic.</summary>
    private static FitWarning? FlowFault(PdeFeatures features)
    {
        var flow = new Flow(features);
        BoundaryPoint[] LackingAmong(BoundaryPoint[] side) =>
            Lacking(features, point => point.Assignment.Rules.Length == 0 && side.Contains(point));

        BoundaryPoint[] inflow = LackingAmong(flow.Inflow);
        BoundaryPoint[] outflow = LackingAmong(flow.Outflow);

        // With values all over the outflow, the equation runs backward.
        if (inflow.Length == 0 || (flow.Outflow.Length > 0 && outflow.Length == 0))
        {
            return null;
        }

        return Missing(
            "An equation of first order needs a value wherever its flow enters the domain, but has none at the point "
                + $"{Example(inflow)}. Add one there; where the flow leaves, it needs none."
        );
    }

    /// <summary>
    /// A transient that dies fast is in no space that can be afforded, so only a count shows that nothing fixes it.
    /// </summary>
    private static FitWarning? FaultAlongAxes(PdeFeatures features)
    {
        // Data on other sides, or inside, may stand in for what is lacking.
        AxisEnds[] axes = AxisEnds.Of(features);
        if (features.Statement.FurtherRows > 0 || Array.Exists(axes, ends => ends.HasSurplus))
        {
            return null;
        }

        static string Needs(AxisEnds ends) =>
            Invariant($"The equation is of order {ends.Order} along axis {ends.Axis}, and needs as many conditions ")
            + "at the ends of that axis, but has";

        if (Array.Find(axes, ends => ends.Most < ends.Order) is { } lacking)
        {
            return Missing(
                Invariant(
                    $"{Needs(lacking)} {lacking.Most}. Add the others. If it is time, they all belong at its start."
                )
            );
        }

        foreach (AxisEnds ends in axes.Where(ends => ends.Order > 0))
        {
            if (Lacking(features, ends.Uneven().ToHashSet().Contains) is [_, ..] part)
            {
                return Missing($"{Needs(ends)} fewer on a part, such as the point {Example(part)}. Add them there.");
            }
        }

        return null;
    }

    private static FitWarning? EllipticFault(PdeFeatures features)
    {
        int needed = features.Equation.Order / 2;

        // Data on another part, or inside, may stand in for what an open part lacks.
        bool isMadeUp = Surplus(features) is not null || features.Statement.FurtherRows > 1;
        bool Lacks(BoundaryPoint point) =>
            point.Assignment.Rules.Length < needed
            && !(point.Assignment.IsOpen && (isMadeUp || IsDegenerateAt(features, point)));

        BoundaryPoint[] lacking = Lacking(features, Lacks);
        if (lacking.Length == 0)
        {
            return null;
        }

        string conditions = needed == 1 ? "a condition" : Invariant($"{needed} conditions");
        bool isOutflow = features.Equation.HasFirstOrderTerms && lacking.Any(point => point.Assignment.IsOpen);
        string atOutflow = isOutflow ? " With diffusion even an outflow needs one, such as a zero slope." : "";
        return Missing(
            Invariant($"An elliptic equation of order {features.Equation.Order} needs {conditions} at every point ")
                + $"of the boundary, but {Share(features, lacking)} of it has fewer, such as the point "
                + $"{Example(lacking)}. Add what is missing there.{atOutflow}"
        );
    }

    /// <summary>
    /// Two tests such as x &lt; 0 and x &gt; 0 leave single samples between them, which do not count.
    /// </summary>
    private static BoundaryPoint[] Lacking(PdeFeatures features, Predicate<BoundaryPoint> lacks)
    {
        BoundaryPoint[] lacking = Array.FindAll(features.Coverage, lacks);
        bool isSampled = features.Pieces.Length == 0 && features.Dimension > 1;
        return isSampled && lacking.Length <= 2 * features.Statement.Boundary.Length ? [] : lacking;
    }

    private static bool IsDegenerateAt(PdeFeatures features, BoundaryPoint point) =>
        point.Assignment.IsOpen && features.Degeneracy.Among([point]).Length > 0;

    private static FitWarning Missing(string message) => new(WarningKind.MissingBoundaryCondition, message);

    private static string Share(PdeFeatures features, BoundaryPoint[] part)
    {
        double share = part.Sum(point => point.Surface.Measure) / features.Coverage.Sum(point => point.Surface.Measure);
        return Invariant($"{100 * share:G3}%");
    }

    private static string Example(BoundaryPoint[] part) => Require.Point(part[part.Length / 2].Surface.Point);
}
