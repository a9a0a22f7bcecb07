using Mvga.Testing;

namespace Mvga.Properties.Warnings;

public class CensusTests
{
    private static readonly Lazy<Census> Fits = new(() =>
        Census.Of(Enumerable.Range(0, 1500).Select(seed => FitScenario.FromSeed(seed).Run()))
    );

    [Fact]
    public void In_a_slice_of_fits_none_is_silently_wrong()
    {
        Assert.DoesNotContain(Fits.Value.Trials, trial => trial.Verdict == Verdict.SilentlyWrong);

        // A census in which nothing goes wrong would prove nothing.
        Assert.InRange(Fits.Value.Warned, 75, 300);
    }

    [Fact]
    public void In_a_slice_of_fits_at_most_one_in_fifty_is_warned_of_those_within_half_the_range()
    {
        Trial[] close = [.. Fits.Value.Trials.Where(trial => trial.Error <= trial.Tolerance / 2)];
        AtMost(0.02 * close.Length, Census.Of(close).NeedlesslyWarned, Fits.Value);
    }

    [Fact]
    public void In_a_slice_of_fits_at_most_one_good_one_in_fifty_is_warned() =>
        AtMost(0.02 * (Fits.Value.Right + Fits.Value.NeedlesslyWarned), Fits.Value.NeedlesslyWarned, Fits.Value);

    /// <summary>Each has a swing of a kind that is easy to miss, and too rare for the slice.</summary>
    [Theory]
    [InlineData(588828)] // No probe is in the middle of the gap.
    [InlineData(637956)]
    [InlineData(675866)] // The probes stay in range, but the residuals are large.
    [InlineData(625899)] // A hole in a survey that has slopes too.
    [InlineData(662571)] // One steep slope among a few values.
    [InlineData(406646)] // A constant at one end of the data.
    [InlineData(622980)]
    [InlineData(629651)] // A datum missed from just inside the range.
    [InlineData(667508)]
    [InlineData(464500)] // The best degree at the nodes comes near to a swing.
    [InlineData(415462)]
    [InlineData(535314)] // The trend of the data runs on into a gap, and the fit does not.
    [InlineData(781497)] // Clusters that touch leave a bay.
    [InlineData(789221)] // A robust loss at too low a degree takes a corner for strays.
    [InlineData(1073872)] // A ridge runs on into the space between clusters.
    [InlineData(1012918)]
    [InlineData(1166372)]
    [InlineData(495112)]
    [InlineData(563635)]
    [InlineData(597061)]
    [InlineData(769935)] // A step lies at the far side of a gap.
    [InlineData(1107206)] // Measurements stop short of the inner wall of an L.
    [InlineData(1120269)] // A penalized fit swings between the lines of a grid, where its band is narrow.
    [InlineData(2024076)] // The same, on the way to a far point.
    [InlineData(695501)] // The heavy rows are interpolated, so the weighted residuals are tiny.
    [InlineData(1144623)] // A heavy row holds a constant near one end of noisy data.
    [InlineData(3091953)] // No chord between two nodes has its probe in the one gap.
    [InlineData(4031045)]
    [InlineData(4081572)]
    [InlineData(706354)] // The widest gaps are narrow.
    [InlineData(3034870)] // A step lies early in the gap before a far point.
    [InlineData(5073057)] // Each of these errs by barely more than the range.
    [InlineData(7085372)]
    [InlineData(7057203)] // The chosen degree climbs a peak that is not there.
    [InlineData(2090219)] // Clusters thin out toward a bay, though no step between them is long.
    [InlineData(4062751)] // A light node is held more loosely than the middle of a gap.
    [InlineData(4057426)] // A robust loss sets aside the only node in its part of the hull.
    [InlineData(4001781)] // A constant misses a far point, whose truth lies beyond its noisy datum.
    [InlineData(5012525)] // Under uneven weights the last terms understate those that are left out.
    [InlineData(5033727)] // The sample has the slope at a node, and not the value there.
    [InlineData(5104815)] // Clusters that touch, measured with little noise.
    [InlineData(6070520)] // Kriging passes the range too slightly to vouch for a peak.
    [InlineData(6099933)] // The levels of a grid are interpolated, and the fit stays almost in range.
    [InlineData(7031779)] // Only smooth kriging finds the dip in the gap.
    [InlineData(4062837)]
    [InlineData(8000216)] // Only the curvature beside the gap shows the wave in it.
    [InlineData(8072019)]
    [InlineData(6004188)]
    [InlineData(5085865)]
    [InlineData(4091003)]
    [InlineData(9020754)] // Smooth data turns in a gap, by over three standard errors of kriging.
    [InlineData(20164214)]
    [InlineData(20257462)]
    [InlineData(7039603)]
    [InlineData(12001853)]
    [InlineData(6003482)] // It turns beside an isolated node.
    [InlineData(8063250)]
    [InlineData(20257075)]
    [InlineData(6035560)]
    [InlineData(4058235)]
    [InlineData(20158190)] // Kriging takes a wave on few nodes for noise.
    [InlineData(8089005)]
    [InlineData(11022685)] // A robust loss sets aside the top of a ramp.
    [InlineData(20103542)] // Kriging follows a fit out of the range in three variables.
    [InlineData(21055353)] // Replicates make a loosely held node seem firm.
    [InlineData(30103531)] // A fit keeps the value of the nearest cluster far into a gap.
    public void A_fit_that_is_hard_to_judge_is_right_or_warned(int seed) =>
        Assert.NotEqual(Verdict.SilentlyWrong, FitScenario.FromSeed(seed).Run().Verdict);

