namespace Mvga.Testing.Censuses;

/// <summary>Finds the largest error of a fit between its nodes, knowing nothing of its warnings.</summary>
/// <remarks>
/// A polynomial can peak far more narrowly than random points are spaced, most of all along an edge in many variables.
/// So the search climbs from the worst of them, by steps toward nodes, which cannot leave the convex hull.
/// </remarks>
/// <param name="design">The nodes.</param>
/// <param name="between">Points between them, from which to start.</param>
/// <param name="counts">Whether the error at a point counts.</param>
internal sealed class ErrorSearch(Design design, double[][] between, Func<double[], bool> counts)
{
    private const int Climbers = 4;
    private const int Rounds = 8;
    private const int StepsTried = 40;

    /// <summary>The shortest step, as a share of the way to a node.</summary>
    private const double ShortestStep = 0.01;

    /// <param name="errorsAt">The sizes of the errors at some points.</param>
    public double Largest(Func<double[][], double[]> errorsAt)
    {
        double[][] starts = [.. between, .. design.Points, .. design.PointsBetweenCorners(Draws.For(0))];
        double[] errors = errorsAt(starts);

        // An error that is not a number is the worst of all.
        IEnumerable<int> worst = Enumerable
            .Range(0, starts.Length)
            .OrderByDescending(i => double.IsNaN(errors[i]) ? double.PositiveInfinity : errors[i])
            .Where(i => i < between.Length + design.Points.Length || counts(starts[i]))
            .Take(Climbers);
        return worst.Select(i => Climb(starts[i], errors[i], Draws.For(i), errorsAt)).Aggregate(Math.Max);
    }

    private double Climb(double[] point, double error, Random random, Func<double[][], double[]> errorsAt)
    {
        for (int round = 0; round < Rounds; round++)
        {
            double[] Step(int _) => Design.Mix(point, random.OneOf(design.Points), random.LogUniform(ShortestStep, 1));
            double[][] steps = [.. Enumerable.Range(0, StepsTried).Select(Step)];
            foreach ((double[] step, double errorThere) in steps.Zip(errorsAt(steps)))
            {
                if (errorThere > error && counts(step))
                {
                    (point, error) = (step, errorThere);
                }
            }
        }

        return error;
    }
}
