namespace Mvga.Workflows.Choosing;

/// <summary>The warnings that only a fit with no degree gives.</summary>
internal static class ChoiceWarnings
{
    public static FitWarning UndeterminedConstant { get; } =
        new(
            WarningKind.Undetermined,
            "The conditions leave a constant undetermined, and the solution with mean zero over the nodes of all "
                + "rows was returned. Add a condition on the value, such as one exact value."
        );

    public static FitWarning NodesOnSurface { get; } =
        new(
            WarningKind.RankDeficient,
            "The nodes lie on a curve or surface, so other terms would fit them as well as those chosen. Away from "
                + "it, neither the fit nor its band means much. Use FitMethod.Penalized, or add nodes elsewhere."
        );
}
