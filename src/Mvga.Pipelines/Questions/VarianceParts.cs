using Mvga.Expansions;

namespace Mvga.Questions;

/// <summary>The analysis of variance of a series in orthonormal Legendre polynomials.</summary>
/// <remarks>
/// Each term adds its squared coefficient to the variance, and to the part of just those inputs that it has.
/// </remarks>
internal sealed class VarianceParts
{
    /// <summary>A standard deviation below this share of the mean is rounding, and has no causes.</summary>
    private const double Rounding = 1e-14;

    public VarianceParts(Series series, double rounding)
    {
        int dimension = series.Set.Dimension;
        double deviation = series.Coefficients.Skip(1).Aggregate(0.0, double.Hypot);
        Mean = series.Coefficients[0];
        Variance = deviation * deviation;
        FirstOrder = new double[dimension];
        Total = new double[dimension];
        Pairwise = new double[dimension, dimension];
        if (deviation <= Math.Max(rounding, Rounding * Math.Abs(Mean)))
        {
            return;
        }

        foreach ((MultiIndex term, double coefficient) in series.Set.Terms.Zip(series.Coefficients).Skip(1))
        {
            int[] inputs = [.. Enumerable.Range(0, dimension).Where(axis => term[axis] > 0)];
            Add(inputs, coefficient / deviation * (coefficient / deviation));
        }
    }

    public double Mean { get; }

    public double Variance { get; }

    public double[] FirstOrder { get; }

    public double[] Total { get; }

    /// <summary>Above the diagonal.</summary>
    public double[,] Pairwise { get; }

    /// <summary>The largest change in an index, or in the mean or variance beside its size.</summary>
    public double DistanceFrom(VarianceParts other)
    {
        double indices = Probes.LargestDifference([.. FirstOrder, .. Total], [.. other.FirstOrder, .. other.Total]);
        double size = Math.Max(Math.Abs(Mean) + Math.Sqrt(Variance), double.Epsilon);
        double mean = Math.Abs(Mean - other.Mean);
        double deviation = Math.Abs(Math.Sqrt(Variance) - Math.Sqrt(other.Variance));
        return Math.Max(indices, Math.Max(mean, deviation) / size);
    }

    private void Add(int[] inputs, double share)
    {
        foreach (int axis in inputs)
        {
            Total[axis] += share;
        }

        if (inputs is [int alone])
        {
            FirstOrder[alone] += share;
        }
        else if (inputs is [int first, int second])
        {
            Pairwise[first, second] += share;
        }
    }
}
