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

    public static void Scales()
    {
        Nodes masses = Nodes.FromColumns([1, 3, 10, 30, 100, 300, 1000]);
        var problem = Problem.Of(Condition.Sample(Operator.Value, masses, p => 70 * Math.Pow(p[0], 0.75)));

        FitOptions logLog = FitOptions
            .Default.WithInputScale(0, AxisScale.Logarithmic)
            .WithValueScale(AxisScale.Logarithmic);
        Approximant powerLaw = Pipeline.Fit(problem, degree: 1, logLog);
        double rate = powerLaw.EvaluateAt(16); // 560, for data that follows 70 x^0.75

        Approximant polynomial = Pipeline.Fit(problem, FitOptions.Default.WithLinearScales());

        Claim.Near(560, rate, 1e-10);
        Claim.Near(560, Pipeline.Fit(problem).EvaluateAt(16), 1e-8);

        // Only a fit on linear scales has a value at 0.
        Claim.Near(0, polynomial.EvaluateAt(0), 70 * Math.Pow(1000, 0.75));
    }
}
