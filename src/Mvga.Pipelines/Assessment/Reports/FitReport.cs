using System.Collections.Immutable;
using System.Diagnostics;
using Mvga.Assessment.Reports;
using static System.Diagnostics.DebuggerBrowsableState;
using static System.FormattableString;

namespace Mvga;

/// <summary>
/// How good a fit is, and whether to doubt it. Residuals are those of the polynomial as it is evaluated.
/// </summary>
/// <remarks>
/// Immutable. It prints as a few lines of text. Its properties are hidden from debuggers, since F# Interactive would
/// otherwise print each again after that text.
/// </remarks>
public sealed class FitReport
{
    private Lazy<ReportFacts> _facts;

    internal FitReport(ReportFacts facts) => _facts = new(facts);

    internal FitReport(Func<ReportFacts> facts) => _facts = new(facts);

    /// <summary>The polynomials among which the fit chose.</summary>
    [DebuggerBrowsable(Never)]
    public PolynomialSpace Space => Facts.Space;

    /// <summary>The number of monomials in the space.</summary>
    [DebuggerBrowsable(Never)]
    public int BasisSize => Space.Size;

    /// <summary>The number of independent polynomials that the conditions can tell from zero.</summary>
    /// <remarks>
    /// If a plain fit has fewer than <see cref="BasisSize"/>, there is a warning. The singular terms of a PDE's
    /// solution count too, so that it may have more.
    /// </remarks>
    [DebuggerBrowsable(Never)]
    public int Rank => Facts.Rank;

    /// <summary>The number of rows of all conditions together. A bound on a whole domain has none.</summary>
    [DebuggerBrowsable(Never)]
    public long RowCount => Residuals.Sum(residual => residual.Count);

    /// <summary>The residuals at the fitting nodes, for each condition in order.</summary>
    /// <remarks>Those of a bound are the amounts by which it is broken.</remarks>
    [DebuggerBrowsable(Never)]
    public ImmutableArray<ConditionResidual> Residuals => Facts.Residuals;

    /// <summary>The residuals at nodes that the fit never saw.</summary>
    /// <remarks>Only a PDE or a function on a domain can supply those; otherwise this is empty.</remarks>
    [DebuggerBrowsable(Never)]
    public ImmutableArray<ConditionResidual> FreshResiduals => Facts.FreshResiduals;

    /// <summary>The rows that are neither exact nor bounds, less the coefficients that they had to determine.</summary>
    [DebuggerBrowsable(Never)]
    public long DegreesOfFreedom => Facts.DegreesOfFreedom;

    /// <summary>
    /// The root of the sum of the squared weighted residuals over the degrees of freedom; NaN if there are none.
    /// </summary>
    [DebuggerBrowsable(Never)]
    public double ResidualStandardDeviation => Facts.ResidualStandardDeviation;

    /// <summary>One minus the sum of the squared weighted residuals over that of the best constant.</summary>
    /// <remarks>
    /// Exact constraints may dictate that constant, and in a space without the constant term it is 0. If both sums are
    /// 0, R² is 1.
    /// </remarks>
    [DebuggerBrowsable(Never)]
    public double RSquared => Facts.RSquared;

    /// <summary>An estimate of ‖Aᵀ A − I‖, from one probe vector.</summary>
    /// <remarks>A small value does not prove the basis right; see <see cref="Drift"/>.</remarks>
    [DebuggerBrowsable(Never)]
    public double OrthogonalityLoss => Facts.OrthogonalityLoss;

    /// <summary>How far the computed basis is from true polynomials, relative to a typical entry of A.</summary>
    /// <remarks>It is about the relative error to expect of a polynomial of full degree.</remarks>
    [DebuggerBrowsable(Never)]
    public double Drift => Facts.Drift;

    /// <summary>
    /// Whether the recurrence runs in extended precision, which makes evaluation several times slower.
    /// </summary>
    [DebuggerBrowsable(Never)]
    public bool IsExtendedPrecision => Facts.IsExtendedPrecision;

    /// <summary>The kind of fit. It is plain unless the library was left to choose, or another was asked for.</summary>
    [DebuggerBrowsable(Never)]
    public FitMethod Method => Facts.Method;

    /// <summary>
    /// The RMS error of the values at nodes left out, if the library chose this model; otherwise null.
    /// </summary>
    [DebuggerBrowsable(Never)]
    public double? PredictionError => Facts.PredictionError;

    /// <summary>About the largest error of the fit between its nodes, or on its domain, in the units of its values.</summary>
    /// <remarks>It is null only if there was no data to judge by, or if the model was saved without one.</remarks>
    [DebuggerBrowsable(Never)]
    public double? ErrorEstimate => Assessed.ErrorEstimate;

    /// <summary>The measure of the weighted residuals that the fit made least.</summary>
    [DebuggerBrowsable(Never)]
    public Loss Loss => Facts.Loss;

    /// <summary>
    /// For a Huber or bisquare fit, the median absolute weighted residual over 0.6745; otherwise null.
    /// </summary>
    /// <remarks>
    /// It estimates the noise in spite of outliers. <see cref="Approximant.ResidualsOf"/> has the weights.
    /// </remarks>
    [DebuggerBrowsable(Never)]
    public double? LossScale => Facts.LossScale;

