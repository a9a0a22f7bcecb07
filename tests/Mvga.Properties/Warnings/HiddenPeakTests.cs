namespace Mvga.Properties.Warnings;

/// <summary>Fits across a gap in which the function has a peak beyond the range of the data.</summary>
public class HiddenPeakTests
{
    private static readonly Dictionary<string, (Func<double[], double> Truth, Nodes Nodes)> Peaks = new()
    {
        ["a parabola with a far node"] = (p => p[0] * (12 - p[0]), Stretch(0, 0.1, 30).Concat(Line(12))),
        ["a throw without its apex"] = (Throw, Stretch(0, 0.3, 10).Concat(Stretch(3.7, 4, 10))),
        ["the flanks of a bell"] = (p => Math.Exp(-p[0] * p[0] / 2), Stretch(-3, -1.5, 20).Concat(Stretch(1.5, 3, 20))),
        ["a throw that lands on a roof"] = (Throw, Stretch(0, 0.2, 15).Concat(Stretch(3.5, 3.7, 15))),
        ["a peak and a trough in one gap"] = (
            p => Math.Pow(p[0], 3) - p[0],
            Stretch(-1.05, -0.9, 15).Concat(Stretch(0.9, 1.05, 15))
        ),
        ["a wave seen only near its zeros"] = (
            p => Math.Sin(p[0]),
            Stretch(0, 0.2, 6).Concat(Stretch(3, 3.2, 6)).Concat(Stretch(6.1, 6.3, 6))
        ),
        ["the two feet of a ridge that runs aslant"] = (
            p => 1 - Math.Pow(p[0] + p[1], 2),
            NodeSets
                .Grid(Square, 81, 6)
                .Where(p => Math.Abs(p[0]) > 0.84)
                .Map(p => [(p[0] + p[1]) / 2, (p[0] - p[1]) / 2])
        ),
        ["a hill in an unsurveyed lake"] = (
            p => Math.Exp(-3 * ((p[0] * p[0]) + (p[1] * p[1]))),
            NodeSets.Halton(Square - Domain.Disk(0.7), 150)
        ),
        ["a resonance that is stepped over"] = (
            p => 1 / (1 + Math.Pow((p[0] - 4.6) / 1.5, 2)),
            Stretch(0, 2.5, 25).Concat(Stretch(7.5, 10, 25))
        ),
        ["the two rims of a valley"] = (
            p => (p[0] * p[0]) + (0.02 * p[1]),
            NodeSets.Grid(Square, 81, 6).Where(p => Math.Abs(p[0]) > 0.84)
        ),
    };

    public static TheoryData<string> Names => [.. Peaks.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_default_fit_follows_the_peak_or_warns(string name)
    {
        (Func<double[], double> truth, Nodes nodes) = Peaks[name];
        Problem problem = ValuesOf(truth, nodes);
        RightOrWarned(Pipeline.Fit(problem), truth, Across(nodes), RangeOf(problem));
    }

    [Fact]
    public void The_higher_degree_finds_the_apex_of_the_throw()
    {
        (Func<double[], double> truth, Nodes nodes) = Peaks["a throw without its apex"];
        Approximant fit = Pipeline.Fit(ValuesOf(truth, nodes), 2);
        Trusted(fit);
        Near(19.6, fit.EvaluateAt(2), 1e-10);
    }

    [Theory]
    [InlineData("a throw without its apex", 0.1)]
    [InlineData("a throw that lands on a roof", 0.05)]
    [InlineData("a peak and a trough in one gap", 0.002)]
    [InlineData("the two rims of a valley", 0.003)]
    public void The_chosen_degree_climbs_a_peak_that_noisy_data_leads_to(string name, double noise)
    {
        (Func<double[], double> truth, Nodes nodes) = Peaks[name];
        Problem problem = ValuesOf(Noisy(truth, noise), nodes);
        Approximant fit = Pipeline.ChooseDegree(problem).Fit;
        AtMost(RangeOf(problem) / 2, ErrorOf(fit, truth, Across(nodes)));
    }

    [Fact]
    public void No_chosen_degree_misses_the_apex_of_a_throw_in_silence()
    {
        foreach (int seed in Enumerable.Range(0, 60))
        {
            var random = new Random(seed);
            double seen = double.Lerp(0.25, 0.6, random.NextDouble());
            double landing = double.Lerp(3.6, 4.2, random.NextDouble());
            Nodes nodes = Stretch(0, seen, random.Next(8, 25)).Concat(Stretch(landing - seen, landing, 12));
            Problem problem = ValuesOf(Noisy(Throw, 0.1, seed), nodes);
            Approximant fit = Pipeline.ChooseDegree(problem).Fit;
            double range = RangeOf(problem);
            AtMost(fit.Report.Warnings.IsEmpty ? range : 2 * range, ErrorOf(fit, Throw, Across(nodes)), $"seed {seed}");
        }
    }

    [Fact]
    public void A_degree_that_swings_far_past_the_peak_is_warned_of()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(Noisy(Throw, 0.1), Peaks["a throw without its apex"].Nodes), 9);
        HasWarning(fit, WarningKind.Oscillation);
    }

    [Fact]
    public void A_parabola_comes_near_to_the_top_of_a_sine_and_its_estimate_covers_the_rest()
    {
        static double Sunlight(double[] p) => 900 * double.SinPi((p[0] - 6) / 12);
        Nodes nodes = Stretch(6.25, 8.25, 9).Concat(Stretch(15.5, 17.5, 9));
        foreach (int seed in Enumerable.Range(0, 20))
        {
            Approximant fit = Pipeline.Fit(ValuesOf(Noisy(Sunlight, 14, seed), nodes), 2);
            Near(900, fit.EvaluateAt(12), 100);
            AtMost(3 * fit.Report.ErrorEstimate!.Value, Math.Abs(900 - fit.EvaluateAt(12)), seed);
        }
    }

    [Fact]
    public void A_line_through_two_noisy_clusters_is_quiet() =>
        Trusted(Pipeline.Fit(ValuesOf(Noisy(p => p[0] / 10, 0.3), Stretch(0, 1, 30).Concat(Stretch(9, 10, 30))), 1));

    private static double Throw(double[] p) => (19.6 * p[0]) - (4.9 * p[0] * p[0]);

    /// <summary>Points on the chord from the first node to the last, which crosses every gap.</summary>
    private static Nodes Across(Nodes nodes)
    {
        double[][] rows = nodes.ToRows();
        double[] At(int step) => [.. rows[0].Zip(rows[^1], (first, last) => double.Lerp(first, last, step / 100.0))];
        return Nodes.FromRows([.. Enumerable.Range(0, 101).Select(At)]);
    }

    private static Nodes Stretch(double from, double to, int count) => NodeSets.Grid(Domain.Interval(from, to), count);
}
