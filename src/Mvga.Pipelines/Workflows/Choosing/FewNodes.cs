using MathNet.Numerics.Distributions;

namespace Mvga.Workflows.Choosing;

/// <summary>The degree for so few nodes that leaving one out cannot test it.</summary>
internal static class FewNodes
{
    /// <summary>A lack of fit counts if the scatter of the replicates would cause it less often than this.</summary>
    private const double Significance = 0.01;

    /// <summary>The plain fit, at a higher degree than was chosen if the data plainly calls for one.</summary>
    public static Approximant Fit(PlainFit plain, FitOptions options)
    {
        TrainingSet training = plain.Training;
        Approximant fit = plain.Finish(noise: double.PositiveInfinity, options);
        Approximant At(int degree) => Fitting.Fit(training.Whole, training.Axes.DeterminableSpace(degree), options);

        if (training.Replicates.Scatter.Count == 0)
        {
            // Two points mean the line through them, and three in a plane mean that plane.
            bool isLineMeant = fit.Space.Degree == 0 && training.MeasuredRows <= training.Axes.Dimension + 1;
            isLineMeant &= training.RowsOfNodes.Length > 1 && !plain.IsExact;
            return isLineMeant ? At(1).And(ChoiceWarnings.Untested) : fit;
        }

        for (
            int degree = fit.Space.Degree + 1;
            degree < training.RowsOfNodes.Length && LacksFit(fit, training);
            degree++
        )
        {
            fit = At(degree);
        }

        return fit;
    }

    /// <summary>The F test of the residuals against the scatter of the replicates.</summary>
    private static bool LacksFit(Approximant fit, TrainingSet training)
    {
        Scatter pure = training.Replicates.Scatter;
        long freedom = fit.Report.DegreesOfFreedom - pure.Count;
        double norm = fit.Report.ResidualStandardDeviation * Math.Sqrt(fit.Report.DegreesOfFreedom);
        if (freedom <= 0 || training.Units.IsRounding(fit.Report.ResidualStandardDeviation / training.Units.DataUnit))
        {
            return false;
        }

        // Under the null hypothesis, the pure share of the squares has a beta distribution.
        double pureShare = Math.Min(1, Math.Pow(pure.Norm / norm, 2));
        return Beta.CDF(pure.Count / 2.0, freedom / 2.0, pureShare) < Significance;
    }
}
