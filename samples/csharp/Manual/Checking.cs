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

        double error = Laws.ReproducesPolynomials(mine)
            .ErrorIn(new FitCase(2, 3, NodeFamily.Simplex, ConditionFamily.Hermite, 0));

        Claim.Near(0, error, 1e-10);
    }
}
