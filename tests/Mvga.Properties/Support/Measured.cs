using Xunit.Abstractions;

namespace Mvga.Properties;

internal static class Measured
{
    /// <summary>An assertion that also prints its error, for docs/accuracy.md.</summary>
    public static void AtMost(this ITestOutputHelper output, double bound, double error, object? context = null)
    {
        output.WriteLine($"error {error:0.0e0}, bound {bound:0.0e0}");
        Expect.AtMost(bound, error, context);
    }
}
