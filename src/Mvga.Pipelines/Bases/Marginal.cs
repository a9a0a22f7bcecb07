namespace Mvga.Bases;

/// <summary>The distribution of one input, as points that each have a share of the probability.</summary>
internal sealed record Marginal(double[] Points, double[] Shares)
{
    public double Mean => Vectors.Dot(Points, Shares);

    /// <summary>
    /// A sample, with the values in each of some equal bins pooled at their mean, in ascending order.
    /// </summary>
    public static Marginal Binned(double[] sample, int bins)
    {
        double low = sample.Min();
        double halfWidth = (sample.Max() / 2) - (low / 2);
        double unit = double.IsNormal(halfWidth) ? 1 / halfWidth : 0;
        Span<int> counts = stackalloc int[bins];
        Span<double> sums = stackalloc double[bins];
        foreach (double x in sample)
        {
            double place = ((x / 2) - (low / 2)) * unit;
            int bin = Math.Min(double.ConvertToIntegerNative<int>(place * bins), bins - 1);
            counts[bin]++;
            sums[bin] += place;
        }

        int filled = bins - counts.Count(0);
        var binned = new Marginal(new double[filled], new double[filled]);
        for (int bin = 0, next = 0; bin < bins; bin++)
        {
            if (counts[bin] > 0)
            {
                binned.Points[next] = 2 * ((low / 2) + (halfWidth * (sums[bin] / counts[bin])));
                binned.Shares[next] = (double)counts[bin] / sample.Length;
                next++;
            }
        }

        return binned;
    }

    /// <summary>Points with weights of any sum. Those of no weight are left out.</summary>
    public static Marginal Weighted(IEnumerable<(double Point, double Weight)> masses)
    {
        (double Point, double Weight)[] kept = [.. masses.Where(mass => mass.Weight > 0)];
        double total = kept.Sum(mass => mass.Weight);
        return new Marginal([.. kept.Select(mass => mass.Point)], [.. kept.Select(mass => mass.Weight / total)]);
    }

    /// <summary>The distribution of the points that pass a test. There may be none.</summary>
    public Marginal Where(Func<double, bool> test) => Weighted(Points.Zip(Shares).Where(mass => test(mass.First)));

    /// <summary>The point at which the shares add up to each of some probabilities.</summary>
    public double[] Quantiles(IEnumerable<double> probabilities)
    {
        double[] sums = [.. Shares];
        for (int i = 1; i < sums.Length; i++)
        {
            sums[i] += sums[i - 1];
        }

        double At(double probability)
        {
            int found = Array.BinarySearch(sums, probability);
            return Points[Math.Min(found >= 0 ? found : ~found, Points.Length - 1)];
        }

        return [.. probabilities.Select(At)];
    }
}
