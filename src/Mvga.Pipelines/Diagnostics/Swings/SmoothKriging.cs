using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Diagnostics.Swings;

/// <summary>Kriging with Matérn's covariance of smoothness 5/2, averaged over its length by likelihood.</summary>
/// <remarks>
/// It carries the slope and the curvature of the data into a gap, and so rises to a peak that <see cref="Kriging"/>
/// flattens. For the same reason it overshoots behind a step.
/// </remarks>
internal sealed class SmoothKriging
{
    /// <summary>Over which the correlation decays, for nodes of variance 1.</summary>
    private static readonly double[] Lengths = [0.15, 0.3, 0.6, 1.2, 2.4];

    /// <summary>From data with no noise to data with much.</summary>
    private static readonly double[] Nuggets = [1e-7, 1e-5, 3e-4, 1e-2, 0.3];

    private readonly double _mean;

    /// <summary>For each length, the weight of the covariance with each node.</summary>
    private readonly double[][] _weights;

    /// <param name="nodes">One to a row, with a variance of about 1.</param>
    /// <param name="values">One for each node, of about size 1 and not all equal.</param>
    public SmoothKriging(Block nodes, double[] values)
    {
        using Scratch.Scope scope = Scratch.Open();
        _mean = values.Average();
        double[] centred = Array.ConvertAll(values, value => value - _mean);
        KrigedSurface[] surfaces = Array.ConvertAll(Lengths, length =>
            KrigedSurface.Likeliest(KrigedSurface.CovarianceOf(nodes, Matern(length)), Nuggets, centred)
        );

        double least = surfaces.Min(surface => surface.Deviance);
        double[] likelihoods = Array.ConvertAll(surfaces, surface => Math.Exp((least - surface.Deviance) / 2));
        double total = likelihoods.Sum();
        double[] WeightsOf(KrigedSurface surface, double likelihood) =>
            [.. surface.Weights().Scale(likelihood / total).Column(0)];
        _weights = [.. surfaces.Zip(likelihoods, WeightsOf)];
    }

    /// <summary>The value that the data suggests at a point.</summary>
    /// <param name="offsets">The offset of every node from the point.</param>
    public double At(Block offsets)
    {
        using Scratch.Scope scope = Scratch.Open();
        double sum = _mean;
        for (int i = 0; i < Lengths.Length; i++)
        {
            Block covariances = KrigedSurface.CovariancesAt(offsets, Matern(Lengths[i]));
            sum += Folding.Dots(covariances, _weights[i])[0, 0];
        }

        return sum;
    }

    /// <summary>The covariance for a length, from a squared distance. The 1 that is added frees the mean.</summary>
    private static Func<double, double> Matern(double length) =>
        square =>
        {
            double h = Math.Sqrt(square) / length;
            return 1 + ((1 + h + (h * h / 3)) * Math.Exp(-h));
        };
}
