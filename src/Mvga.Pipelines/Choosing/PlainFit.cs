using Mvga.Driver;
using Mvga.Numerics;
using Mvga.Selection;
using Mvga.Stages.Solve;

namespace Mvga.Choosing;

/// <summary>The least-squares fit at the total degree that predicts best.</summary>
/// <param name="Training">The rows.</param>
/// <param name="Errors">See <see cref="Candidate.Errors"/>.</param>
/// <param name="Choice">The degree, and the fit of the sample.</param>
internal sealed record PlainFit(TrainingSet Training, double[] Errors, DegreeChoice Choice)
    : Candidate(Training, Errors, Choice.Fit.Report.Rank)
{
    /// <summary>Scattered nodes bear no more in one variable, and a penalty serves better beyond it.</summary>
    private const int HighestDegree = 80;

    /// <summary>The degree rises on all rows only this far, since each step is a fit of them all.</summary>
    private const int MostTermsOnAllRows = 450;

    /// <summary>A space this small costs little even on many rows.</summary>
    private const int CheapTerms = 100;

    public override FitMethod Method => FitMethod.Plain;

    /// <summary>Whether the data is a polynomial of this degree, as far as its digits go.</summary>
    public bool IsExact =>
        double.IsFinite(Choice.Errors[Choice.Degree])
        && Training.Units.IsRounding(Choice.Fit.Report.ResidualStandardDeviation / Training.Units.DataUnit);

    /// <summary>
    /// Whether its errors speak for the space between the levels. See <see cref="Axis.TestableDegree"/>.
    /// </summary>
    public bool IsTested
    {
        get
        {
            int degree = Choice.Degree;
            bool IsTestable(Axis axis) => Math.Min(degree, axis.DeterminableDegree) <= axis.TestableDegree;

            // Survey lines are the levels of a slanted grid, and a fit that passes through them all loses rank.
            int silentConstants = Choice.Fit.Model.Covariance.IsSilent[0] ? 1 : 0;
            bool hasFullRank = Choice.Fit.Report.Rank + silentConstants >= Training.Axes.DeterminableSpace(degree).Size;
            return degree <= Axis.CalmDegree || (hasFullRank && Training.Axes.Each.All(IsTestable));
        }
    }

    /// <summary>Whether this is the quadratic of a design whose centre alone decides the curvature.</summary>
    /// <remarks>No node that is left out then tests a fit between the centre and the other runs.</remarks>
    public bool IsResponseSurface => HasDecisiveCentre(Choice.Degree, Training, Errors);

    public static PlainFit Of(TrainingSet training, FitOptions options)
    {
        // Constraints may need a degree at which the terms outnumber the rows.
        int highest = HighestWithin(training.Sample.RowCount, training.Axes) + (training.ExactRows > 0 ? 1 : 0);
        return UpTo(highest, training, options);
    }

    /// <summary>This fit if it is tested between the levels, or else the best of the degrees that are.</summary>
    public PlainFit Tested(FitOptions options)
    {
        if (IsTested || Training.ExactRows > 0)
        {
            return this;
        }

        IEnumerable<Axis> limiting = Training.Axes.Each.Where(axis => axis.TestableDegree < axis.DeterminableDegree);
        int highest = limiting.Select(axis => axis.TestableDegree).Append(Choice.Degree - 1).Min();
        return UpTo(highest, Training, options);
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
        DegreeChoice choice = Training.IsSampled ? ChoiceOnAllRows(options) : Choice;
        Approximant fit = FitOfAllRows(choice.Degree, options);
        foreach (
            FitWarning doubt in choice.Fit.Report.Warnings.Where(warning => warning.Kind == WarningKind.NotConverged)
        )
        {
            fit = fit.And(doubt);
        }

        double[] errors = Training.IsSampled ? LeftOutErrors(fit, Training, options.Workers) : Errors;
        return Calibration.Apply(fit, Training, errors, noise, options.Workers);
    }

    /// <summary>The fit of all rows at the chosen degree, or at a lower one if they are many.</summary>
    public Approximant CheapFitOfAllRows(FitOptions options)
    {
        bool mayLower = Training.IsSampled && Training.ExactRows == 0;
        return FitOfAllRows(
            mayLower ? Math.Min(Choice.Degree, HighestWithin(CheapTerms, Training.Axes)) : Choice.Degree,
            options
        );
    }

    private static PlainFit UpTo(int highest, TrainingSet training, FitOptions options)
    {
        var choice = DegreeChoice.Of(training.Sample, highest, options);
        return new PlainFit(training, LeftOutErrors(choice.Fit, training, options.Workers), choice);
    }

    private Approximant FitOfAllRows(int degree, FitOptions options) =>
        Fitting.Fit(Training.Whole, Training.Axes.DeterminableSpace(degree), options);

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

        int[][] nodes = training.RowsOfNodes;
        double[] strict = LeastSquares.LeftOutErrors(
            rows,
            covariance,
            [.. residuals],
            nodes,
            ResponseSurface.LeastSlack
        );
        return HasDecisiveCentre(fit.Space.Degree, training, strict)
            ? strict
            : LeastSquares.LeftOutErrors(rows, covariance, [.. residuals], nodes);
    }

    private static bool HasDecisiveCentre(int degree, TrainingSet training, double[] errors)
    {
        int[] unpredicted = [.. Enumerable.Range(0, errors.Length).Where(row => double.IsInfinity(errors[row]))];
        IEnumerable<double[]> nodes = training.Sample.Conditions.SelectMany(condition => condition.Nodes.ToRows());
        return ResponseSurface.Is(training.Axes.Dimension, degree)
            && unpredicted is [int decisive]
            && ResponseSurface.IsCentre(nodes.ElementAt(decisive), training.Axes.Box);
    }

    /// <summary>
    /// More rows may bear a higher degree than the sample did, so it rises for as long as that helps.
    /// </summary>
    private DegreeChoice ChoiceOnAllRows(FitOptions options)
    {
        Problem all = Training.Replicates.Merged;
        int most = HighestWithin(Math.Min(MostTermsOnAllRows, all.RowCount), Training.Axes);
        int cheap = HighestWithin(CheapTerms, Training.Axes);
        DegreeChoice choice = Choice;
        while (choice.Degree < most)
        {
            // An even or odd function gains only at every other degree.
            int degree = choice.Degree;
            int step = degree + 2 <= cheap || all.Dimension <= 3 ? Math.Max(2, degree / 3) : 1;
            choice = DegreeChoice.Of(all, Math.Min(most, degree + step), options);
            if (choice.Degree <= degree + Math.Max(step - 2, 0))
            {
                break;
            }
        }

        return choice;
    }
}
