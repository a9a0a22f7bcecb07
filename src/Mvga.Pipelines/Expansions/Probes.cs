namespace Mvga.Expansions;

/// <summary>Points at which to check a polynomial on the cube [−1, 1]ᵈ.</summary>
internal static class Probes
{
    /// <summary>A shifted sequence has no point in common with any grid.</summary>
    private const int Seed = 7;

    /// <summary>Points that crowd toward the faces, as the extremes of polynomials do.</summary>
    public static double[][] Crowded(int dimension, int count)
    {
        var sequence = new Halton(dimension, Seed);
        return [.. Enumerable.Range(0, count).Select(i => Array.ConvertAll(sequence[i], u => double.SinPi(u / 2)))];
    }

    /// <summary>All corners if there are no more than the count, and otherwise that many drawn at random.</summary>
    public static double[][] Corners(int dimension, int count)
    {
        bool takesAll = dimension <= Math.Log2(count);
        bool IsHigh(int corner, int axis) =>
            takesAll ? (corner >> axis) % 2 == 1 : Mixing.Unit(Seed, (corner * dimension) + axis) < 0.5;
        double[] Corner(int corner) => [.. Enumerable.Range(0, dimension).Select(a => IsHigh(corner, a) ? 1.0 : -1.0)];
        return [.. Enumerable.Range(0, takesAll ? 1 << dimension : count).Select(Corner)];
    }

    /// <summary>The largest difference, which is infinite if either side has no value somewhere.</summary>
    public static double LargestDifference(double[] left, double[] right)
    {
        double largest = 0;
        for (int i = 0; i < left.Length; i++)
        {
            largest = Math.Max(largest, Math.Abs(left[i] - right[i]));
        }

        return double.IsNaN(largest) ? double.PositiveInfinity : largest;
    }
}
