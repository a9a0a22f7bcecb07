using Mvga.Bases;
using static System.FormattableString;

namespace Mvga.Diagnostics;

/// <summary>Decides which measurements of a basis deserve a warning.</summary>
internal static class BasisWarnings
{
    private const double WorryingDrift = 1e-9,
        WorryingLoss = 1e-8,
        WorryingAmplification = 1e3,
        WorryingLooseness = 1e3;

    public static IEnumerable<FitWarning> Of(Basis basis, BasisQuality quality, bool driftHarms)
    {
        int size = basis.Space.Size,
            vanishing = size - basis.Family.Size,
            silent = basis.Family.Size - basis.Rank;
        if (!quality.HasDerivatives)
        {
            // Values cannot miss a polynomial unless it vanishes at the nodes.
            (vanishing, silent) = (vanishing + silent, 0);
        }

        if (vanishing > 0)
        {
            yield return new(
                WarningKind.RankDeficient,
                Invariant(
                    $"The rank is {basis.Rank} of {size}: the nodes are too few or lie on a curve or surface, so {Polynomials(vanishing)} zero at all of them. Of the equally good fits, one of the lowest degree was returned, and it means little away from the nodes. Lower the degree, or add nodes elsewhere."
                )
            );
        }

        if (silent > 0)
        {
            yield return new(
                WarningKind.Undetermined,
                silent == 1 && basis.HasSilentConstant
                    ? "The conditions leave a constant undetermined, and the solution with mean zero over the nodes of all rows was returned. Add a condition on the value, such as one exact value."
                    : Invariant(
                        $"The conditions leave the solution undetermined: {Polynomials(silent)} invisible to them, and the result leaves such parts out. Add the missing conditions, such as values on the boundary."
                    )
            );
        }

        if (quality.RankMargin is { } margin)
        {
            yield return new(
                WarningKind.NearlyDeficient,
                Invariant(
                    $"The problem is within {margin:0e0} of losing rank: the nodes lie very near a curve or surface, or some rows are tiny beside the others. Away from the nodes the fit rests on their last digits. Lower the degree, spread the nodes, or balance the weights."
                )
            );
        }

        if ((driftHarms && quality.Drift.Size > WorryingDrift) || quality.Loss > WorryingLoss)
        {
            yield return new(
                WarningKind.Drift,
                Invariant(
                    $"Rounding errors in the basis have grown to {Math.Max(quality.Drift.Size, quality.Loss):0e0}, and the relative error of the fit may be as large. Lower the degree{(basis.Family.IsExtended ? "" : ", or use the blocked orthogonalizer with extended precision")}."
                )
            );
        }

        if (!(quality.Amplification <= WorryingAmplification))
        {
            yield return new(
                WarningKind.Oscillation,
                Invariant(
                    $"Between the nodes, errors in the data grow at least {quality.Amplification:0e0} times more than at them. Lower the degree, or add nodes in the gaps and near the edge."
                )
            );
        }

        if (quality.Looseness > WorryingLooseness)
        {
            yield return new(
                WarningKind.WeaklyDetermined,
                Invariant(
                    $"In part of the region, errors in the data can grow {quality.Looseness:0e0} times in the solution, so small residuals prove little. Add a condition there; one may be missing on a part of the boundary."
                )
            );
        }
    }

    private static string Polynomials(int count) =>
        count == 1 ? "1 polynomial is" : Invariant($"{count} independent polynomials are");
}
