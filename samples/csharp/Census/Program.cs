// Runs a census: lists every result whose warnings were not as they should be, and counts all four verdicts.
// It ends with status 1 if any was silently wrong.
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
    if (trial.Verdict is Verdict.SilentlyWrong or Verdict.NeedlesslyWarned)
    {
        Console.WriteLine(trial);
    }
}

var census = Census.Of(trials);
Console.WriteLine(census);
return census.SilentlyWrong == 0 ? 0 : 1;
