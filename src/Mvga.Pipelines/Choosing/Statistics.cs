using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>Summaries of numbers of any size.</summary>
internal static class Statistics
{
    /// <summary>It is 0 if there are no numbers.</summary>
    public static double RootMeanSquare(IEnumerable<double> numbers)
    {
        double[] all = [.. numbers];
        return Norm(all) / Math.Sqrt(Math.Max(all.Length, 1));
    }

    public static double Norm(double[] numbers)
    {
        using Scratch.Scope scope = Scratch.Open();
        return Block.ColumnOf(numbers).SafeNorm();
    }

    /// <summary>The number that a share of the others do not exceed. There must be at least one.</summary>
    public static double Quantile(IEnumerable<double> numbers, double share)
    {
        double[] sorted = [.. numbers.Order()];
        return sorted[(int)(share * (sorted.Length - 1))];
    }
}
