using Mvga.Stages.Solve;

namespace Mvga.Diagnostics.Reports;

/// <summary>Turns the sums of a solution into the statistics of its report.</summary>
internal static class Reporting
{
    /// <summary>A sum of squares this far below that of the data is rounding error.</summary>
    private const double RoundingSquares = 1e-28;

    /// <summary>The report, with no warnings yet.</summary>
    public static ReportFacts Of(Solution solution)
    {
        Model model = solution.Model;
        ResidualSums fitted = TotalOf(solution, exact: false);
        long freedom = fitted.Count - (model.Rank - model.Covariance.Fixed.Columns);
        return new ReportFacts
        {
            Space = model.Space,
            Rank = model.Rank,
            Residuals = [.. solution.Conditions.Select(condition => ResidualOf(condition, model.Scale))],
            DegreesOfFreedom = freedom,
            ResidualStandardDeviation = freedom > 0 ? model.Scale * Math.Sqrt(fitted.Squares / freedom) : double.NaN,
            RSquared = RSquared(fitted, TotalOf(solution, exact: true).Baseline, model.Space),
            IsExtendedPrecision = model.Family.IsExtended,
        };
    }

    private static ResidualSums TotalOf(Solution solution, bool exact) =>
        solution
            .Conditions.Where(condition => condition.IsExact == exact)
            .Aggregate(default(ResidualSums), (total, condition) => total.Merge(condition.Sums));

    private static double RSquared(ResidualSums fitted, ConstantFit dictated, PolynomialSpace space)
    {
        // Constant data leaves only rounding error in both sums, and their ratio means nothing.
        if (fitted.Squares <= RoundingSquares * fitted.Baseline.SquaresAt(0))
        {
            return 1;
        }

        double level = dictated.Exposure > 0 ? dictated.Level : fitted.Baseline.Level;
        return 1 - (fitted.Squares / fitted.Baseline.SquaresAt(space.HasConstant ? level : 0));
    }

    private static ConditionResidual ResidualOf(ConditionSums condition, double scale)
    {
        ResidualSums sums = condition.Sums;
        double rms = sums.Norm / Math.Sqrt(Math.Max(sums.Count, 1));
        return new ConditionResidual(condition.Name, sums.Count, scale * rms, scale * sums.Largest);
    }
}
