namespace Mvga.Properties.Warnings;

/// <summary>Fits across a gap that holds a whole trough of a wave, within the range of the data.</summary>
public class HiddenWaveTests
{
    /// <summary>A tide of 12.4 hours, with high water at hours 2 and 14.4.</summary>
    private static double Tide(double[] p) => 3 + (1.5 * double.CosPi((p[0] - 2) / 6.2));

    private static Nodes Hours(double from, double to) => NodeSets.Grid(Domain.Interval(from, to), 30);

    [Theory]
    [InlineData(1, "lower")]
    [InlineData(-1, "higher")]
    public void A_fit_that_passes_over_low_water_is_told_which_way_the_data_leads(int sign, string direction)
    {
        Nodes nodes = Hours(-3.5, 2.5).Concat(Hours(13.9, 19.9));
        Approximant fit = Pipeline.Fit(ValuesOf(Noisy(p => sign * Tide(p), 0.01), nodes), 4);
        string message = Assert.Single(fit.Report.Warnings).Message;
        Assert.Matches(@"at \(8\.[1-3]", message); // Low water is at hour 8.2.
        Assert.EndsWith($"leads far {direction}. Add nodes there.", message);
    }

    [Fact]
    public void Nodes_in_the_gap_mend_it()
    {
        Nodes nodes = Hours(-3.5, 2.5).Concat(Hours(13.9, 19.9)).Concat(Line(4, 6, 8, 10, 12));
        Approximant fit = Pipeline.ChooseDegree(ValuesOf(Noisy(Tide, 0.01), nodes)).Fit;
        Trusted(fit);
        Near(1.5, fit.EvaluateAt(8.2), 0.05);
    }

    [Fact]
    public void No_degree_passes_over_low_water_in_silence()
    {
        foreach (int seed in Enumerable.Range(0, 60))
        {
            var random = new Random(seed);
            double stop = double.Lerp(1.5, 3.5, random.NextDouble());
            double restart = double.Lerp(12.9, 14.9, random.NextDouble());
            Nodes nodes = Hours(stop - 6, stop).Concat(Hours(restart, restart + 6));
            Problem problem = ValuesOf(Noisy(Tide, 0.02, seed), nodes);
            Approximant fit = Pipeline.Fit(problem, random.Next(2, 9));

            bool isRight = ErrorOf(fit, Tide, Hours(stop, restart)) <= RangeOf(problem);
            Assert.True(isRight || !fit.Report.Warnings.IsEmpty, $"seed {seed}");
        }
    }

    [Fact]
    public void A_degree_that_follows_low_water_through_the_gap_is_quiet()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(Noisy(Tide, 0.01), Hours(-5, 3).Concat(Hours(13.4, 21.4))), 10);
        AtMost(0.3, ErrorOf(fit, Tide, Hours(3, 13.4)));
        Trusted(fit);
    }

    [Fact]
    public void The_chosen_degree_follows_low_water_through_the_gap()
    {
        foreach (int seed in Enumerable.Range(0, 20))
        {
            var random = new Random(seed);
            double stop = double.Lerp(3, 4.5, random.NextDouble());
            double restart = double.Lerp(11.9, 13.4, random.NextDouble());
            Nodes nodes = Hours(stop - 4, stop).Concat(Hours(restart, restart + 4));
            Approximant fit = Pipeline.ChooseDegree(ValuesOf(Noisy(Tide, 0.03, seed), nodes)).Fit;

            // Within the amplitude, so that low water comes out below the mean level.
            AtMost(1.5, ErrorOf(fit, Tide, Hours(stop, restart)), $"seed {seed}");
            Assert.DoesNotContain("Lower the degree", fit.Report.ToString());
        }
    }

    [Fact]
    public void A_given_degree_that_follows_low_water_is_not_told_to_be_lower()
    {
        foreach (int seed in Enumerable.Range(0, 20))
        {
            var random = new Random(seed);
            double stop = double.Lerp(3, 4.5, random.NextDouble());
            double restart = double.Lerp(11.9, 13.4, random.NextDouble());
            Problem problem = ValuesOf(
                Noisy(Tide, 0.03, seed),
                Hours(stop - 4, stop).Concat(Hours(restart, restart + 4))
            );
            Approximant fit = Pipeline.Fit(problem, Pipeline.ChooseDegree(problem).Degree);
            Assert.DoesNotContain("Lower the degree", fit.Report.ToString());
        }
    }

    [Fact]
    public void A_plateau_behind_a_kink_is_not_taken_for_a_wave()
    {
        static double Clipped(double[] p) => Math.Min(p[0], 2);
        Trusted(Pipeline.Fit(ValuesOf(Clipped, Hours(0, 3).Concat(Hours(8, 10))), 2));
    }
}
