using Mvga.Pdes.Features;
using static System.FormattableString;

namespace Mvga.Pdes.Estimation;

/// <summary>
/// Counts the boundary conditions of one equation for one unknown. No solve can replace that, since the transient that
/// a missing condition leaves free may be in no space that can be afforded. An elliptic equation of order 2m needs m
/// everywhere, and one on a line its order in all. So does any other along each axis of a box, such as that of time.
/// </summary>
internal sealed class ConditionCount(Region region, EquationScan equation)
{
    private BoundaryPoint[] Boundary => region.Coverage;

    private int Order => equation.Order;

    private int Further => region.Statement.FurtherRows;

    /// <summary>Whether all conditions on a line are at one end. They then determine the solution.</summary>
    public bool IsInitialValueProblem =>
        region.Dimension == 1
        && Boundary.Select(Given).Order().SequenceEqual([0, Order])
        && equation.OrdersAlongAxes[0] > 0;

    private int NeededOnLine => Order * Boundary.Length / 2;

    public static ConditionCount? Of(Analysis analysis) =>
        analysis.Scalar is { } region ? new ConditionCount(region, region.Equation!) : null;

    /// <summary>The warning for too few conditions, or null.</summary>
    public FitWarning? Fault() => Lack() is { } message ? new(WarningKind.MissingBoundaryCondition, message) : null;

    /// <summary>The remedy for more conditions than the equation can meet, or null if there are none.</summary>
    public string? Surplus()
    {
        if (region.Dimension == 1)
        {
            int given = Boundary.Sum(Given) + Further;
            return given <= NeededOnLine || equation.OrdersAlongAxes[0] == 0
                ? null
                : Invariant($"An equation of order {Order} has no room for all {given} conditions, unless they agree. ")
                    + "Remove the others; a support inside is a point source, or the end of a span.";
        }

        if (equation.IsElliptic)
        {
            return Array.FindAll(Boundary, point => 2 * Given(point) > Order) is [_, ..] crowded
                ? $"More conditions hold at {Example(crowded)} than the equation can meet. Make their parts disjoint: "
                    + "Domain.LowSide, HighSide and IsOnBoundary select a part at any scale."
                : null;
        }

        return Axes().FirstOrDefault(ends => ends.Most > ends.Order) is { } axis
            ? Invariant($"The equation is of order {axis.Order} along axis {axis.Axis}, but {axis.Most} conditions ")
                + "hold at the ends of that axis. The end of a time interval and an outflow take none: keep the "
                + "conditions off them, and say Open. If all are meant to agree, raise the degree."
            : null;
    }

    private static int Given(BoundaryPoint point) => point.Assignment.Rules.Length;

    private static string Example(BoundaryPoint[] part) => Require.Point(part[part.Length / 2].Surface.Point);

    private string? Lack()
    {
        if (region.Dimension > 1 && Order > 0 && Lacking(point => point.Assignment.IsBare) is [_, ..] bare)
        {
            return $"{Share(bare)} of the boundary has no condition, such as the point {Example(bare)}. Add one "
                + "there. If the equation needs none, as at the end of a time interval, say so with Open.";
        }

        if (Order == 1 && Further == 0)
        {
            return equation.IsLinear ? LackInFlow() : null;
        }

        if (region.Dimension > 1)
        {
            return equation.IsElliptic ? LackIfElliptic() : LackAlongAxes();
        }

        // Boundedness at a degenerate end can stand in for any number of conditions.
        int given = Boundary.Sum(end => IsDegenerateAt(end) ? Order : Given(end)) + Further;
        return given >= NeededOnLine
            ? null
            : Invariant(
                $"An equation of order {Order} needs {NeededOnLine} conditions in all, but has {given}. Add the others."
            );
    }

    /// <summary>An equation c · ∇u + r u = f needs a value at one end of each characteristic.</summary>
    private string? LackInFlow()
    {
        // A flux below this share of the greatest runs along the boundary.
        const double Tangent = 1e-6;
        BoundTerm[] terms = region.TermsJustInside(Boundary);
        double Flux(BoundaryPoint point, int node)
        {
            double[] normal = point.Surface.Normal;
            double flux = terms
                .Where(term => term.Derivative.Order == 1)
                .Sum(term => term.At(node) * normal[term.Derivative.Exponents.IndexOf(1)]);
            double across = Vectors.Norm([.. normal.Zip(region.Lengths, (n, length) => n * length)]);
            return flux == 0 ? 0 : flux / (across * OperatorSize.Of(terms, node, region.Lengths));
        }

        double[] fluxes = [.. Boundary.Select(Flux)];
        double least = Tangent * fluxes.Max(Math.Abs);
        HashSet<BoundaryPoint> Side(int sign) => [.. Boundary.Where((_, node) => sign * fluxes[node] > least)];
        BoundaryPoint[] BareOf(HashSet<BoundaryPoint> side) =>
            Lacking(point => Given(point) == 0 && side.Contains(point));

        // The equation may have been typed with either sign. A flow that only enters, or only leaves, takes the
        // direction in which r damps it; without r, it counts as entering. With values all over the outflow, it runs
        // backward.
        double direction = equation.Has(0) ? terms[0].At(0) : -fluxes.Sum();
        int sign = (Side(1).Count == 0 || Side(-1).Count == 0) && direction < 0 ? -1 : 1;
        bool runsBackward = Side(sign).Count > 0 && BareOf(Side(sign)).Length == 0;
        return BareOf(Side(-sign)) is [_, ..] inflow && !runsBackward
            ? "An equation of first order needs a value wherever its flow enters the domain, but has none at the point "
                + $"{Example(inflow)}. Add one there; where the flow leaves, it needs none."
            : null;
    }

