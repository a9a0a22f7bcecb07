using Mvga.Testing;
using PeterO.Numbers;

namespace Manual;

internal static class Checking
{
    public static void Run()
    {
        static Approximant MyPipeline(Problem problem, PolynomialSpace space) =>
            Pipeline.Fit(problem, space, FitOptions.Default.WithOrthogonalizer(Orthogonalizer.Reference));

        Fitter mine = (problem, space) => MyPipeline(problem, space).Evaluate;
        foreach (Law law in Laws.All(mine, without: FitFeatures.ChosenTerms | FitFeatures.ExactRows))
        {
            law.Check(count: 20, seed: 0);
        }

        var failed = new FitCase(2, 3, NodeFamily.Simplex, ConditionFamily.Hermite, 0);
        double error = Laws.ReproducesPolynomials(mine).ErrorIn(failed);

        Claim.Near(0, error, 1e-10);
    }

    public static void ManyDigits()
    {
        Nodes points = Nodes.FromColumns([0, 1, 2, 3]);
        var problem = Problem.Of(Condition.Values(points, [0, 1, 4, 9]));
        var space = PolynomialSpace.TotalDegree(1, 2);

        ReferenceFit<EFloat> exact = ReferencePipeline.Fit(Oracle.Numbers(digits: 60), problem, space);
        EFloat[][] r = exact.Basis.RTilde(); // also Q, A, and exact.Coefficients
        EFloat[] slopes = exact.Evaluate(Operator.Partial(0), points);

        Claim.Near(0, (slopes[3] - 6).ToDouble(), 1e-57);
        Claim.Near(2, r[0][0].ToDouble(), 0);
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
