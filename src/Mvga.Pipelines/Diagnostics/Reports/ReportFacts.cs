using System.Collections.Immutable;

namespace Mvga.Diagnostics.Reports;

/// <summary>The contents of a <see cref="FitReport"/>, which documents each. A workflow amends them by <c>with</c>.</summary>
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
}
