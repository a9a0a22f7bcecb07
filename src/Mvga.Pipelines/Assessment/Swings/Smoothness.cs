namespace Mvga.Assessment.Swings;

/// <summary>A family of covariances for <see cref="SmoothKriging"/>.</summary>
/// <param name="Correlation">At a distance, in units of the length.</param>
/// <param name="Lengths">Over which the correlation may decay, for nodes of variance 1.</param>
/// <param name="Nuggets">From data with no noise to data with much.</param>
internal sealed record Smoothness(Func<double, double> Correlation, double[] Lengths, double[] Nuggets)
{
    /// <summary>Matérn's of order 5/2, for a function with two derivatives.</summary>
    public static Smoothness Matern { get; } =
        new(h => (1 + h + (h * h / 3)) * Math.Exp(-h), [0.15, 0.3, 0.6, 1.2, 2.4], [1e-7, 1e-5, 3e-4, 1e-2, 0.3]);

    /// <summary>For an analytic function, which accurate data can continue through a whole wave.</summary>
    public static Smoothness Gaussian { get; } =
        new(
            h => Math.Exp(-h * h / 2),
            [0.15, 0.22, 0.33, 0.5, 0.75, 1.1, 1.7],
            [1e-7, 1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1]
        );

    /// <summary>The covariance for a length, from a squared distance. The 1 that is added frees the mean.</summary>
    public Func<double, double> Covariance(double length) => square => 1 + Correlation(Math.Sqrt(square) / length);
}
