using Mvga.Bases.Products;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>The prior of greatest marginal likelihood that was found, with the terms that it favours.</summary>
/// <remarks>
/// The search takes turns: it lists the terms that the prior makes largest, and fits the prior on those.
/// </remarks>
/// <param name="Rows">Those terms on the rows.</param>
/// <param name="Evidence">The prior, as judged there.</param>
/// <param name="Units">The units of the rows.</param>
internal sealed record PriorSearch(PenalizedDesign Rows, Evidence Evidence, Standardization Units)
{
    /// <summary>The first turns, which take most of the steps, use no more rows than this.</summary>
    public const int FirstRows = 220;

    /// <summary>The noise from which the second search starts.</summary>
    private const double PreciseNoise = 1e-5;

    /// <summary>The gain in log likelihood that it takes to believe in so little noise.</summary>
    private const double ClearGain = 2;

    private const int FirstTurns = 3;
    private const int MostStepsInTurn = 25;
    private const int LeastStepsInTurn = 4;

    /// <summary>The multiplications that a turn may take, unless its least number of steps needs more.</summary>
    private const double WorkOfTurn = 1e10;

    private const int TermsForEachRow = 5;
    private const int LeastTerms = 400;
    private const int MostTerms = 1500;

    /// <summary>
    /// With fewer rows for each term, leverages are so near 1 that the compressed form loses their digits.
    /// </summary>
    private const double RowsForEachTerm = 1.2;

    /// <summary>
    /// Fitting all rows costs their number times the square of the terms. Beyond this, terms are given up.
    /// </summary>
    private const double WorkOfAllRows = 4e10;

    /// <summary>
    /// A term whose prior is below this share of what the data can resolve changes neither fit nor band.
    /// </summary>
    private const double IdleShare = 0.01;

    /// <summary>The noise of a leading row, in standard units.</summary>
    public double Noise => Evidence.Amplitude * Evidence.Prior.NoiseOf(0);

    public static PriorSearch OnSample(TrainingSet training, FitOptions options)
    {
        PriorSearch search = FromScratch(training, learnsFromConstraints: false, options);
        if (search.IsSurprisedByConstraints(options.Workers))
        {
            search = FromScratch(training, learnsFromConstraints: true, options);
        }

        return training.IsSampled ? search : search.RespectingReplicates(training, options);
    }

    /// <summary>
    /// Whether all rows are still too few to be compressed to one for each term that they can resolve.
    /// </summary>
    public bool HasTermsForAllRows(TrainingSet training) =>
        training.Replicates.Merged.RowCount <= RowsForEachTerm * TermsOfAllRows(training).Length;

    /// <summary>
    /// The prior fitted again on a larger training set, whose kinds of row have been given equal noise.
    /// </summary>
    public PriorSearch On(TrainingSet training, FitOptions options) =>
        Turn(training, Evidence.Prior.WithEqualNoise(), Rows.LearnsFromConstraints, options);

    /// <summary>The same on all rows, compressed.</summary>
    public PriorSearch OnAllRows(TrainingSet training, FitOptions options)
    {
        Problem all = training.Replicates.Merged;
        DecayPrior prior = Evidence.Prior.WithEqualNoise();
        MultiIndex[] terms = TermsOfAllRows(training);
        Design design = Compression.Of(all, training.Axes.Chebyshev(terms), training.Units, options);
        int[] kinds = [.. Enumerable.Range(0, design.Rows).Select(row => row < design.ExactRows ? -1 : 0)];
        var rows = PenalizedDesign.Of(design, terms, kinds, prior);
        return Fitted(rows with { LearnsFromConstraints = Rows.LearnsFromConstraints }, prior, training.Units, options);
    }

    public PriorSearch WithoutIdleTerms()
    {
        DecayPrior prior = Evidence.Prior;
        Design design = Rows.Design;
        double least = IdleShare * LeastNoise(prior);
        bool IsActive(int term) =>
            design.ExactRows > 0 || prior.DeviationOf(Rows.Terms[term]) * ReachOf(design, term) >= least;

        int[] active = [0, .. Enumerable.Range(1, Rows.Terms.Length - 1).Where(IsActive)];
        MultiIndex[] terms = Array.ConvertAll(active, term => Rows.Terms[term]);
        return this with { Rows = PenalizedDesign.Of(design.OfColumns(active), terms, Rows.Kinds, prior) };
    }

    /// <summary>How much of the noise's variance is really rounding, or the terms that the fit goes without.</summary>
    public double SignalInNoise(Axes axes)
    {
        const int TermsLookedAt = 8 * MostTerms;
        DecayPrior prior = Evidence.Prior;
        IEnumerable<MultiIndex> omitted = prior.LeadingTerms(TermsLookedAt, axes.Penalized).Except(Rows.Terms);
        double tail = Evidence.Amplitude * Statistics.Norm([.. omitted.Select(prior.DeviationOf)]);
        return Math.Pow(Units.IsRounding(Noise) ? Noise : Math.Min(tail, Noise), 2);
    }

