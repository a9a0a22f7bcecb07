using System.Collections.Immutable;
using static System.FormattableString;

namespace Mvga;

/// <summary>How good a fit is, and whether to doubt it. Residuals are those of the polynomial as it is evaluated.</summary>
/// <remarks>Immutable. It prints as a few lines of text.</remarks>
public sealed class FitReport
{
    internal FitReport() { }

    /// <summary>The polynomials among which the fit chose.</summary>
    public PolynomialSpace Space { get; internal init; }

    /// <summary>The number of monomials in the space.</summary>
    public int BasisSize => Space.Size;

    /// <summary>The number of independent polynomials that the conditions can tell from zero. Below <see cref="BasisSize"/>, there is a warning.</summary>
    public int Rank { get; internal init; }

    /// <summary>The number of rows of all conditions together.</summary>
    public long RowCount => Residuals.Sum(residual => residual.Count);

    /// <summary>The residuals at the fitting nodes, for each condition in order.</summary>
    public ImmutableArray<ConditionResidual> Residuals { get; internal init; }

    /// <summary>The residuals at nodes that the fit never saw. Only a PDE or a function on a domain can supply those; otherwise this is empty.</summary>
    public ImmutableArray<ConditionResidual> FreshResiduals { get; private set; } = [];

    /// <summary>The rows that are not exact, less the coefficients that they had to determine.</summary>
    public long DegreesOfFreedom { get; internal init; }

    /// <summary>The root of the sum of the squared weighted residuals over the degrees of freedom; NaN if there are none.</summary>
    public double ResidualStandardDeviation { get; internal init; }

    /// <summary>One minus the sum of the squared weighted residuals over that of the best constant, or of the constant that exact constraints dictate. It is 1 if both are 0.</summary>
    public double RSquared { get; internal init; }

    /// <summary>An estimate of ‖Aᵀ A − I‖, from one probe vector. A small value does not prove the basis right; see <see cref="Drift"/>.</summary>
    public double OrthogonalityLoss { get; internal init; }

    /// <summary>How far the computed basis is from true polynomials, relative to a typical entry of A: about the relative error to expect of a polynomial of full degree.</summary>
    public double Drift { get; internal init; }

    /// <summary>Whether the recurrence runs in extended precision, which makes evaluation several times slower.</summary>
    public bool IsExtendedPrecision { get; internal init; }

    /// <summary>Every reason to doubt the fit; empty if none was found.</summary>
    public ImmutableArray<FitWarning> Warnings { get; private set; } = [];

    /// <summary>See <see cref="Mvga.Drift.Harms"/>. It is not saved.</summary>
    internal bool DriftHarms { get; init; }

    /// <summary>The whole report, one fact to a line.</summary>
    public override string ToString() =>
        string.Join(
            Environment.NewLine,
            [
                Invariant(
                    $"Fit of {Space} to {RowCount:N0} row{(RowCount == 1 ? "" : "s")}, with rank {Rank} of {BasisSize}"
                ),
                .. Residuals.Select(residual => $"  residual of {residual}"),
                .. FreshResiduals.Select(residual => $"  fresh residual of {residual}"),
                DegreesOfFreedom > 0
                    ? Invariant(
                        $"  R² {RSquared:0.######}, residual standard deviation {ResidualStandardDeviation:0.000e0}"
                    )
                    : "  no degrees of freedom are left",
                Invariant(
                    $"  loss of orthogonality {OrthogonalityLoss:0e0}, drift {Drift:0e0}{(IsExtendedPrecision ? ", in extended precision" : "")}"
                ),
                .. Warnings.IsEmpty ? ["  no warnings"] : Warnings.Select(warning => $"  Warning: {warning}"),
            ]
        );

    /// <summary>A copy with these findings.</summary>
    internal FitReport With(IEnumerable<ConditionResidual> freshResiduals, IEnumerable<FitWarning> warnings)
    {
        var copy = (FitReport)MemberwiseClone();
        (copy.FreshResiduals, copy.Warnings) = ([.. freshResiduals], [.. warnings]);
        return copy;
    }
}
