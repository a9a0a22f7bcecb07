using static System.FormattableString;

namespace Mvga.Choosing;

/// <summary>The warnings that only a fit with no given degree has.</summary>
internal static class ChoiceWarnings
{
    public static FitWarning UndeterminedConstant { get; } =
        new(
            WarningKind.Undetermined,
            "The conditions leave a constant undetermined, and the solution with mean zero over the nodes of all "
                + "rows was returned. Add a condition on the value, such as one exact value."
        );

    public static FitWarning Untested { get; } =
        new(
            WarningKind.NotConverged,
            "The fit has so many terms that too few nodes are left to test it, so its error is unknown. Add nodes."
        );

    public static FitWarning NoEvidence { get; } =
        new(
            WarningKind.NotConverged,
            "At no degree can the nodes be predicted from one another, so the data gives no reason for this degree. "
                + "Add nodes, or choose the degree yourself."
        );

    public static FitWarning MissedTrend { get; } =
        new(
            WarningKind.NotConverged,
            "This fit misses most of what the data shows, but no closer one predicts the nodes from one another. "
                + "If an input spans decades, fit against its logarithm. Otherwise add nodes in the widest gaps."
        );

    public static FitWarning Unconfirmed { get; } =
        new(
            WarningKind.NotConverged,
            "Lower degrees miss the data, but the nodes cannot test this one, so its error between them is unknown. "
                + "If an input spans decades, fit against its logarithm. Otherwise add nodes in the widest gaps."
        );

    public static FitWarning Unexplained { get; } =
        new(
            WarningKind.NotConverged,
            "This fit explains little of the data, and the runs are too few to tell whether the rest is noise, or "
                + "curvature and interactions. Repeat some runs, or fit just the terms that you expect."
        );

    public static FitWarning NodesOnSurface { get; } =
        new(
            WarningKind.RankDeficient,
            "The nodes lie on a curve or surface, so other terms would fit them as well as those chosen. Away from "
                + "it, neither the fit nor its band means much. Use FitMethod.Penalized, or add nodes elsewhere."
        );

    public static FitWarning PassedOver(int favourite) =>
        new(
            WarningKind.NotConverged,
            Invariant(
                $"This degree follows the data poorly. Degree {favourite} is far better at the nodes, but cannot "
            ) + "be trusted between them. Add nodes in the widest gaps, or fit each cluster of nodes by itself."
        );

    public static FitWarning Unbridged(double[] place, double value, double reach, double spread) =>
        new(
            WarningKind.Oscillation,
            Invariant($"Between the nodes, at {Require.Point(place)}, the fit is {value:G4} give or take {reach:G2}, ")
                + Invariant($"while the data spans only {spread:G2}. Add nodes there.")
        );
}
