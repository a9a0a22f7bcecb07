using static System.FormattableString;

namespace Mvga;

/// <summary>Turns measurements into a report, and decides which deserve a warning.</summary>
internal static class Reporting
{
    private const double WorryingDrift = 1e-9,
        WorryingLoss = 1e-8,
        WorryingAmplification = 1e3,
        WorryingLooseness = 1e3;

    public static FitReport Of(
        Model model,
        Findings findings,
        bool driftHarms,
        (string Name, bool IsExact, Tally Tally)[] conditions
    )
    {
        Tally Total(bool exact) =>
            conditions
                .Where(condition => condition.IsExact == exact)
                .Aggregate(default(Tally), (total, condition) => total.Merge(condition.Tally));
        (Tally fitted, ConstantFit dictated) = (Total(exact: false), Total(exact: true).Baseline);
        long freedom = fitted.Count - (model.Basis.Rank - model.Fixed.Columns);
        double baseline = dictated.Exposure > 0 ? fitted.Baseline.SquaresAt(dictated.Level) : fitted.Baseline.Squares;

        // Constant data leaves only rounding error in both sums, and their ratio means nothing.
        double rounding = 1e-28 * fitted.Baseline.SquaresAt(0);
        var report = new FitReport
        {
            Space = model.Basis.Space,
            Rank = model.Basis.Rank,
            Residuals = [.. conditions.Select(condition => ResidualOf(condition.Name, condition.Tally, model.Scale))],
            DegreesOfFreedom = freedom,
            ResidualStandardDeviation = freedom > 0 ? model.Scale * Math.Sqrt(fitted.Squares / freedom) : double.NaN,
            RSquared = fitted.Squares <= rounding ? 1 : 1 - (fitted.Squares / baseline),
            OrthogonalityLoss = findings.Loss,
            Drift = findings.Drift.Size,
            DriftHarms = driftHarms,
            IsExtendedPrecision = model.Recipe.IsExtended,
        };
        return report.With([], Warnings(model.Basis, findings, driftHarms));
    }

    private static ConditionResidual ResidualOf(string name, Tally tally, double scale) =>
        new(name, tally.Count, scale * (tally.Norm / Math.Sqrt(Math.Max(tally.Count, 1))), scale * tally.Largest);

    private static IEnumerable<FitWarning> Warnings(Basis basis, Findings findings, bool driftHarms)
    {
        int size = basis.Space.Size,
            vanishing = size - basis.Recipe.Size,
            silent = basis.Recipe.Size - basis.Rank;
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
                silent == 1 && basis.IsSilent[0]
                    ? "The conditions leave a constant undetermined, and the solution with mean zero over the nodes of all rows was returned. Add a condition on the value, such as one exact value."
                    : Invariant(
                        $"The conditions leave the solution undetermined: {Polynomials(silent)} invisible to them, and the result leaves such parts out. Add the missing conditions, such as values on the boundary."
                    )
            );
        }

        if (findings.Narrowness is { } margin)
        {
            yield return new(
                WarningKind.NearlyDeficient,
                Invariant(
                    $"The problem is within {margin:0e0} of losing rank: the nodes lie very near a curve or surface, or some rows are tiny beside the others. Away from the nodes the fit rests on their last digits. Lower the degree, spread the nodes, or balance the weights."
                )
            );
        }

        if ((driftHarms && findings.Drift.Size > WorryingDrift) || findings.Loss > WorryingLoss)
        {
            yield return new(
                WarningKind.Drift,
                Invariant(
                    $"Rounding errors in the basis have grown to {Math.Max(findings.Drift.Size, findings.Loss):0e0}, and the relative error of the fit may be as large. Lower the degree{(basis.Recipe.IsExtended ? "" : ", or use the blocked orthogonalizer with extended precision")}."
                )
            );
        }

        if (!(findings.Amplification <= WorryingAmplification))
        {
            yield return new(
                WarningKind.Oscillation,
                Invariant(
                    $"Between the nodes, errors in the data grow at least {findings.Amplification:0e0} times more than at them. Lower the degree, or add nodes in the gaps and near the edge."
                )
            );
        }

        if (findings.Looseness > WorryingLooseness)
        {
            yield return new(
                WarningKind.WeaklyDetermined,
                Invariant(
                    $"In part of the region, errors in the data can grow {findings.Looseness:0e0} times in the solution, so small residuals prove little. Add a condition there; one may be missing on a part of the boundary."
                )
            );
        }
    }

    private static string Polynomials(int count) =>
        count == 1 ? "1 polynomial is" : Invariant($"{count} independent polynomials are");
}
