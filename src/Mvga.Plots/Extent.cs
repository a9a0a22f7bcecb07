namespace Mvga.Plots;

/// <summary>The range of an axis, which is never empty.</summary>
internal readonly record struct Extent(double Low, double High)
{
    /// <summary>Numbers that agree to this share of their size differ by rounding alone.</summary>
    private const double Rounding = 1e-13;

    public double Length => High - Low;

    /// <summary>The range of the finite values, or some room around them if they are all the same.</summary>
    public static Extent Of(IEnumerable<double> values)
    {
        double[] finite = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double low = finite.Min();
        double high = finite.Max();
        if (high - low > Rounding * Math.Abs(high))
        {
            return new Extent(low, high);
        }

        double room = high == 0 ? 1 : Math.Abs(high) / 10;
        return new Extent(low - room, high + room);
    }

    /// <summary>The point at this share of the way from low to high.</summary>
    public double At(double share) => Low + (share * Length);

    /// <summary>With this share of its length added at each end.</summary>
    public Extent Widened(double share) => new(At(-share), At(1 + share));

    public double Clamp(double value) => Math.Clamp(value, Low, High);
}
