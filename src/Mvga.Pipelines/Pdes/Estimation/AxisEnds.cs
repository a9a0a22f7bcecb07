using Mvga.Pdes.Features;

namespace Mvga.Pdes.Estimation;

/// <summary>
/// The boundary at the two ends of an axis, where an equation that is not elliptic needs its order in conditions.
/// </summary>
/// <param name="Axis">Such as that of time.</param>
/// <param name="Order">The most derivatives that the equation takes along it.</param>
/// <param name="Low">The points that face down the axis.</param>
/// <param name="High">Those that face up it.</param>
internal sealed record AxisEnds(int Axis, int Order, BoundaryPoint[] Low, BoundaryPoint[] High)
{
    /// <summary>The conditions where each end has most.</summary>
    public int Most => MostAt(Low) + MostAt(High);

    public bool HasSurplus => Order > 0 && Most > Order;

    /// <summary>The axes along which conditions can be counted against the order.</summary>
    public static AxisEnds[] Of(PdeFeatures features) =>
        [.. Enumerable.Range(0, features.Dimension).Select(axis => Along(features, axis)).OfType<AxisEnds>()];

    /// <summary>The points that have fewer conditions than the rest of their end.</summary>
    public BoundaryPoint[] Uneven() => [.. BelowMost(Low), .. BelowMost(High)];

    private static AxisEnds? Along(PdeFeatures features, int axis)
    {
        BoundaryPoint[] low = Array.FindAll(features.Coverage, point => point.Surface.Normal[axis] == -1);
        BoundaryPoint[] high = Array.FindAll(features.Coverage, point => point.Surface.Normal[axis] == 1);
        int walls = features.Coverage.Count(point => point.Surface.Normal[axis] == 0);
        bool isPrism = low.Length + high.Length + walls == features.Coverage.Length;

        // However the walls move, diffusion needs its initial condition.
        int order = features.Equation.OrdersAlongAxes[axis];
        bool isTime = order < features.Equation.Order;
        bool isCounted = isPrism || (isTime && low.Length > 0 && high.Length > 0);
        BoundaryPoint[] openEnds = [.. low.Concat(high).Where(point => point.Assignment.IsOpen)];
        return isCounted && features.Degeneracy.Among(openEnds).Length == 0
            ? new AxisEnds(axis, order, low, high)
            : null;
    }

    private static int MostAt(BoundaryPoint[] end) => end.Max(point => (int?)point.Assignment.Rules.Length) ?? 0;

    private static BoundaryPoint[] BelowMost(BoundaryPoint[] end)
    {
        int most = MostAt(end);
        return Array.FindAll(end, point => point.Assignment.Rules.Length < most);
    }
}
