namespace Mvga.Plots;

/// <summary>Refuses arguments from which no figure can be made.</summary>
internal static class Check
{
    public static void That(bool rule, FormattableString message)
    {
        if (!rule)
        {
            throw new ArgumentException(FormattableString.Invariant(message));
        }
    }

    public static void Dimension(int given, int needed, string what) =>
        That(given == needed, $"The {what} has dimension {given}, but this figure needs dimension {needed}.");

    public static void Axis(int axis, int dimension) =>
        That(
            axis >= 0 && axis < dimension,
            $"Axis {axis} does not exist: in dimension {dimension} the axes are 0 to {dimension - 1}."
        );
}
