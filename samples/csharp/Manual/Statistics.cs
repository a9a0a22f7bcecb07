using MathNet.Numerics.LinearAlgebra;

namespace Manual;

internal static class Statistics
{
    public static void Line()
    {
        Condition measured = Condition.Values(Nodes.FromColumns([1, 2, 3, 4, 5]), [2, 4, 5, 4, 5]);
        Approximant fit = Pipeline.Fit(Problem.Of(measured), degree: 1);
        Nodes points = Nodes.FromColumns([3.0]);

        Prediction truth = fit.Predict(points); // 4, with standard error 0.4
        Prediction next = fit.PredictObservations(points); // 4, with standard error 0.98
        Matrix<double> covariance = fit.ToMonomials().Covariance(); // the slope's variance is 0.08
        RowResiduals rows = fit.ResidualsOf(measured); // leverages 0.6, 0.3, 0.2, 0.3, 0.6

        Claim.Near(0.4, truth.StandardErrors[0], 1e-14);
        Claim.Near(0.98, next.StandardErrors[0], 0.005);
        Claim.Near(0.08, covariance[1, 1], 1e-14);
        Claim.Near(0.6, rows.Leverages[0], 1e-14);
    }

    public static void KnownSigmas()
    {
        Nodes nodes = Nodes.FromColumns([0, 1, 2]);
        Nodes points = Nodes.FromColumns([1.0]);
        double[] values = [1, 3, 5.5];
        double[] sigmas = [0.1, 0.1, 0.1];

        Condition measured = Condition.Values(nodes, values).WithWeights(sigmas.Select(sigma => 1 / sigma));
        Approximant fit = Pipeline.Fit(Problem.Of(measured), degree: 1).WithKnownSigmas();
        Prediction next = fit.PredictObservations(Operator.Value, points, weights: [1 / 0.2]);

        Claim.Near(Math.Sqrt((0.01 / 3) + 0.04), next.StandardErrors[0], 1e-14);
    }
}
