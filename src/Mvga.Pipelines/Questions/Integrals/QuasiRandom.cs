using Mvga.Expansions;

namespace Mvga.Questions.Integrals;

/// <summary>
/// Integrates where no exact pieces are known, by independent copies of a rule whose scatter gives the error.
/// </summary>
internal static class QuasiRandom
{
    private const int Copies = 8;

    /// <summary>
    /// Student's t with 7 degrees of freedom passes this many standard errors twice in a thousand times.
    /// </summary>
    private const double StandardErrors = 5;

    private const int FirstCount = 256;

    /// <summary>The points of all copies of the largest rule.</summary>
    private const int MostPoints = 400_000;

    /// <param name="rule">Gives the weighted points for a count and a seed.</param>
    /// <param name="integrand">What to integrate.</param>
    /// <param name="tolerance">The count grows until this is met, or the points run out.</param>
    public static Estimate Over(Func<int, int, IEnumerable<SurfacePoint>> rule, Integrand integrand, double tolerance)
    {
        const int Growth = 4;

        for (int count = FirstCount; ; count *= Growth)
        {
            var copies = new Estimate[Copies];
            int points = 0;
            bool isFound = false;
            for (int copy = 0; copy < Copies; copy++)
            {
                SurfacePoint[] nodes = [.. rule(count, copy + 1)];
                copies[copy] = integrand.Apply(nodes);
                isFound |= nodes.Length > 0;
                points += Math.Max(nodes.Length, count);
            }

            Estimate mean = MeanOf(copies, count);
            if ((mean.Magnitude > 0 && mean.Meets(tolerance)) || Growth * points > MostPoints)
            {
                Require.That(
                    isFound,
                    $"The region is too small beside its box for any node to fall in it. Take its parts one by one."
                );
                return mean;
            }
        }
    }

    /// <summary>Quasi-random lines through a shape, with a Gauss rule on each of their chords.</summary>
    public static IEnumerable<SurfacePoint> OnChords(Shape shape, int order, int lines, int seed)
    {
        AffineMap chart = shape.Tight.Chart;
        double[] step = chart.ApplyLinear([2, .. new double[shape.Dimension - 1]]);
        double weight = chart.Determinant * Math.Pow(2, shape.Dimension) / lines;
        var sequence = new Halton(shape.Dimension - 1, seed);

        // Copies of different orders scatter if the order is too low.
        var rule = GaussRule.Of(order + (seed % 2));
        for (int line = 0; line < lines; line++)
        {
            double[] start = chart.Apply([-1, .. sequence[line].Select(u => 1 - (2 * Math.Abs(u)))]);
            foreach ((double from, double to) in Chords.Of(shape, start, step))
            {
                double half = (to - from) / 2;
                for (int i = 0; i < rule.Points.Length; i++)
                {
                    double[] point = Vectors.Add(start, from + (half * (1 + rule.Points[i])), step);
                    yield return new SurfacePoint(point, [], weight * half * rule.Weights[i]);
                }
            }
        }
    }

    /// <summary>The shape's own scattered points, as far as they lie on its boundary.</summary>
    public static IEnumerable<SurfacePoint> OnSurface(Shape shape, int count, int seed)
    {
        // Points along a curve do not depend on the seed, so each copy takes another count.
        IEnumerable<SurfacePoint> surface = shape.Surface(count + (seed * ((count / 16) + 1)), seed);
        return surface.Select(piece => Rim.Outward(shape, piece)).OfType<SurfacePoint>();
    }

    private static Estimate MeanOf(Estimate[] copies, int count)
    {
        Estimate sum = Estimate.Sum(copies);
        double mean = sum.Value / Copies;
        double magnitude = sum.Magnitude / Copies;
        double scatter = copies.Aggregate(0.0, (norm, copy) => double.Hypot(norm, copy.Value - mean));
        double standardError = scatter / Math.Sqrt(Copies * (Copies - 1));

        // A feature that no copy met leaves no scatter. One that they could all miss is about this large.
        double unseen = magnitude / Math.Pow(Copies * count, 1.5);
        return new Estimate(mean, (StandardErrors * standardError) + unseen, magnitude, sum.Rounding / Copies);
    }
}
