using MathNet.Numerics.Statistics;
using Mvga.Assessment;
using Mvga.Assessment.Reports;
using Mvga.Driver;
using Mvga.Stages.Solve;
using Mvga.Stages.Solve.Robust;

namespace Mvga.Selection;

/// <summary>The choice under a robust loss: the same choice, on rows that are reweighted by the last fit's residuals.</summary>
internal static class RobustChoice
{
    /// <summary>Each round takes the outliers' pull down several times, so these few cope with any size.</summary>
    private const int MostRounds = 12;

    /// <summary>Cauchy's weights at their usual width, in scales. A wild row then adds no more than this to any score.</summary>
    private const double CauchyWidth = 2.385;

    /// <summary>The rounds end when the scale of the residuals falls by less than this factor.</summary>
    private const double Settled = 0.9;

    /// <summary>The weight of a row that is set aside.</summary>
    private const double LeastWeight = 1e-150;

    /// <summary>The problem with weights that rob its outliers of their pull, as plain fits find them.</summary>
    public static ScaledProblem Tamed(ScaledProblem source, FitOptions options)
    {
        FitOptions squares = options.WithLoss(Loss.Squares);
        static double Cauchy(double scales) => 1 / (1 + Math.Pow(scales / CauchyWidth, 2));

        if (source.Problem.WithoutBounds().RowCount == source.Problem.ExactRowCount)
        {
            return source;
        }

        // The median line cannot chase an outlier, as a degree that least squares chose would.
        Problem measured = Problem.Of([
            .. source.Problem.WithoutBounds().Conditions.Select(rows => rows.IsExact ? rows.Subset([]) : rows),
        ]);
        PolynomialSpace line = PolynomialSpace.TotalDegree(measured.Dimension, 1);
        Model model = Fitting.Fit(measured, line, squares.WithLoss(Loss.Absolute).WithoutScales()).Model;
        (ScaledProblem tamed, double scale) = Reweighed(source, model, Cauchy, options);
        for (int round = 0; round < MostRounds; round++)
        {
            TrainingSet rows = TrainingSet.Of(tamed.With(tamed.Original.WithoutBounds()));
            model = ModelChoice.Best(PlainFit.AtEachDegree(rows, maxDegree: null, squares), squares).Fit.Model;
            double last = scale;
            (tamed, scale) = Reweighed(source, model, Cauchy, options);
            if (!(scale < Settled * last))
            {
                break;
            }
        }

        return tamed;
    }

    public static Approximant Fit(ScaledProblem source, ModelChoice choice, FitOptions options)
    {
        FitOptions squares = options.WithLoss(Loss.Squares);
        (Candidate winner, Approximant fit, _) = choice.Choose(Tamed(source, options), squares);
        source = winner.Training.Source.With(source.Original);
        double? error = winner.LeftOut.Error(row => row.Kind == 0) is var rms && double.IsFinite(rms) ? rms : null;
        if (winner is PlainFit)
        {
            fit = Fitting.Fit(source.Problem, fit.Space, options.WithoutScales());
            return source.Outward(fit.With(fit.Report.Facts with { PredictionError = error }));
        }

        // The other methods reach the loss by reweighting, with their terms and their prior as they are.
        double scale = 0;
        for (int round = 0; round < MostRounds; round++)
        {
            (ScaledProblem weighted, scale) = Reweighed(
                source,
                fit.Model,
                scales => Reweighting.WeightOf(options.Loss, scales),
                options
            );
            fit = ((ProductFit)winner).On(TrainingSet.Of(weighted), options.Workers).Finish(squares);
        }

        ReportFacts facts = Conclusion.Of(fit.Model, source.Problem.WithoutBounds(), options).Report.Facts;
        return source.Outward(
            fit.With(
                fit.Report.Facts with
                {
                    Loss = options.Loss,
                    LossScale = scale,
                    PredictionError = error,
                    RSquared = facts.RSquared,
                    IsWeighted = facts.IsWeighted,
                    Pending = facts.Pending,
                }
            )
        );
    }

    /// <summary>A problem whose squares are weighted by their residuals in scales, and that scale.</summary>
    private static (ScaledProblem, double Scale) Reweighed(
        ScaledProblem source,
        Model model,
        Func<double, double> weightOf,
        FitOptions options
    )
    {
        Problem problem = source.Problem.WithoutBounds();
        double[][] residuals = Assessor.ResidualsOf(model, problem, options.Workers);
        IEnumerable<double> measured = residuals
            .Where((_, index) => !problem.Conditions[index].IsExact)
            .SelectMany(rows => rows);
        double rounding = RoundingLevel.OfFit * problem.Data.ToArray().Select(Math.Abs).Median() / model.Scale;
        double scale = Math.Max(measured.Select(Math.Abs).Median() / JudgedRows.NormalMedian, rounding);
        Condition Weighted(Condition rows, int index) =>
            rows.IsBound || rows.IsExact || !(scale > 0)
                ? rows
                : rows.WithWeights(
                    rows.Weights.Zip(residuals[index], (weight, residual) =>
                        weight * Math.Max(Math.Sqrt(weightOf(residual / scale)), LeastWeight)
                    )
                );

        return (source.With(Problem.Of([.. source.Original.Conditions.Select(Weighted)])), scale * model.Scale);
    }
}
