namespace Manual;

internal static class Outliers
{
    public static void Robust()
    {
        Nodes times = NodeSets.Grid(Domain.Interval(0, 1), 41);
        double[] readings = times.Sample(p => (2 * p[0]) + (0.01 * Math.Sin(1000 * p[0])));
        readings[17] = -9999;

        Condition measured = Condition.Values(times, readings);
        Approximant plain = Pipeline.Fit(Problem.Of(measured), 3);
        RowIndex stray = plain.Report.OutlierRows[0]; // node 17 of condition 0

        Approximant robust = Pipeline.Fit(Problem.Of(measured), 3, FitOptions.Default.WithLoss(Loss.Bisquare));
        double weight = robust.ResidualsOf(measured).LossWeights[17]; // 0

        Claim.Near(17, stray.Node, 0);
        Claim.Near(0, weight, 0);
        Claim.Near(1, robust.EvaluateAt(0.5), 0.01);
    }

    public static void Minimax()
    {
        Nodes nodes = NodeSets.Grid(Domain.Interval(-1, 1), 10_001);
        Problem exp = Problem.Of(Condition.Sample(Operator.Value, nodes, p => Math.Exp(p[0])));
        FitReport report = Pipeline.Fit(exp, 5, FitOptions.Default.WithLoss(Loss.Largest)).Report;
        Console.WriteLine($"{report.LossLowerBound:G6} ≤ best ≤ {report.LossValue:G6}"); // both 4.52055E-05

        Claim.Near(4.52055e-5, report.LossLowerBound ?? 0, 5e-11);
        Claim.Near(4.52055e-5, report.LossValue ?? 0, 5e-11);
    }

    public static void Bounds()
    {
        Domain range = Domain.Interval(-1, 1);
        Nodes doses = NodeSets.Grid(range, 60);
        Condition measured = Condition.Sample(Operator.Value, doses, p => Math.Tanh(8 * p[0]));

        Operator slope = Operator.Partial(0);
        Condition rising = Condition.AtLeast(slope, range, 0);
        Condition saturating = Condition.AtMost(Operator.Value, range, 1);
        Approximant fit = Pipeline.Fit(Problem.Of(measured, rising, saturating), 15);

        Condition above = Condition.Sample(Operator.Value, doses, p => Math.Tanh(8 * p[0])).AsLowerBound();
        Approximant envelope = Pipeline.Fit(Problem.Of(measured, above), 15);

        Nodes fine = NodeSets.Grid(range, 5001);
        Claim.Near(0, Math.Min(0, fit.Evaluate(slope, fine).Min()), 1e-9);
        Claim.Near(0, Math.Max(0, fit.Evaluate(fine).Max() - 1), 1e-9);
        Claim.Near(0, envelope.Evaluate(doses).Zip(measured.Data, (fitted, datum) => fitted - datum).Min(), 1e-12);
    }
}
