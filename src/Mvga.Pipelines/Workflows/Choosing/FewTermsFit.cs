using Mvga.Bases.Products;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Workflows.Choosing;

/// <summary>A least-squares fit on the few products of Legendre polynomials that the data calls for.</summary>
/// <param name="Training">The rows.</param>
/// <param name="Errors">See <see cref="Candidate.Errors"/>.</param>
/// <param name="Selection">The terms.</param>
internal sealed record FewTermsFit(TrainingSet Training, double[] Errors, TermSelection Selection)
    : Candidate(Training, Errors, Selection.Chosen.Length)
{
    /// <summary>The rows of all folds together. Few rows get many folds, since each row that is missing hurts.</summary>
    private const int RowsOfAllFolds = 2000;

    private const int LeastFolds = 5;
    private const int MostFolds = 20;

    /// <summary>Where few terms suit the data, the penalized fit follows some of the noise, and so finds too little.</summary>
    private const double NoiseAllowance = 1.5;

    public override FitMethod Method => FitMethod.FewTerms;

    /// <summary>The fit, with errors that flatter it: its terms were chosen with the help of the nodes left out.</summary>
    public static FewTermsFit Optimistic(TrainingSet training, FitOptions options)
    {
        double[] middles = training.Axes.Middles();
        double[] nearOrigin = training.Axes.MiddlesNearOrigin();
        var selection = TermSelection.OnSample(training, middles, options);
        if (!nearOrigin.SequenceEqual(middles))
        {
            var symmetric = TermSelection.OnSample(training, nearOrigin, options);
            selection = symmetric.Cost(options.Workers) < selection.Cost(options.Workers) ? symmetric : selection;
        }

        Design design = selection.ChosenDesign;
        var solution = LeastSquares.Of(design, [], options.Workers);
        return new FewTermsFit(training, solution.LeftOutErrors(design, training.RowsOfNodes), selection);
    }

    /// <summary>The same fit with honest errors: for each fold of nodes, the terms are chosen anew without it.</summary>
    public FewTermsFit CrossValidated(FitOptions options)
    {
        int[][] nodes = Training.RowsOfNodes;
        int folds = Math.Min(nodes.Length, Math.Clamp(RowsOfAllFolds / Training.MeasuredRows, LeastFolds, MostFolds));
        int[] foldOf = NodeSample.Folds(nodes.Length, folds);
        Design design = Selection.Design;
        double[] errors = new double[design.Rows];
        for (int fold = 0; fold < folds; fold++)
        {
            options.Report("few terms, left out", fold, folds);
            int[] leftOut = [.. nodes.Where((_, node) => foldOf[node] == fold).SelectMany(rows => rows)];
            Design rest = design.OfRows([.. Enumerable.Range(0, design.Rows).Except(leftOut)]);
            int[] chosen = StepwiseSelection.Choose(
                rest,
                Selection.Pool,
                [0],
                Training.Units.Rounding,
                options.Workers
            );
            var solution = LeastSquares.Of(rest.OfColumns(chosen), [], options.Workers);
            double[] residuals = design.OfColumns(chosen).Residuals(solution.Coefficients);
            foreach (int row in leftOut)
            {
                errors[row] = residuals[row];
            }
        }

        return this with
        {
            Errors = errors,
        };
    }

    public override Approximant Finish(double noise, FitOptions options)
    {
        Workers workers = options.Workers;
        TermSelection selection = Training.IsSampled ? Selection.OnAllRows(options) : Selection;
        var solution = LeastSquares.Of(selection.ChosenDesign, [], workers);
        ProductFamily family = selection.ChosenFamily;
        Design sample = Training.DesignOf(family, workers);

        // On many rows the choice of terms flatters their errors little.
        double[] errors = Training.IsSampled ? solution.LeftOutErrors(sample, Training.RowsOfNodes) : Errors;
        Block factor = solution.Factor.Keep().Scale(1 / Training.Units.Weight);
        var covariance = new LeastSquaresCovariance(factor, solution.Fixed);
        Model model = ProductModel.Of(selection.ChosenTerms, family, solution.Coefficients, covariance, Training.Units);
        model = ProductModel.WithSupport(model, Training.Replicates.Merged, workers);
        Approximant fit = Conclusion.Of(model, Training.Whole, options);

        // If there was no room for more terms, what remains may be all signal.
        bool isFull = family.Size >= StepwiseSelection.Capacity(selection.Design.Measurements);
        fit = Calibration.Apply(fit, Training, errors, isFull ? 0 : NoiseAllowance * noise, workers);
        return fit.With(fit.Report.Facts with { Method = Method });
    }
}
