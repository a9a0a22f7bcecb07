namespace Mvga.Expansions;

/// <summary>A fit as a Chebyshev series on one cell, with the largest difference found between the two.</summary>
internal sealed record Expansion(Series Series, double Error)
{
    /// <summary>The difference is rounding, or else aliasing, and either shows nearly everywhere.</summary>
    private const int ProbeCount = 16;

    public static Expansion Of(Func<Nodes, double[]> function, LowerSet set, Cell cell)
    {
        var series = Series.Interpolating(function, set, cell);
        double[][] probes = [.. Probes.Crowded(set.Dimension, ProbeCount), .. Probes.Corners(set.Dimension, 4)];
        return new Expansion(series, series.DistanceFrom(function, probes));
    }

    /// <summary>
    /// The expansion on a half of the cell. A cell that reaches beyond the data can hold huge values, whose rounding
    /// spoils the whole series. Until the error is small enough, each half is therefore sampled anew.
    /// </summary>
    public Expansion OnHalf(Func<Nodes, double[]> function, Cell half, int axis, double allowedError) =>
        Error <= allowedError ? this with { Series = Series.Restricted(half, axis) } : Of(function, Series.Set, half);
}
