using Mvga.Testing;

namespace Mvga.Properties.Warnings;

public class CensusTests
{
    private static readonly Lazy<Census> Fits = new(() =>
        Census.Of(Enumerable.Range(0, 1000).Select(seed => FitScenario.FromSeed(seed).Run()))
    );

    [Fact]
    public void The_estimate_is_mostly_between_a_third_and_ten_times_the_error() =>
        Assert.InRange(Fits.Value.Calibrated, 0.85, 1);

    /// <summary>The share that is warned of must reach its target, within the sampling error of the slice.</summary>
    [Theory]
    [InlineData(1, double.PositiveInfinity, 0.97, 1)]
    [InlineData(0.5, 1, 0.5, 1)]
    [InlineData(0, 0.1, 0, 0.01)]
    public void Large_errors_are_warned_of_and_small_ones_are_not(double from, double to, double least, double most)
    {
        int count = Fits.Value.Trials.Count(trial =>
            trial.Error / trial.Tolerance is var size && size >= from && size <= to
        );
        double Margin(double share) => 2 * Math.Sqrt(share * (1 - share) / count);
        Assert.InRange(count, 50, 1000);
        Assert.InRange(Fits.Value.WarnedBetween(from, to), least - Margin(least), most + Margin(most));
    }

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
