// Runs a census: lists the results that were silently wrong, counts all four verdicts, and scores the error estimate.
// It ends with status 1 if over 3% of the wrong fits were silent, or any wrong function or PDE was.
using Mvga.Testing;

Func<int, Trial>? run = args.FirstOrDefault() switch
{
    "fits" => seed => FitScenario.FromSeed(seed).Run(),
    "functions" => seed => FunctionScenario.FromSeed(seed).Run(),
    "pdes" => seed => PdeScenario.FromSeed(seed).Run(),
    _ => null,
};
bool hasCount = int.TryParse(args.ElementAtOrDefault(1), out int count) && count > 0;
bool hasSeed = int.TryParse(args.ElementAtOrDefault(2) ?? "0", out int firstSeed) && firstSeed <= int.MaxValue - count;
if (run is null || !hasCount || !hasSeed || args.Length > 3)
{
    Console.Error.WriteLine("Usage: Census fits|functions|pdes COUNT [FIRST-SEED]");
    return 2;
}

List<Trial> trials = [];
foreach (int seed in Enumerable.Range(firstSeed, count))
{
    Trial trial = run(seed);
    trials.Add(trial);
    if (trial.Verdict == Verdict.SilentlyWrong)
    {
        Console.WriteLine(trial);
    }
}

var census = Census.Of(trials);
Console.WriteLine(census);
if (trials.Exists(trial => trial.Estimate is not null))
{
    Console.WriteLine($"Estimate between a third and ten times the error: {Percent(census.Calibrated)}");
}

Console.WriteLine(
    $"Warned, of errors beyond the tolerance: {Percent(census.WarnedBetween(1, double.PositiveInfinity))}"
);
Console.WriteLine($"Warned, of errors from half of it to all: {Percent(census.WarnedBetween(0.5, 1))}");
Console.WriteLine($"Warned, of errors below a tenth of it: {Percent(census.WarnedBetween(0, 0.1))}");

// The allowance is rounded up, since a short census has few wrong fits.
double silentShare = args[0] == "fits" ? 0.03 : 0;
double allowed = Math.Ceiling(silentShare * (census.Warned + census.SilentlyWrong));
return census.SilentlyWrong <= allowed ? 0 : 1;

static string Percent(double share) => double.IsNaN(share) ? "no such trials" : $"{100 * share:F1}%";
