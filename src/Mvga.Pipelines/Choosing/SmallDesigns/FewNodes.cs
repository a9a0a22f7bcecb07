using Mvga.Driver;

namespace Mvga.Choosing.SmallDesigns;

/// <summary>The degree for so few nodes that leaving one out cannot test it.</summary>
internal static class FewNodes
{
    /// <summary>The plain fit, at a higher degree than was chosen if the data plainly calls for one.</summary>
    public static Approximant Fit(PlainFit plain, FitOptions options)
    {
        TrainingSet training = plain.Training;
        Approximant fit = plain.Finish(noise: double.PositiveInfinity, options);
        Approximant At(int degree) => Fitting.Fit(training.Whole, training.Axes.DeterminableSpace(degree), options);

        // The exact zero of a calibration is a node like any other.
        int pins = SecondLook.Applies(training.Whole) ? training.ExactRows : 0;
        int nodes = training.RowsOfNodes.Length + pins;
        if (training.Replicates.Scatter.Count == 0)
        {
            // Two points mean the line through them, and three in a plane mean that plane.
            bool isLineMeant = fit.Space.Degree == 0 && training.MeasuredRows + pins <= training.Axes.Dimension + 1;
            isLineMeant &= nodes > 1 && !plain.IsExact;
            return isLineMeant ? At(1).And(ChoiceWarnings.Untested) : fit;
        }

        for (int degree = fit.Space.Degree + 1; degree < nodes && LacksFit(fit, training); degree++)
        {
            fit = At(degree);
        }

        return fit;
    }

    private static bool LacksFit(Approximant fit, TrainingSet training) =>
        !training.Units.IsRounding(fit.Report.ResidualStandardDeviation / training.Units.DataUnit)
        && LackOfFit.Of(fit.Report, training.Replicates.Scatter).IsSignificant;
}
