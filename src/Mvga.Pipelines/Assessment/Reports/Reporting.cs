using Mvga.Stages.Solve;

namespace Mvga.Assessment.Reports;

/// <summary>Turns the sums of a solution into the statistics of its report.</summary>
internal static class Reporting
{
    /// <summary>Data that varies by less than this fraction of its size is constant, in double precision.</summary>
    private const double Constant = 2 * RoundingLevel.Epsilon;

    /// <summary>The same in extended precision.</summary>
    private const double ExtendedConstant = 1e-25;

    /// <summary>Data that varies by less than this fraction leaves double precision too few digits for R².</summary>
    private const double Unresolved = 1e-10;

    /// <summary>Residuals below this fraction of the data show that the exact rows agree with the others.</summary>
    private const double Consistent = 1e-9;

    /// <summary>Sums of squares with and without weights that agree to this fraction had no weights.</summary>
    private const double SameSquares = 1e-9;

    /// <summary>The report, with only the warnings that the solution itself calls for.</summary>
    public static ReportFacts Of(Solution solution)
    {
        Model model = solution.Model;
        ResidualSums fitted = TotalOf(solution, exact: false);
        long freedom = solution.DegreesOfFreedom;
        return new ReportFacts
        {
            Space = model.Space,
            Rank = model.Rank,
            Residuals = [.. solution.Conditions.Select(condition => ResidualOf(condition, model.Scale))],
            DegreesOfFreedom = freedom,
            ResidualStandardDeviation = freedom > 0 ? model.Scale * Math.Sqrt(fitted.Squares / freedom) : double.NaN,
            RSquared = RSquared(fitted, TotalOf(solution, exact: true).Baseline, model),
            IsExtendedPrecision = model.Family.IsExtended,
            IsWeighted = AreWeighted(fitted.Norm, Math.Sqrt(fitted.Squares)),
            Warnings = HasDoubtfulConstraints(solution) ? [DoubtfulConstraints] : [],
        };
    }

    /// <summary>Whether residuals had weights, given their norm without and with those.</summary>
    public static bool AreWeighted(double plainNorm, double weightedNorm) =>
        Math.Abs(plainNorm - weightedNorm) > SameSquares * weightedNorm;

    /// <summary>Whether the data varies, but so little beside its size that R² needs extended precision.</summary>
    public static bool IsSpreadUnresolved(Solution solution)
    {
        double variation = VariationOf(TotalOf(solution, exact: false).Baseline);
        return variation is > Constant and < Unresolved;
    }

    private static FitWarning DoubtfulConstraints =>
        new(
            WarningKind.NearlyDeficient,
            "Some exact constraints follow from the others almost, but not clearly. They hold to rounding, yet "
                + "enforcing them to the last digit could change the fit elsewhere. Spread their nodes, use fewer, "
                + "or make them ordinary rows with a large weight."
        );

    private static bool HasDoubtfulConstraints(Solution solution) =>
        solution.Verdict.IsRankDoubtful && solution.ResidualNorm > Consistent * solution.DataNorm;

    /// <summary>The spread of the data around its best constant, as a fraction of its size.</summary>
    private static double VariationOf(ConstantFit baseline) =>
        baseline.Squares > 0 ? Math.Sqrt(baseline.Squares / baseline.SquaresAt(default)) : 0;

    private static ResidualSums TotalOf(Solution solution, bool exact) =>
        solution
            .Conditions.Where(condition => condition.IsExact == exact)
            .Aggregate(default(ResidualSums), (total, condition) => total.Merge(condition.Sums));

    private static double RSquared(ResidualSums fitted, ConstantFit dictated, Model model)
    {
        ConstantFit best = dictated.Exposure > 0 ? dictated : fitted.Baseline;
        double ofConstant = fitted.Baseline.SquaresAt(model.Space.HasConstant ? best : default);

        // Constant data leaves only rounding error in both sums, and their ratio means nothing.
        double ofZero = fitted.Baseline.SquaresAt(default);
        double constant = model.Family.IsExtended ? ExtendedConstant : Constant;
        bool isConstant = ofConstant <= constant * constant * ofZero;
        bool isMet = fitted.Squares <= Unresolved * Unresolved * ofZero;
        return isConstant && isMet ? 1 : 1 - (fitted.Squares / ofConstant);
    }

    private static ConditionResidual ResidualOf(ConditionSums condition, double scale)
    {
        ResidualSums sums = condition.Sums;
        double rms = sums.Norm / Math.Sqrt(Math.Max(sums.Count, 1));
        return new ConditionResidual(condition.Name, sums.Count, scale * rms, scale * sums.Largest);
    }
}
