namespace Manual;

/// <summary>Holds a snippet to what the text around it says.</summary>
internal static class Claim
{
    public static void Near(double expected, double actual, double bound)
    {
        if (!(Math.Abs(expected - actual) <= bound))
        {
            throw new InvalidOperationException(
                $"The manual claims {expected} to within {bound}, but the result is {actual}."
            );
        }
    }
}
