namespace Manual;

internal static class FewRows
{
    public static void NoDegree()
    {
        Nodes nodes = NodeSets.Halton(Domain.Disk(1), 80);
        double[] heights = nodes.Sample(p => 1 / (1 + (4 * p[0] * p[0]) + Math.Exp(p[1])));
        var problem = Problem.Of(Condition.Values(nodes, heights));

        Approximant best = Pipeline.Fit(problem);
        Console.WriteLine($"{best.Report.Method}, with error {best.Report.PredictionError} at nodes left out");
        Prediction band = best.Predict(Nodes.FromColumns([0.5], [0.0]));

        Approximant sparse = Pipeline.Fit(problem, FitMethod.FewTerms);

        Claim.Near(1.0 / 3, band.Values[0], 1e-3);
        Claim.Near(1.0 / 3, sparse.EvaluateAt(0.5, 0), 0.02);
    }
}
