using Mvga.Bases;
using Mvga.Bases.Products;
using Mvga.Driver;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Choosing;

/// <summary>A fit of high degree whose coefficients have the prior that explains the data best.</summary>
/// <param name="Training">The rows.</param>
/// <param name="Errors">See <see cref="Candidate.Errors"/>.</param>
/// <param name="EffectiveTerms">The trace of the hat matrix.</param>
/// <param name="Search">The prior and its terms.</param>
internal sealed record PenalizedFit(TrainingSet Training, double[] Errors, double EffectiveTerms, PriorSearch Search)
    : Candidate(Training, Errors, EffectiveTerms)
{
    /// <summary>
    /// The nodes at the very edge, and any far one, must not make a gap look like their neighbourhood.
    /// </summary>
    private const double ShareOfOrdinaryNodes = 0.97;

    public override FitMethod Method => FitMethod.Penalized;

    /// <summary>The noise of a leading row, in standard units.</summary>
    public double Noise => Search.Noise;

    /// <summary>The largest leading error, over the deviation that the prior expects of it.</summary>
    public double LargestSurprise { get; private init; }

    /// <summary>The root mean square of the leading errors, each over the deviation that the prior expects.</summary>
    private double Surprise { get; init; }

    public static PenalizedFit Of(TrainingSet training, FitOptions options) =>
        Of(training, PriorSearch.OnSample(training, options), options);

    private static PenalizedFit Of(TrainingSet training, PriorSearch search, FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        double effectiveTerms = search.Rows.PosteriorUnder(search.Evidence.Prior, options.Workers).EffectiveTerms();
        LeftOutRows leftOut = FoldedPrior.LeftOut(search, training, options);
        double[] standardized = Array.ConvertAll(training.RowsOfKind(0), row =>
            leftOut.Errors[row] / leftOut.Deviations[row]
        );
        return new PenalizedFit(training, leftOut.Errors, effectiveTerms, search)
        {
            LargestSurprise = standardized.Max(Math.Abs),
            Surprise = Statistics.RootMeanSquare(standardized),
        };
    }

    /// <summary>
    /// The factor on the weights of each kind of row after which all kinds are predicted equally well.
    /// </summary>
    public double[] EqualizingFactors()
    {
        double ErrorOf(int[] rows) =>
            Math.Max(Statistics.RootMeanSquare(rows.Select(row => Errors[row])), Training.Units.Rounding);

        double leading = ErrorOf(Training.RowsOfKind(0));
        IEnumerable<int[]> kinds = Enumerable.Range(0, Training.Kinds.Count).Select(Training.RowsOfKind);
        return [.. kinds.Select(rows => rows.Length < RowKinds.EnoughRows ? 1 : leading / ErrorOf(rows))];
    }

    /// <summary>The same fit, judged under other weights.</summary>
    public PenalizedFit Reweighed(double[] factors)
    {
        TrainingSet reweighed = Training.Reweighed(factors);
        double unit = Training.Units.DataUnit / reweighed.Units.DataUnit;
        double Error(double error, int row) => unit * error * factors[Math.Max(Training.KindOfRow[row], 0)];
        return this with { Training = reweighed, Errors = [.. Errors.Select(Error)] };
    }

    public override Approximant Finish(double noise, FitOptions options)
    {
        if (!Training.IsSampled)
        {
            return FinishOnSample(options);
        }

        if (!Search.HasTermsForAllRows(Training))
        {
            return FinishOnAllRows(options);
        }

        TrainingSet all = Training.Unsampled();
        return Of(all, Search.On(all, options), options).FinishOnSample(options);
    }

    /// <summary>The fit of the sample. With so few rows, the covariance is the prior less what each explains.</summary>
    public Approximant FinishOnSample(FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        PriorSearch search = Search.WithoutIdleTerms();
        DecayPrior prior = search.Evidence.Prior;
        Standardization units = search.Units;
        Posterior posterior = search.Rows.PosteriorUnder(prior, options.Workers);
        LeftOutRows leftOut = posterior.LeftOut(Training.RowsOfNodes, options.Workers);

        double typical = Statistics.RootMeanSquare(Training.RowsOfKind(0).Select(row => leftOut.Deviations[row]));
        double variance = Math.Pow(search.Evidence.Amplitude * typical, 2) - Math.Pow(search.Noise, 2);
        double widening = Math.Max(Surprise, Widening(search, posterior.EffectiveTerms(), variance));
        double toUnitNoise = widening / (prior.NoiseOf(0) * units.Weight);
        double[] deviations = Array.ConvertAll(posterior.Deviations, deviation => deviation * toUnitNoise);
        var covariance = new PosteriorCovariance(deviations, posterior.Q.Keep());

        ProductFamily family = search.FamilyOn(Training.Axes);
        double[] coefficients = posterior.Coefficients(search.Rows.Design, options.Workers);
        Model model = ProductModel.Of(search.Rows.Terms, family, coefficients, covariance, units);
        model = Supported(model, Training.Sample, options.Workers);
        double ordinary = toUnitNoise * OrdinaryDeviation(search, leftOut);
        if (ordinary > model.Support.LargestDeviation)
        {
            model = model with { Support = new Support(units.Box, ordinary) };
        }

        double? error = Training.PredictionError(Errors);
        return Conclude(model, search, error, Training.IsSampled ? Training.Sample : Training.Whole, options);
    }

    /// <summary>
    /// With many rows, the prior is fitted again on all of them, and the penalty is one row for each term.
    /// </summary>
    private Approximant FinishOnAllRows(FitOptions options)
    {
        PriorSearch search = Search.OnAllRows(Training, options).WithoutIdleTerms();
        DecayPrior prior = search.Evidence.Prior;
        double[] penalties = Array.ConvertAll(search.Rows.Terms, term => prior.NoiseOf(0) / prior.DeviationOf(term));
        penalties[0] = 0;
        var solution = LeastSquares.Of(search.Rows.Design, penalties, options.Workers);

        ProductFamily family = search.FamilyOn(Training.Axes);
        Design sample = Training.DesignOf(family, options.Workers);
        double[] errors = solution.LeftOutErrors(sample, Training.RowsOfNodes);

        double effectiveTerms = solution.EffectiveTerms(penalties);
        double variance = Math.Pow(search.Noise, 2) * effectiveTerms / search.Rows.Design.Measurements;
        Block root = solution.Factor.Scale(Widening(search, effectiveTerms, variance) / search.Units.Weight);
        var covariance = new LeastSquaresCovariance(root, solution.Fixed);
        Model model = ProductModel.Of(search.Rows.Terms, family, solution.Coefficients, covariance, search.Units);
        model = Supported(model, Training.Replicates.Merged, options.Workers);
        return Conclude(model, search, Training.PredictionError(errors), Training.Whole, options);
    }

    /// <summary>The deviation grows between the levels of a grid, yet the cells of a grid are no gaps.</summary>
    private Model Supported(Model model, Problem rows, Workers workers)
    {
        IEnumerable<Nodes> cells = ProductModel.NodesOf(Training.Sample).Select(Training.Axes.BetweenLevels);
        return ProductModel.WithSupport(model, [.. ProductModel.NodesOf(rows), .. cells], workers);
    }

    /// <summary>The factor on standard errors for what the posterior leaves out.</summary>
    /// <remarks>
    /// The prior is an estimate itself: each parameter that the data sets adds half the variance of a coefficient.
    /// And the terms beyond the last pass for noise, although they are part of the true function.
    /// </remarks>
    /// <param name="search">The prior and its terms.</param>
    /// <param name="effectiveTerms">The trace of the hat matrix.</param>
    /// <param name="variance">The posterior variance at a typical point, in standard units.</param>
    private double Widening(PriorSearch search, double effectiveTerms, double variance)
    {
        double ofPrior = 0.5 * search.Evidence.EffectiveParameters() / Math.Max(effectiveTerms, 1);
        double ofTail = variance > 0 ? search.SignalInNoise(Training.Axes) / variance : 0;
        return Math.Sqrt(1 + ofPrior + ofTail);
    }

    /// <summary>
    /// The deviation of the value at an ordinary node that is left out, before the amplitude is applied.
    /// </summary>
    /// <remarks>
    /// A fit that interpolates has no error at its nodes, so that would make a poor measure of support.
    /// </remarks>
    private double OrdinaryDeviation(PriorSearch search, LeftOutRows leftOut)
    {
        if (!Training.Kinds.LeadsWithValues)
        {
            return 0;
        }

        double noise = search.Evidence.Prior.NoiseOf(0);
        double OfValue(int row)
        {
            double variance = (leftOut.Deviations[row] - noise) * (leftOut.Deviations[row] + noise);
            double weight = Math.Abs(search.Rows.Design.Matrix[row, 0]);
            return weight > 0 ? Math.Sqrt(Math.Max(variance, 0)) / weight : 0;
        }

        return Statistics.Quantile(Training.RowsOfKind(0).Select(OfValue), ShareOfOrdinaryNodes);
    }

    private Approximant Conclude(Model model, PriorSearch search, double? error, Problem rows, FitOptions options)
    {
        Approximant fit = Conclusion.Of(model, rows, options);
        double freedom = search.Rows.Design.Measurements - 1 - search.Evidence.EffectiveParameters();
        return fit.With(
            fit.Report.Facts with
            {
                Method = Method,
                PredictionError = error,
                DegreesOfFreedom = (long)Math.Max(1, freedom),
                ResidualStandardDeviation = search.Noise * search.Units.DataUnit,
            }
        );
    }
}
