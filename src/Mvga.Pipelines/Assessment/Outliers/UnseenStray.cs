using Mvga.Stages.Solve;
using static System.FormattableString;

namespace Mvga.Assessment.Outliers;

/// <summary>What sums alone can tell of a dominant row, for a streamed fit, whose rows are gone.</summary>
internal static class UnseenStray
{
    /// <summary>The share of the squares that the largest residual has if one or two rows dominate.</summary>
    private const double Share = 0.3;

    /// <summary>
    /// It must also be this many standard deviations of the other data, which no edge or kink explains.
    /// </summary>
    private const double Deviations = 10;

    /// <summary>Residuals below this fraction of the data are rounding error.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The warning, which can give the row's condition and its residual, but not its place; or null.</summary>
    public static FitWarning? WarningFor(Solution solution)
    {
        double allSquares = solution.ResidualNorm * solution.ResidualNorm;
        foreach ((string name, bool isExact, ResidualSums sums) in solution.Conditions)
        {
            if (isExact || sums.Norm == 0 || solution.ResidualNorm <= Rounding * solution.DataNorm)
            {
                continue;
            }

            // The row's own weight is not known, so it is taken to have the same share with weights as without.
            double square = sums.Squares * Math.Pow(sums.Largest / sums.Norm, 2);
            double variance = (sums.Baseline.Squares - square) / sums.Count;
            if (square >= Share * allSquares && square > Deviations * Deviations * Math.Abs(variance))
            {
                return new FitWarning(
                    WarningKind.Outliers,
                    Invariant($"A row of {name} that is missed by {solution.Model.Scale * sums.Largest:G4} ")
                        + "dominates the fit. Find it with ResidualsOf on each chunk, and correct or remove it. "
                        + "If it is right, raise the degree."
                );
            }
        }

        return null;
    }
}
