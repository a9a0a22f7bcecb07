using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Workflows.Choosing;

/// <summary>The least-squares fit at the total degree that predicts best.</summary>
/// <param name="Training">The rows.</param>
/// <param name="Errors">See <see cref="Candidate.Errors"/>.</param>
/// <param name="Choice">The degree, and the fit of the sample.</param>
internal sealed record PlainFit(TrainingSet Training, double[] Errors, DegreeChoice Choice)
    : Candidate(Training, Errors, Choice.Fit.Report.Rank)
{
    /// <summary>Scattered nodes bear no more in one variable, and a penalty serves better beyond it.</summary>
    private const int HighestDegree = 80;

    private const int MostTermsOnAllRows = 1500;

    /// <summary>A space this small costs little even on many rows.</summary>
    private const int CheapTerms = 100;

    public override FitMethod Method => FitMethod.Plain;

    /// <summary>Whether the data is a polynomial of this degree, as far as its digits go.</summary>
    public bool IsExact => Training.Units.IsRounding(Choice.Errors[Choice.Degree] / Training.Units.DataUnit);

    public static PlainFit Of(TrainingSet training, FitOptions options)
    {
        // Constraints may need a degree at which the terms outnumber the rows.
        int highest = HighestWithin(training.Sample.RowCount, training.Axes) + (training.ExactRows > 0 ? 1 : 0);
        var choice = DegreeChoice.Of(training.Sample, highest, options);
        return new PlainFit(training, LeftOutErrors(choice.Fit, training, options.Workers), choice);
    }

    /// <summary>The highest degree worth trying whose space has at most so many terms, but at least 1.</summary>
    public static int HighestWithin(int terms, Axes axes)
    {
        int degree = 1;
        int highest = Math.Min(HighestDegree, axes.Determinable.Sum());
        while (degree < highest && PolynomialSpace.SizeOf(axes.Dimension, degree + 1) <= terms)
        {
            degree++;
        }

        return degree;
    }

    public override Approximant Finish(double noise, FitOptions options)
    {
        int degree = Training.IsSampled ? DegreeOnAllRows(options) : Choice.Degree;
        Approximant fit = Fitting.Fit(Training.Whole, Training.Axes.DeterminableSpace(degree), options);
        double[] errors = Training.IsSampled ? LeftOutErrors(fit, Training, options.Workers) : Errors;
        return Calibration.Apply(fit, Training, errors, noise, options.Workers);
    }

    private static double[] LeftOutErrors(Approximant fit, TrainingSet training, Workers workers)
    {
        Model model = fit.Model;
        var covariance = (LeastSquaresCovariance)model.Covariance;
        Standardization units = training.Units;
        Block rows = training.DesignOf(model.Family, workers).Matrix.Scale(units.Weight);
        List<double> residuals = [];
        foreach (Condition condition in training.Sample.Conditions)
        {
            double[] fitted = fit.Evaluate(condition.Operator, condition.Nodes);
            double Residual(double value, int row) => condition.Rows.Weight(row) * (condition.Data[row] - value);
            residuals.AddRange(fitted.Select(Residual).Select(residual => residual / units.DataUnit));
        }

        return LeastSquares.LeftOutErrors(rows, covariance, [.. residuals], training.RowsOfNodes);
    }

    /// <summary>More rows may bear a higher degree than the sample did, so it rises for as long as that helps.</summary>
    private int DegreeOnAllRows(FitOptions options)
    {
        Problem all = Training.Replicates.Merged;
        int most = HighestWithin(Math.Min(MostTermsOnAllRows, all.RowCount), Training.Axes);
        int cheap = HighestWithin(CheapTerms, Training.Axes);
        int degree = Choice.Degree;
        while (degree < most)
        {
            // An even or odd function gains only at every other degree.
            int highest = Math.Min(most, degree + (degree + 2 <= cheap || all.Dimension <= 3 ? 2 : 1));
            int best = DegreeChoice.Of(all, highest, options).Degree;
            if (best <= degree)
            {
                return best;
            }

            degree = best;
        }

        return degree;
    }
}