    private string? LackAlongAxes()
    {
        // Data on other sides, or inside, may stand in for what is lacking.
        foreach (Ends ends in Further > 0 || Surplus() is not null ? [] : Axes())
        {
            string needs =
                Invariant(
                    $"The equation is of order {ends.Order} along axis {ends.Axis}, and needs as many conditions "
                ) + "at the ends of that axis, but has";
            if (ends.Most < ends.Order)
            {
                return Invariant($"{needs} {ends.Most}. Add the others. If it is time, they all belong at its start.");
            }

            HashSet<BoundaryPoint> uneven =
            [
                .. ends.Both.SelectMany(end => end.Where(point => Given(point) < end.Max(Given))),
            ];
            if (Lacking(uneven.Contains) is [_, ..] part)
            {
                return $"{needs} fewer on a part, such as the point {Example(part)}. Add them there.";
            }
        }

        return null;
    }

    private string? LackIfElliptic()
    {
        // Data on another part, or inside, may stand in for what an open part lacks.
        bool isMadeUp = Surplus() is not null || Further > 1;
        bool Lacks(BoundaryPoint point) =>
            2 * Given(point) < Order && !(point.Assignment.IsOpen && isMadeUp) && !IsDegenerateAt(point);
        if (Lacking(Lacks) is not [_, ..] lacking)
        {
            return null;
        }

        string conditions = Order == 2 ? "a condition" : Invariant($"{Order / 2} conditions");
        string atOutflow = equation.Has(1) ? " With diffusion even an outflow needs one, such as a zero slope." : "";
        return Invariant($"An elliptic equation of order {Order} needs {conditions} at every point of the boundary, ")
            + $"but {Share(lacking)} of it has fewer, such as the point {Example(lacking)}. Add what is missing "
            + $"there.{atOutflow}";
    }

    /// <summary>
    /// The axes along which conditions can be counted. However the walls move, diffusion needs its start.
    /// </summary>
    private IEnumerable<Ends> Axes()
    {
        foreach ((int axis, int order) in equation.OrdersAlongAxes.Index())
        {
            BoundaryPoint[] Facing(int way) => Array.FindAll(Boundary, point => point.Surface.Normal[axis] == way);
            BoundaryPoint[][] both = [Facing(-1), Facing(1)];
            bool isPrism = both.Sum(end => end.Length) + Facing(0).Length == Boundary.Length;
            bool isCounted = order > 0 && (isPrism || order < Order) && Array.TrueForAll(both, end => end.Length > 0);
            if (
                isCounted
                && !region.Degenerates([.. both.SelectMany(end => end).Where(point => point.Assignment.IsOpen)])
            )
            {
                yield return new Ends(axis, order, both);
            }
        }
    }

    /// <summary>
    /// Two tests such as x &lt; 0 and x &gt; 0 leave single samples between them, which do not count.
    /// </summary>
    private BoundaryPoint[] Lacking(Predicate<BoundaryPoint> lacks)
    {
        BoundaryPoint[] lacking = Array.FindAll(Boundary, lacks);
        bool isSampled = region.Pieces.Length == 0 && region.Dimension > 1;
        return isSampled && lacking.Length <= 2 * region.Conditions.Length ? [] : lacking;
    }

    private bool IsDegenerateAt(BoundaryPoint point) => point.Assignment.IsOpen && region.Degenerates([point]);

    private string Share(BoundaryPoint[] part) =>
        Invariant(
            $"{100 * part.Sum(point => point.Surface.Measure) / Boundary.Sum(point => point.Surface.Measure):G3}%"
        );

    /// <summary>The boundary that faces down an axis and up it, with the order of the equation along it.</summary>
    private sealed record Ends(int Axis, int Order, BoundaryPoint[][] Both)
    {
        public int Most => Both.Sum(end => end.Max(Given));
    }
}
