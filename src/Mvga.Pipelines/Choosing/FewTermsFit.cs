using Mvga.Bases.Products;
using Mvga.Driver;
using Mvga.Numerics;
using Mvga.Stages.Solve;

namespace Mvga.Choosing;

/// <summary>A least-squares fit on the few products of Legendre polynomials that the data calls for.</summary>
/// <param name="Training">The rows.</param>
/// <param name="Errors">See <see cref="Candidate.Errors"/>.</param>
/// <param name="Selection">The terms.</param>
internal sealed record FewTermsFit(TrainingSet Training, double[] Errors, TermSelection Selection)
    : Candidate(Training, Errors, Selection.Chosen.Length)
{
    /// <summary>
    /// The rows of all folds together. Few rows get many folds, since each row that is missing hurts.
    /// </summary>
    private const int RowsOfAllFolds = 2000;

    private const int LeastFolds = 5;
    private const int MostFolds = 20;

    public override FitMethod Method => FitMethod.FewTerms;

    /// <summary>
    /// The fit, with errors that flatter it: its terms were chosen with the help of the nodes left out.
    /// </summary>
    public static FewTermsFit Optimistic(TrainingSet training, FitOptions options)
    {
        var selection = TermSelection.OnSample(training, options);
        Design design = selection.ChosenDesign;
        var solution = LeastSquares.Of(design, [], options.Workers);
        return new FewTermsFit(training, solution.LeftOutErrors(design, training.RowsOfNodes), selection);
    }

    /// <summary>
    /// The same fit with honest errors: for each fold of nodes, the terms are chosen anew without it.
    /// </summary>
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
        Approximant fit = Calibrated(Selection, Training.IsSampled ? Training.Sample : Training.Whole, noise, options);
        if (!Training.IsSampled)
        {
            return fit;
        }

        // Only the sample shows how much the choice of terms adds to the error, so its factor is kept as the least.
        Approximant all = Calibrated(Selection.OnAllRows(options), Training.Whole, noise, options);
        return Calibration.WithFactor(all, Math.Max(Calibration.FactorOf(fit), Calibration.FactorOf(all)));
    }

    private Approximant Calibrated(TermSelection selection, Problem rows, double noise, FitOptions options)
    {
        Workers workers = options.Workers;
        var solution = LeastSquares.Of(selection.ChosenDesign, [], workers);
        ProductFamily family = selection.ChosenFamily;

        // On many rows the choice of terms flatters their errors little.
        bool isOnSample = selection == Selection;
        double[] errors = isOnSample
            ? Errors
            : solution.LeftOutErrors(Training.DesignOf(family, workers), Training.RowsOfNodes);
        Model model = ModelOf(selection, solution, workers);
        Approximant fit = Conclusion.Of(
            ProductModel.WithSupport(model, ProductModel.NodesOf(rows), workers),
            rows,
            options
        );

        // The rivals in the model's family were not fitted, and so took no degrees of freedom.
        long freedom = fit.Report.DegreesOfFreedom + fit.Model.Family.Size - family.Size;
        double share = Math.Sqrt((double)fit.Report.DegreesOfFreedom / freedom);
        fit = fit.With(
            fit.Report.Facts with
            {
                Method = Method,
                DegreesOfFreedom = freedom,
                ResidualStandardDeviation = share * fit.Report.ResidualStandardDeviation,
            }
        );

        // If there was no room for more terms, what remains may be all signal.
        bool isFull = family.Size >= StepwiseSelection.Capacity(selection.Design.Measurements);
        return Calibration.Apply(fit, Training, errors, isFull ? 0 : noise, workers);
    }

    /// <summary>The coefficients of the chosen terms, with the covariance of those and their rivals in gaps.</summary>
    private Model ModelOf(TermSelection selection, LeastSquares solution, Workers workers)
    {
        TermSelection wider = selection.WithRivalsInGaps();
        var doubt = LeastSquares.Of(wider.ChosenDesign, [], workers);
        var covariance = new LeastSquaresCovariance(doubt.Factor.Scale(1 / Training.Units.Weight), doubt.Fixed);
        if (covariance.IsSilent.AsSpan(1).Contains(true))
        {
            wider = selection;
            covariance = new LeastSquaresCovariance(solution.Factor.Scale(1 / Training.Units.Weight), solution.Fixed);
        }

        double[] coefficients =
        [
            .. solution.Coefficients,
            .. new double[wider.Chosen.Length - selection.Chosen.Length],
        ];
        return ProductModel.Of(wider.ChosenTerms, wider.ChosenFamily, coefficients, covariance, Training.Units);
    }
}
