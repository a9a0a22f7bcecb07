namespace Mvga.Hosts;

internal static class Check
{
    public static void That(bool holds, string failure)
    {
        if (!holds)
        {
            throw new InvalidOperationException(failure);
        }
    }

    /// <summary>The values of exp(x/2) sin(x + y) in the unit disk, which degree 14 matches to 1e-10.</summary>
    public static Problem SmoothProblem(int nodes) =>
        Problem.Of(Condition.Sample(Operator.Value, NodeSets.Halton(Domain.Disk(1), nodes), Smooth));

    public static void IsSmooth(Approximant fit, double bound = 1e-10)
    {
        double error = Math.Abs(fit.EvaluateAt(0.3, -0.4) - Smooth([0.3, -0.4]));
        That(error <= bound, $"The fit errs by {error}, and the bound is {bound}.");
    }

    private static double Smooth(double[] p) => Math.Exp(p[0] / 2) * Math.Sin(p[0] + p[1]);
}
