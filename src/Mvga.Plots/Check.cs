namespace Mvga.Plots;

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
}
