using Mvga.Selection.FewTerms;
using Mvga.Selection.Penalized;

namespace Mvga.Selection;

/// <summary>Each method's best effort on one training set.</summary>
/// <param name="Training">The rows, on one set of scales.</param>
/// <param name="Plain">A fit for each degree.</param>
internal sealed record Contest(TrainingSet Training, PlainFit[] Plain)
{
    /// <summary>A noise within this factor of the data's rounding cannot be bettered.</summary>
    private const double Exact = 10;

    /// <summary>The toll on a fit without a prior is this power of the penalized fit's variance ratio, so at most about 3.</summary>
    private const double PowerOfRatio = 0.125;

    private const double LargestRatio = 1e4;

    public PriorSearch? Prior { get; private init; }

    public ProductFit? Penalized { get; private init; }

    public TermSearch? Terms { get; private init; }

    public ProductFit? FewTerms { get; private init; }

    /// <summary>The least score of all.</summary>
    public double Error =>
        Candidates(null).Select(each => each.Score.Error).DefaultIfEmpty(double.PositiveInfinity).Min();

    /// <summary>Whether the best plain fit is determined, and meets the data to rounding.</summary>
    public bool IsExact =>
        Plain.Where(fit => fit.IsFeasible).MinBy(fit => fit.Score.Error) is { OpenTerms: 0 } best
        && best.Score.Noise <= Exact * Math.Sqrt(Training.RoundingSquares / Training.Rows.Length)
        && best.Score.Noise * Math.Sqrt(best.Score.Variance) < Stages.Solve.RoundingLevel.OfComputedData;

    public static Contest OfPlainFits(TrainingSet training, FitOptions options) =>
        new(training, PlainFit.WithHalfQuadratics(PlainFit.AtEachDegree(training, maxDegree: null, options), options));

    public Contest With(PriorSearch prior, FitOptions options) =>
        this with
        {
            Prior = prior,
            Penalized = prior.ToFit(options),
        };

    public Contest With(TermSearch terms, FitOptions options) =>
        this with
        {
            Terms = terms,
            FewTerms = terms.ToFit(options),
        };

    /// <summary>Those of one method, or of all.</summary>
    public IEnumerable<Candidate> Candidates(FitMethod? method)
    {
        // Beside a penalized fit, which says what it does not know, the others pay for the doubt that they hide. A
        // plain fit that leaves terms open has no band at all between the nodes.
        bool isBeside = method is null && Penalized is not null;
        double toll = isBeside ? Math.Pow(Math.Min(Penalized!.Score.VarianceRatio, LargestRatio), PowerOfRatio) : 1;
        IEnumerable<Candidate?> others =
        [
            .. Plain.Where(fit => fit.IsFeasible && (fit.OpenTerms == 0 || !isBeside)),
            FewTerms,
        ];
        return others
            .Select(fit => fit is null ? null : fit with { Score = fit.Score with { Error = toll * fit.Score.Error } })
            .Append(Penalized)
            .OfType<Candidate>()
            .Where(fit => fit.Method == (method ?? fit.Method));
    }
}
