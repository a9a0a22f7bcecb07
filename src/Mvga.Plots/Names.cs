namespace Mvga.Plots;

/// <summary>What a figure calls the variables of a fit.</summary>
internal static class Names
{
    public static string Of(Approximant fit, int axis)
    {
        if (!fit.InputNames.IsEmpty)
        {
            return fit.InputNames[axis];
        }

        return fit.Space.Dimension <= 3 ? $"{"xyz"[axis]}" : FormattableString.Invariant($"x{axis}");
    }

    public static string OfValue(Approximant fit) => fit.ValueName ?? "u";

    /// <summary>The panel of a fit over two of its inputs, labelled with its names and its warnings.</summary>
    public static Drawing OnPlaneOf(this Drawing drawing, Approximant fit, int across = 0, int up = 1) =>
        drawing.WarningOf(fit) with
        {
            Horizontal = Of(fit, across),
            Vertical = Of(fit, up),
        };
}
