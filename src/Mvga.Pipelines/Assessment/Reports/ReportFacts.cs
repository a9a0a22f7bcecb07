using System.Collections.Immutable;

namespace Mvga.Assessment.Reports;

/// <summary>
/// The contents of a <see cref="FitReport"/>, which documents each. A workflow amends them by <c>with</c>.
/// </summary>
internal sealed record ReportFacts
{
    public required PolynomialSpace Space { get; init; }

    public required int Rank { get; init; }

    public required ImmutableArray<ConditionResidual> Residuals { get; init; }

    public ImmutableArray<ConditionResidual> FreshResiduals { get; init; } = [];

    public required long DegreesOfFreedom { get; init; }

    public required double ResidualStandardDeviation { get; init; }

    public required double RSquared { get; init; }

    public double OrthogonalityLoss { get; init; }

    public double Drift { get; init; }

    public required bool IsExtendedPrecision { get; init; }

    public FitMethod Method { get; init; }

    public double? PredictionError { get; init; }

    public double? ErrorEstimate { get; init; }

    public ImmutableArray<FitWarning> Warnings { get; init; } = [];

    public ImmutableArray<RowIndex> OutlierRows { get; init; } = [];

    /// <summary>What is still to be judged, which will add to the estimate, the warnings and the outliers.</summary>
    public Assessor? Pending { get; init; }

    public Loss Loss { get; init; }

    public double? LossScale { get; init; }

    public double? LossValue { get; init; }

    public double? LossLowerBound { get; init; }

    public int ActiveBounds { get; init; }

    public bool HasKnownSigmas { get; init; }

    /// <summary>Whether the leading rows, usually the values, have weights, so that a new observation needs one too.</summary>
    public bool IsWeighted { get; init; }

    /// <summary>
    /// It widens the bands of a model that the library chose, for the lack of fit seen at nodes left out.
    /// </summary>
    public double BandFactor { get; init; } = 1;

    /// <summary>How the bands of a model that the library chose widen from place to place; otherwise null.</summary>
    public BandProfile? Profile { get; init; }

    /// <summary>Whether the user solved for the coefficients, so that nothing is known of their errors.</summary>
    public bool HasGivenCoefficients { get; init; }

    /// <summary>Whether the library chose the weights, so that they are not those of the user's conditions.</summary>
    public bool HasChosenWeights { get; init; }

    /// <summary>The standard deviation of a weighted datum, as the statistics take it.</summary>
    public double Noise => HasKnownSigmas ? 1 : ResidualStandardDeviation;

    /// <summary>Why the textbook's formulas do not apply, as words that follow "this fit"; null if they do.</summary>
    public string? WhyNotLeastSquares =>
        this switch
        {
            { HasGivenCoefficients: true } => "has coefficients that were given to Combine",
            { Loss: not Loss.Squares } => $"has the loss {Loss}",
            { ActiveBounds: > 0 } => "is held by a bound",
            { Method: FitMethod.Penalized } => "is penalized",
            { Method: FitMethod.FewTerms } => "has few terms, which the data itself chose",
            { HasChosenWeights: true } => "has weights that the library chose",
            _ => null,
        };

    /// <summary>
    /// The error to give for a band; null if there are bands. Other methods bring a covariance of their own.
    /// </summary>
    public string? WhyNoErrors
    {
        get
        {
            if (HasGivenCoefficients || Loss != Loss.Squares || (ActiveBounds > 0 && Profile is null))
            {
                return $"This fit {WhyNotLeastSquares}, so the standard errors of least squares do not apply to it. "
                    + "Use Evaluate for its values, or resample the rows for its errors.";
            }

            return DegreesOfFreedom > 0 || HasKnownSigmas
                ? null
                : "The fit has 0 degrees of freedom, so its residuals say nothing about its errors. "
                    + "Lower the degree or add data, or use WithKnownSigmas if the weights are 1/σ.";
        }
    }
}
