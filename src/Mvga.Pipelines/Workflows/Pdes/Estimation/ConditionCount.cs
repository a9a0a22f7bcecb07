using Mvga.Workflows.Pdes.Enrichment;
using Mvga.Workflows.Pdes.Features;
using static System.FormattableString;

namespace Mvga.Workflows.Pdes.Estimation;

/// <summary>
/// Counts boundary conditions. An elliptic equation of order 2m needs m everywhere, and one on a line needs its order
/// in all.
/// </summary>
internal static class ConditionCount
{
    /// <summary>
    /// Where the principal part is below this share of its size inside, as on an axis, it needs no condition.
    /// </summary>
    private const double Degenerate = 1e-3;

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

        return features.Dimension == 1 ? FaultOnLine(features) : EllipticFault(features);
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

    private static FitWarning? FaultOnLine(PdeFeatures features)
    {
        int order = features.Equation.Order;
        int needed = order * features.Coverage.Length / 2;

        // Boundedness at a degenerate end can stand in for any number of conditions.
        int GivenAt(BoundaryPoint end) => IsDegenerateAt(features, end) ? order : end.Assignment.Rules.Length;
        int given = features.Coverage.Sum(GivenAt) + FurtherRows(features);
        string count = Invariant($"An equation of order {order} needs {needed} conditions in all, but has {given}.");
        return given >= needed ? null : Missing($"{count} Add the others.");
    }

    private static int FurtherRows(PdeFeatures features) =>
        features.Statement.Further.Sum(condition => condition.Nodes.Count);

    private static FitWarning? EllipticFault(PdeFeatures features)
    {
        int needed = features.Equation.IsElliptic ? features.Equation.Order / 2 : 0;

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
        return Missing(
            Invariant($"An elliptic equation of order {features.Equation.Order} needs {conditions} at every point ")
                + $"of the boundary, but {Share(features, lacking)} of it has fewer, such as the point "
                + $"{Example(lacking)}. Add what is missing there."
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

    private static bool IsDegenerateAt(PdeFeatures features, BoundaryPoint point)
    {
        if (!point.Assignment.IsOpen || features.Equation.HasConstantCoefficients)
        {
            return false;
        }

        double[] inside = Rim.JustInside(features.Shape, point.Surface);
        BoundTerm[] terms = features.Statement.Operator.Bind(Nodes.FromRows([inside]));
        BoundTerm weakest = terms
            .Where(term => term.Derivative.Order == features.Equation.Order)
            .MinBy(term => Math.Abs(term.At(0)));
        bool vanishes = Math.Abs(weakest.At(0)) < Degenerate * features.Equation.Principal.Size;

        // The equation may also have been divided by the coefficient that vanishes, so that a lower one grows.
        double share = OperatorSize.Of([weakest], 0, features.Lengths) / OperatorSize.Of(terms, 0, features.Lengths);
        return vanishes || share < Degenerate * Degenerate;
    }

    private static FitWarning Missing(string message) => new(WarningKind.MissingBoundaryCondition, message);

    private static string Share(PdeFeatures features, BoundaryPoint[] part)
    {
        double share = part.Sum(point => point.Surface.Measure) / features.Coverage.Sum(point => point.Surface.Measure);
        return Invariant($"{100 * share:G3}%");
    }

    private static string Example(BoundaryPoint[] part) => Require.Point(part[part.Length / 2].Surface.Point);
}
