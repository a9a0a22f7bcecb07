namespace Mvga;

/// <summary>Fills a shape by trying points of its chart and keeping those that fall inside.</summary>
internal static class Filling
{
    /// <summary>A shape that none of this many points hits is taken to be empty.</summary>
    private const int Patience = 200_000;

    /// <summary>
    /// Each point that hits earns this many further tries, so a shape must fill about its reciprocal of the chart.
    /// </summary>
    private const long TriesPerHit = 2000;

    public static void RequireNotEmpty(Shape shape, int seed) => Of(shape, 1, new Halton(shape.Dimension, seed));

    public static double[][] Of(Shape shape, int count, Halton sequence) => Of(shape, count, index => sequence[index]);

    /// <param name="shape">What to fill.</param>
    /// <param name="count">The number of points.</param>
    /// <param name="sequence">Points of the cube [−1, 1]ᵈ.</param>
    public static double[][] Of(Shape shape, int count, Func<long, double[]> sequence)
    {
        List<double[]> inside = new(count);
        for (long tried = 0; inside.Count < count; tried++)
        {
            Require.That(
                tried < Patience + (TriesPerHit * inside.Count),
                $"The domain {shape} is empty, or too thin to sample: "
                    + $"{inside.Count} of {tried:N0} points of its box fell inside it."
            );
            double[] point = shape.Chart.Apply(sequence(tried));
            if (shape.Contains(point))
            {
                inside.Add(point);
            }
        }

        return [.. inside];
    }
}
