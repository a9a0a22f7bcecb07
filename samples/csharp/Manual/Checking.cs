using Mvga.Testing;

namespace Manual;

internal static class Checking
{
    public static void Run()
    {
        static Approximant MyPipeline(Problem problem, PolynomialSpace space) =>
            Pipeline.Fit(problem, space, FitOptions.Default.WithOrthogonalizer(Orthogonalizer.Reference));

        Fitter mine = (problem, space) => MyPipeline(problem, space).Evaluate;
        foreach (Law law in Laws.All(mine).Add(Laws.Agree(mine, Laws.PipelineWith())))
        {
            law.Check(count: 20, seed: 0);
        }

        var failed = new FitCase(2, 3, NodeFamily.Simplex, ConditionFamily.Hermite, 0);
        double error = Laws.ReproducesPolynomials(mine).ErrorIn(failed);

        Claim.Near(0, error, 1e-10);
    }

    public static void Count()
    {
        static Approximant MyFit(Problem problem, int degree) => Pipeline.Fit(problem, degree);

        IEnumerable<FitScenario> scenarios = Enumerable.Range(0, 100).Select(FitScenario.FromSeed);
        var census = Census.Of(scenarios.Select(scenario => scenario.Judge(MyFit(scenario.Problem, scenario.Degree))));
        Console.WriteLine(census); // census.Trials has the verdict and the description of each

        Claim.Near(0, census.SilentlyWrong, 0);
    }
}