    [Theory]
    [InlineData(415001)] // A robust fit of few rows misses none of them by much.
    [InlineData(10000161)] // Rounding errors grow between the nodes, but stay below a millionth.
    public void A_good_fit_that_is_hard_to_judge_is_quiet(int seed) =>
        Assert.Equal(Verdict.Right, FitScenario.FromSeed(seed).Run().Verdict);

    [Theory]
    [InlineData(10000707)] // With a bound.
    [InlineData(10036439)] // With a robust loss.
    public void Rows_that_dominate_a_fit_give_one_warning(int seed) =>
        Assert.Equal(WarningKind.Outliers, Assert.Single(FitScenario.FromSeed(seed).Run().Warnings).Kind);

    [Fact]
    public void In_a_slice_of_functions_none_misses_its_tolerance_in_silence()
    {
        var census = Census.Of(Enumerable.Range(0, 30).Select(seed => FunctionScenario.FromSeed(seed).Run()));
        Assert.DoesNotContain(census.Trials, trial => trial.Verdict == Verdict.SilentlyWrong);
        Assert.InRange(census.Right, 15, 29);
    }

    [Fact]
    public void A_quiet_fit_of_other_data_is_found_to_be_silently_wrong()
    {
        var scenario = FitScenario.FromSeed(1);
        Condition values = scenario.Problem.Conditions[0];
        double tooHigh = values.Data.Max() + (2 * (values.Data.Max() - values.Data.Min()));
        Approximant constant = Pipeline.Fit(ValuesOf(_ => tooHigh, values.Nodes), 0);
        Assert.Equal(Verdict.SilentlyWrong, scenario.Judge(constant).Verdict);
        Assert.Equal(scenario.Problem, FitScenario.FromSeed(1).Problem);
    }

    [Fact]
    public void Each_verdict_is_counted_and_an_error_that_is_not_a_number_is_wrong()
    {
        var warnings = Pipeline.Fit(ValuesOf(Length, Line(1)), 1).Report.Warnings;
        Trial[] trials =
        [
            new("right", 1, 1, []),
            new("warned", 2, 1, warnings),
            new("silent", 2, 1, []),
            new("silent too", double.NaN, 1, []),
            new("needless", 0, 1, warnings),
        ];
        Assert.Equal(
            "5 trials: 1 right, 1 warned, 2 silently wrong, 1 needlessly warned (50.0% of the good ones)",
            Census.Of(trials).ToString()
        );
    }
}