    public ProductFamily FamilyOn(Axes axes) => axes.Chebyshev(Rows.Terms);

    /// <summary>
    /// The length of a term's column, or that of a typical one if the rows happen to see little of it.
    /// </summary>
    private static double ReachOf(Design design, int term) =>
        Math.Max(design.Matrix.ColumnRange(term, 1).Norm(), Math.Sqrt(design.Measurements));

    private static double LeastNoise(DecayPrior prior) =>
        Enumerable.Range(0, prior.Count - prior.NoiseIndex).Min(prior.NoiseOf);

    /// <summary>
    /// The leading terms that all rows could resolve, with some to spare, and more for each constraint.
    /// </summary>
    private MultiIndex[] TermsOfAllRows(TrainingSet training)
    {
        const int Spare = 30;
        DecayPrior prior = Evidence.Prior;
        int rows = training.Replicates.Merged.RowCount;
        int affordable = (int)Math.Clamp(Math.Sqrt(WorkOfAllRows / rows), LeastTerms, MostTerms);
        MultiIndex[] terms = prior.LeadingTerms(affordable, training.Axes.Penalized);
        int active = terms.Count(term => prior.DeviationOf(term) * Math.Sqrt(rows) >= IdleShare * prior.NoiseOf(0));
        return [.. terms.Take(active + Spare + (TermsForEachRow * training.ExactRows))];
    }

    private static PriorSearch Turn(TrainingSet rows, DecayPrior start, bool learnsFromConstraints, FitOptions options)
    {
        int count = Math.Clamp(TermsForEachRow * rows.Sample.RowCount, LeastTerms, MostTerms);
        MultiIndex[] terms = start.LeadingTerms(count, rows.Axes.Penalized);
        Design design = rows.DesignOf(rows.Axes.Chebyshev(terms), options.Workers);
        var penalized = PenalizedDesign.Of(design, terms, rows.KindOfRow, start);
        return Fitted(penalized with { LearnsFromConstraints = learnsFromConstraints }, start, rows.Units, options);
    }

    private static PriorSearch FromScratch(TrainingSet training, bool learnsFromConstraints, FitOptions options)
    {
        PriorSearch From(TrainingSet rows, DecayPrior start) => Turn(rows, start, learnsFromConstraints, options);

        // The likelihood often has two peaks: one takes the fine detail for noise, and the other follows it.
        TrainingSet first = training.Thinned(FirstRows);
        bool isCurved = Soundness.DegreeOfSurface(training, options.Workers) > 1;
        DecayPrior usual = DecayPrior.Usual(training.Axes.Dimension, training.Kinds.Count) with
        {
            IsImpartial = isCurved,
        };
        PriorSearch noisy = From(first, usual);
        PriorSearch precise = From(first, usual.WithNoise(PreciseNoise));
        PriorSearch search = precise.Evidence.Cost < noisy.Evidence.Cost - ClearGain ? precise : noisy;
        for (int turn = 1; turn < FirstTurns; turn++)
        {
            search = From(first, search.Evidence.Prior);
        }

        return first.MeasuredRows < training.MeasuredRows ? From(training, search.Evidence.Prior) : search;
    }

    private static PriorSearch Fitted(PenalizedDesign rows, DecayPrior start, Standardization units, FitOptions options)
    {
        int steps = (int)Math.Clamp(WorkOfTurn / rows.Work, LeastStepsInTurn, MostStepsInTurn);
        return new PriorSearch(rows, rows.MostLikely(start, steps, options), units);
    }

    /// <summary>Whether the constraints hold detail that the prior of the measurements cannot account for.</summary>
    /// <remarks>
    /// Only then do they inform it. Zeros along an edge would otherwise make it expect nothing but zeros.
    /// </remarks>
    private bool IsSurprisedByConstraints(Workers workers)
    {
        const double Surprising = 3;
        int exactRows = Rows.Design.ExactRows;
        if (exactRows == 0)
        {
            return false;
        }

        using Scratch.Scope scope = Scratch.Open();
        Block innovations = Rows.PosteriorUnder(Evidence.Prior, workers).Innovations.RowRange(0, exactRows);
        return innovations.Norm() > Surprising * Evidence.Amplitude * Math.Sqrt(exactRows);
    }

    /// <summary>Searches again with the scatter of replicates, if the noise has come out below it.</summary>
    /// <remarks>It is only a lower bound: copies of a row may agree exactly, and still share an error.</remarks>
    private PriorSearch RespectingReplicates(TrainingSet training, FitOptions options)
    {
        Scatter scatter = training.Replicates.Scatter;
        scatter = scatter with { Norm = scatter.Norm / Units.DataUnit };
        if (scatter.Squares <= scatter.Count * Noise * Noise)
        {
            return this;
        }

        DecayPrior start = Evidence.Prior.WithNoise(scatter.Norm / Math.Sqrt(scatter.Count) / Evidence.Amplitude);
        return Fitted(Rows with { Design = Rows.Design with { Scatter = scatter } }, start, Units, options);
    }
}