    /// <summary>
    /// For the absolute loss the sum of the weighted residuals' sizes, for minimax the largest; else null.
    /// </summary>
    [DebuggerBrowsable(Never)]
    public double? LossValue => Facts.LossValue;

    /// <summary>
    /// With <see cref="LossValue"/>: a value below which, by duality, no polynomial of the space can go.
    /// </summary>
    /// <remarks>
    /// It holds to the rounding of the residuals. Where the two agree, the fit is proven to be the best.
    /// </remarks>
    [DebuggerBrowsable(Never)]
    public double? LossLowerBound => Facts.LossLowerBound;

    /// <summary>
    /// The number of rows of bounds that hold with equality; 0 if the fit is the same without the bounds.
    /// </summary>
    [DebuggerBrowsable(Never)]
    public int ActiveBounds => Facts.ActiveBounds;

    /// <summary>Whether <c>Predict</c> can give errors and bands.</summary>
    /// <remarks>
    /// It cannot with another loss than squares, with an active bound at a given degree, or with nothing to show the
    /// noise.
    /// </remarks>
    [DebuggerBrowsable(Never)]
    public bool HasStandardErrors => Facts.WhyNoErrors is null;

    /// <summary>Whether the weights are taken for exactly 1/σ. See <see cref="Approximant.WithKnownSigmas"/>.</summary>
    [DebuggerBrowsable(Never)]
    public bool HasKnownSigmas => Facts.HasKnownSigmas;

    /// <summary>The rows that a <see cref="WarningKind.Outliers"/> warning names, in order; usually none.</summary>
    [DebuggerBrowsable(Never)]
    public ImmutableArray<RowIndex> OutlierRows => Assessed.OutlierRows;

    /// <summary>Every reason to doubt the fit; empty if none was found.</summary>
    [DebuggerBrowsable(Never)]
    public ImmutableArray<FitWarning> Warnings => Assessed.Warnings;

    internal ReportFacts Facts => _facts.Value;

    /// <summary>The first use judges the fit and lets go of its rows. Threads that race to do so find the same.</summary>
    private ReportFacts Assessed =>
        Facts is { Pending: { } assessor } facts ? (_facts = new(assessor.Complete(facts))).Value : Facts;

    /// <summary>The whole report, one fact to a line.</summary>
    public override string ToString()
    {
        if (Residuals.IsEmpty)
        {
            return $"Combination of given coefficients, of {Space}";
        }

        string rows = RowCount == 1 ? "row" : "rows";
        string precision = IsExtendedPrecision ? ", in extended precision" : "";
        bool hasOtherTerms = Rank > BasisSize || Method != FitMethod.Plain;
        string title = hasOtherTerms
            ? Invariant($"Fit of {Rank} terms to {RowCount:N0} {rows}")
            : Invariant($"Fit of {Space} to {RowCount:N0} {rows}, with rank {Rank} of {BasisSize}");
        List<string> lines = [title];
        lines.AddRange(Residuals.Select(residual => $"  residual of {residual}"));
        lines.AddRange(FreshResiduals.Select(residual => $"  fresh residual of {residual}"));
        lines.Add(
            DegreesOfFreedom > 0
                ? Invariant(
                    $"  R² {RSquared:0.######}, residual standard deviation {ResidualStandardDeviation:0.000e0}"
                )
            : Facts.HasGivenCoefficients ? Invariant($"  R² {RSquared:0.######}")
            : "  no degrees of freedom are left"
        );
        lines.AddRange(Departures());
        if (PredictionError is { } error)
        {
            lines.Add(Invariant($"  chosen as {Described(Method)}, with error {error:0.00e0} at nodes left out"));
        }

        if (ErrorEstimate is { } estimate)
        {
            lines.Add(Invariant($"  estimated error {estimate:0.0e0}"));
        }

        if (!hasOtherTerms)
        {
            lines.Add(Invariant($"  loss of orthogonality {OrthogonalityLoss:0e0}, drift {Drift:0e0}{precision}"));
        }

        lines.AddRange(Warnings.IsEmpty ? ["  no warnings"] : Warnings.Select(warning => $"  Warning: {warning}"));
        return string.Join(Environment.NewLine, lines);
    }

    /// <summary>A line for each way in which the fit departs from ordinary least squares.</summary>
    private IEnumerable<string> Departures()
    {
        if (LossScale is { } scale)
        {
            yield return Invariant($"  {Loss} loss, with scale {scale:0.000e0}");
        }

        if (LossValue is { } value)
        {
            string measure = Loss == Loss.Largest ? "largest weighted residual" : "sum of absolute weighted residuals";
            yield return Invariant($"  {measure} {value:G9}, and no fit has less than {LossLowerBound:G9}");
        }

        if (ActiveBounds > 0)
        {
            yield return Invariant($"  bounds are active at {ActiveBounds:N0} of their nodes");
        }

        if (HasKnownSigmas)
        {
            yield return "  standard errors from known sigmas";
        }
    }

    private static string Described(FitMethod method) =>
        method switch
        {
            FitMethod.Penalized => "a penalized fit",
            FitMethod.FewTerms => "a fit of few terms",
            _ => "a plain fit",
        };
}
