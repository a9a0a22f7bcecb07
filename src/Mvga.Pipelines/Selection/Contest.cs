using Mvga.Selection.FewTerms;
using Mvga.Selection.Penalized;

namespace Mvga.Selection;

/// <summary>Each method's best effort on one training set.</summary>
/// <param name="Training">The rows, on one set of scales.</param>
/// <param name="Plain">A fit for each degree.</param>
internal sealed record Contest(TrainingSet Training, PlainFit[] Plain)
{
    /// <summary>An error within this factor of the data's rounding cannot be bettered.</summary>
    private const double Exact = 30;

    public PriorSearch? Prior { get; private init; }

    public ProductFit? Penalized { get; private init; }

    public TermSearch? Terms { get; private init; }

    public ProductFit? FewTerms { get; private init; }

    public IEnumerable<Candidate> Candidates =>
        ((Candidate?[])[.. Plain.Where(fit => fit.IsFeasible), Penalized, FewTerms]).OfType<Candidate>();

    /// <summary>The least score of all.</summary>
    public double Error =>
        Candidates.Select(candidate => candidate.Score.Error).DefaultIfEmpty(double.PositiveInfinity).Min();

    public bool IsExact =>
        Error <= Exact * Training.Units.Error * Math.Sqrt(Training.RoundingSquares / Training.Rows.Length);

    public static Contest OfPlainFits(TrainingSet training, FitOptions options) =>
        new(training, PlainFit.AtEachDegree(training, maxDegree: null, options));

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
}
