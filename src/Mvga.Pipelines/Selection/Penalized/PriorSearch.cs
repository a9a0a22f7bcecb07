using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Selection.Penalized;

/// <summary>The prior of greatest marginal likelihood that was found, with the terms that it favours.</summary>
/// <remarks>The search takes turns: it lists the terms that the prior makes largest, and fits the prior on those.</remarks>
/// <param name="Regression">Those terms on the rows.</param>
/// <param name="Slopes">See <see cref="DecayPrior.Slopes"/>.</param>
/// <param name="Evidence">The prior, as judged there.</param>
internal sealed record PriorSearch(Regression Regression, Block Slopes, Evidence Evidence)
{
    private const int MostTerms = 1200;
    private const int LeastTerms = 40;
    private const int TermsForEachRow = 5;

    private const double TermsForEachOfManyRows = 1.5;
    private const int TermsForFewRows = 200;

    /// <summary>Another turn is taken while each gains this much log likelihood for a row.</summary>
    private const double WorthATurn = 0.03;

    /// <summary>A term whose prior is below this share of what the rows can resolve changes neither fit nor band.</summary>
    private const double IdleShare = 0.02;

    /// <summary>Summing all rows costs their number times the square of the terms. Beyond this, terms are given up.</summary>
    private const double WorkOfSums = 4e10;

    /// <summary>A gain in log likelihood that no prediction would show.</summary>
    private const double NegligibleGain = 0.25;

    private const int MostSteps = 25;
    private const int MostTurns = 4;

    /// <summary>The quadratic model of the cost is not trusted over more than this change in a parameter.</summary>
    private const double LongestStep = 2;

    /// <summary>The greatest log ratio of signal to noise that sums over the rows resolve.</summary>
    private const double ClarityOfSums = 13;

    /// <summary>
    /// The likelihood often has two peaks: one takes the fine detail for noise, and the other follows it. So the search
    /// starts once from the usual noise and once from next to none.
    /// </summary>
    public static PriorSearch FromScratch(TrainingSet training, FitOptions options)
    {
        var usual = DecayPrior.Usual(training.Axes);
        PriorSearch From(DecayPrior start) => Turn(training, start, TermsOf(training, start, 2), 1, options);

        PriorSearch noisy = From(usual);
        PriorSearch precise = From(usual.Detailed());
        return (precise.Evidence.Cost < noisy.Evidence.Cost - 2 ? precise : noisy).On(training, options);
    }

    /// <summary>The search carried on with other rows.</summary>
    public PriorSearch On(TrainingSet training, FitOptions options) =>
        Turn(training, Evidence.Prior, options).Settled(options);

    public ProductFit ToFit(FitOptions options)
    {
        using Scratch.Scope scope = Scratch.Open();
        double[] deviations = Evidence.DeviationsOf(Regression, Evidence.Prior, Slopes);
        double price = 2 + Evidence.EffectiveParameters();
        return ProductFit.Of(FitMethod.Penalized, Regression, deviations, price, options.Workers);
    }

    /// <summary>The terms that a prior makes large enough to matter, as far as the rows can afford them.</summary>
    private static MultiIndex[] TermsOf(TrainingSet training, DecayPrior prior, double forEachRow = TermsForEachRow)
    {
        int rows = training.Rows.Length;
        double most =
            rows > Regression.MostRowsKept
                ? Math.Min(TermsForEachOfManyRows * rows, Math.Sqrt(WorkOfSums / rows))
                : Math.Max(forEachRow * rows, TermsForFewRows);
        most = Math.Clamp(most, LeastTerms, MostTerms);

        // Terms beyond the determinable ones let the fit run smoothly between the levels, and carry its doubt there.
        // An input with two levels is a switch, for which a straight line is all that can be said.
        int[] highest = Array.ConvertAll(training.Axes.Determinable, degree =>
            degree <= 1 ? degree : Math.Min(3 * (degree + 1), Axes.HighestDegree)
        );
        double idle = -Math.Log(IdleShare / Math.Sqrt(training.Rows.Sum(row => row.Size * row.Size)));
        return Terms.Cheapest(
            highest,
            term => -prior.LogDeviationOf(term),
            (count, cost) => count < most && (count < LeastTerms || cost < idle)
        );
    }

    private static PriorSearch Turn(TrainingSet training, DecayPrior start, FitOptions options) =>
        Turn(training, start, TermsOf(training, start), NegligibleGain, options);

    /// <summary>Raises the marginal likelihood by Newton steps within a trust region.</summary>
    private static PriorSearch Turn(
        TrainingSet training,
        DecayPrior start,
        MultiIndex[] terms,
        double tolerance,
        FitOptions options
    )
    {
        var regression = new Regression(training, terms, training.Axes.Chebyshev(terms), options.Workers);
        Block slopes = start.Slopes(terms);
        double[] tail = start.SlopesOfTail(slopes);
        start = training.Rows.Length > Regression.MostRowsKept ? start with { MostClarity = ClarityOfSums } : start;
        var best = Evidence.Of(regression, start.Moved(start.Values, length: 0), slopes, tail);
        double radius = LongestStep;
        double stretch = 1;
        int count = 0;
        for (; count < MostSteps; count++)
        {
            options.Report("penalized fit", count, MostSteps);
            double[] step = best.Step(radius);
            double promise = best.Promise(step);
            if (!(promise > tolerance))
            {
                break;
            }

            var trial = Evidence.Of(regression, best.Prior.Moved(step, stretch), slopes, tail);
            double gain = best.Cost - trial.Cost;
            if (gain > 0)
            {
                // Far from the peak the cost is more nearly linear than its model, and a step gains more than promised.
                radius = Math.Min(2 * radius, LongestStep);
                stretch = gain > 1.4 * promise * stretch ? 2 * stretch : Math.Max(stretch / 2, 1);
                best = trial;
            }
            else
            {
                radius = stretch > 1 ? radius : step.Max(Math.Abs) / 4;
                stretch = 1;
            }
        }

        return new PriorSearch(regression, slopes, best);
    }

    /// <summary>Takes further turns while the prior calls for terms that it was not given.</summary>
    private PriorSearch Settled(FitOptions options)
    {
        PriorSearch search = this;
        for (int turn = 1; turn < MostTurns; turn++)
        {
            DecayPrior prior = search.Evidence.Prior;
            MultiIndex[] terms = TermsOf(Regression.Training, prior);
            double missing = terms
                .Except(search.Regression.Terms)
                .Sum(term => Math.Exp(2 * prior.LogDeviationOf(term.Exponents)));

            // Their variance passes for noise, which is 1.
            if (missing < IdleShare && terms.Length > search.Regression.Terms.Length / 2)
            {
                break;
            }

            PriorSearch next = Turn(Regression.Training, prior, terms, NegligibleGain, options);
            double gain = search.Evidence.Cost - next.Evidence.Cost;
            search = gain > -1 ? next : search;
            if (gain < WorthATurn * Regression.Training.Rows.Length)
            {
                break;
            }
        }

        return search;
    }
}
