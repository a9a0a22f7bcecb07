using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Assessment.Swings;

/// <summary>Kriging with a smooth covariance, averaged over its length by likelihood.</summary>
/// <remarks>
/// It carries the slope and the curvature of the data into a gap, and so rises to a peak that <see cref="Kriging"/>
/// flattens. For the same reason it overshoots behind a step.
/// </remarks>
internal sealed class SmoothKriging
{
    private readonly Smoothness _smoothness;
    private readonly double _mean;

    /// <summary>For each length, the weight of the covariance with each node.</summary>
    private readonly double[][] _weights;

    /// <param name="nodes">One to a row, with a variance of about 1.</param>
    /// <param name="values">One for each node, of about size 1 and not all equal.</param>
    /// <param name="smoothness">The covariances to try.</param>
    public SmoothKriging(Block nodes, double[] values, Smoothness smoothness)
    {
        using Scratch.Scope scope = Scratch.Open();
        _smoothness = smoothness;
        _mean = values.Average();
        double[] centred = Array.ConvertAll(values, value => value - _mean);
        KrigedSurface[] surfaces = Array.ConvertAll(smoothness.Lengths, length =>
            KrigedSurface.Likeliest(
                KrigedSurface.CovarianceOf(nodes, smoothness.Covariance(length)),
                smoothness.Nuggets,
                centred
            )
        );

        Deviance = surfaces.Min(surface => surface.Deviance);
        double[] likelihoods = Array.ConvertAll(surfaces, surface => Math.Exp((Deviance - surface.Deviance) / 2));
        double total = likelihoods.Sum();
        double[] WeightsOf(KrigedSurface surface, double likelihood) =>
            [.. surface.Weights().Scale(likelihood / total).Column(0)];
        _weights = [.. surfaces.Zip(likelihoods, WeightsOf)];
    }

    /// <summary>That of the likeliest length and nugget.</summary>
    public double Deviance { get; }

    /// <summary>The value that the data suggests at a point.</summary>
    /// <param name="offsets">The offset of every node from the point.</param>
    public double At(Block offsets)
    {
        using Scratch.Scope scope = Scratch.Open();
        double sum = _mean;
        foreach ((double length, double[] weights) in _smoothness.Lengths.Zip(_weights))
        {
            Block covariances = KrigedSurface.CovariancesAt(offsets, _smoothness.Covariance(length));
            sum += Folding.Dots(covariances, weights)[0, 0];
        }

        return sum;
    }
}
