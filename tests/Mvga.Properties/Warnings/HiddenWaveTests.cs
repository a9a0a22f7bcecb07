namespace Mvga.Properties.Warnings;

/// <summary>Fits across a gap that holds a whole trough of a wave, within the range of the data.</summary>
public class HiddenWaveTests
{
    /// <summary>A tide of 12.4 hours, with high water at hours 2 and 14.4.</summary>
    private static double Tide(double[] p) => 3 + (1.5 * double.CosPi((p[0] - 2) / 6.2));

    private static Nodes Hours(double from, double to) => NodeSets.Grid(Domain.Interval(from, to), 30);

    [Fact]
    public void A_few_nodes_in_the_gap_find_low_water()
    {
        Nodes nodes = Hours(-3.5, 2.5).Concat(Hours(13.9, 19.9)).Concat(Line(4, 6, 8, 10, 12));
        Approximant fit = Pipeline.ChooseDegree(ValuesOf(Noisy(Tide, 0.01), nodes)).Fit;
        Trusted(fit);
        Near(1.5, fit.EvaluateAt(8.2), 0.05);
    }

    [Fact]
    public void A_degree_that_follows_low_water_through_the_gap_is_quiet()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(Noisy(Tide, 0.01), Hours(-5, 3).Concat(Hours(13.4, 21.4))), 10);
        AtMost(0.3, ErrorOf(fit, Tide, Hours(3, 13.4)));
        Trusted(fit);
    }

    [Fact]
    public void The_default_fit_follows_low_water_through_the_gap()
    {
        foreach (int seed in Enumerable.Range(0, 20))
        {
            var random = new Random(seed);
            double stop = double.Lerp(3, 4.5, random.NextDouble());
            double restart = double.Lerp(11.9, 13.4, random.NextDouble());
            Nodes nodes = Hours(stop - 4, stop).Concat(Hours(restart, restart + 4));
            Approximant fit = Pipeline.Fit(ValuesOf(Noisy(Tide, 0.03, seed), nodes));

            // Within the amplitude, so that low water comes out below the mean level.
            AtMost(1.5, ErrorOf(fit, Tide, Hours(stop, restart)), $"seed {seed}");
        }
    }

    [Fact]
    public void A_plateau_behind_a_kink_is_not_taken_for_a_wave()
    {
        static double Clipped(double[] p) => Math.Min(p[0], 2);
        Trusted(Pipeline.Fit(ValuesOf(Clipped, Hours(0, 3).Concat(Hours(8, 10))), 2));
    }
}
