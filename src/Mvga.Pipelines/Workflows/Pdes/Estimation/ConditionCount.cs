using Mvga.Workflows.Pdes.Features;
using static System.FormattableString;

namespace Mvga.Workflows.Pdes.Estimation;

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

        if (features.Equation.Order == 1 && FurtherRows(features) == 0)
        {
            return FlowFault(features);
        }

        if (features.Dimension == 1)
        {
            return FaultOnLine(features);
        }

        return features.Equation.IsElliptic ? EllipticFault(features) : FaultAlongAxes(features);
    }

    /// <summary>A point at which more conditions hold than an elliptic equation can meet, or null.</summary>
    public static double[]? Surplus(PdeFeatures features)
    {
        if (!features.Equation.IsElliptic || features.Dimension == 1)
        {
            return null;
        }

        return features
            .Coverage.Where(point => 2 * point.Assignment.Rules.Length > features.Equation.Order)
            .Select(point => point.Surface.Point)
            .FirstOrDefault();
    }

    /// <summary>The number of conditions on a line, if it is more than the equation can meet; otherwise null.</summary>
    public static int? SurplusOnLine(PdeFeatures features)
    {
        int given = features.Coverage.Sum(end => end.Assignment.Rules.Length) + FurtherRows(features);
        int most = NeededOnLine(features) + features.Degeneracy.TurningPoints.Length;
        return features.Dimension == 1 && given > most ? given : null;
    }

    /// <summary>Whether all conditions on a line are at one end. They then determine the solution.</summary>
    public static bool IsInitialValueProblem(PdeFeatures features) =>
        features is { Dimension: 1, Coverage.Length: 2 }
        && features.Equation.OrdersAlongAxes[0] > 0
        && features.Coverage.Any(end => end.Assignment.Rules.Length == features.Equation.Order)
        && features.Coverage.Any(end => end.Assignment.Rules.Length == 0);

    private static int NeededOnLine(PdeFeatures features) => features.Equation.Order * features.Coverage.Length / 2;

    private static FitWarning? FaultOnLine(PdeFeatures features)
    {
        int order = features.Equation.Order;
        int needed = NeededOnLine(features);

        // Boundedness at a degenerate end can stand in for any number of conditions, and at a turning point for one.
        int GivenAt(BoundaryPoint end) => IsDegenerateAt(features, end) ? order : end.Assignment.Rules.Length;
        int given = features.Coverage.Sum(GivenAt) + FurtherRows(features);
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
        int[] orders = features.Equation.OrdersAlongAxes;
        int?[] given = [.. Enumerable.Range(0, features.Dimension).Select(axis => GivenAlong(features, axis))];

        // Data on other sides, or inside, may stand in for what is lacking.
        if (FurtherRows(features) > 0 || given.Where((count, axis) => count > orders[axis] && orders[axis] > 0).Any())
        {
            return null;
        }

        int lacking = Enumerable.Range(0, features.Dimension).FirstOrDefault(axis => given[axis] < orders[axis], -1);
        if (lacking < 0)
        {
            return null;
        }

        return Missing(
            Invariant($"The equation is of order {orders[lacking]} along axis {lacking}, and needs as many conditions ")
                + Invariant($"at the ends of that axis, but has {given[lacking]}. Add the others. If it is time, they ")
                + "all belong at its start."
        );
    }

    /// <summary>The conditions at both ends of an axis, or null if they cannot be counted against its order.</summary>
    private static int? GivenAlong(PdeFeatures features, int axis)
    {
        BoundaryPoint[] low = Array.FindAll(features.Coverage, point => point.Surface.Normal[axis] == -1);
        BoundaryPoint[] high = Array.FindAll(features.Coverage, point => point.Surface.Normal[axis] == 1);
        int walls = features.Coverage.Count(point => point.Surface.Normal[axis] == 0);
        bool isPrism = low.Length + high.Length + walls == features.Coverage.Length;

        // However the walls move, diffusion needs its initial condition.
        bool isTime = features.Equation.OrdersAlongAxes[axis] < features.Equation.Order;
        bool isCounted = isPrism || (isTime && low.Length > 0 && high.Length > 0);
        BoundaryPoint[] openEnds = [.. low.Concat(high).Where(point => point.Assignment.IsOpen)];
        if (!isCounted || features.Degeneracy.Among(openEnds).Length > 0)
        {
            return null;
        }

        static int MostAt(BoundaryPoint[] end) => end.Max(point => (int?)point.Assignment.Rules.Length) ?? 0;
        return MostAt(low) + MostAt(high);
    }

    private static int FurtherRows(PdeFeatures features) =>
        features.Statement.Further.Sum(condition => condition.Nodes.Count);

    private static FitWarning? EllipticFault(PdeFeatures features)
    {
        int needed = features.Equation.Order / 2;

        // Data on another part, or inside, may stand in for what an open part lacks.
        bool isMadeUp = Surplus(features) is not null || FurtherRows(features) > 1;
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
