using Mvga.Assessment.Reports;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve;

namespace Mvga.Results;

/// <summary>How far rounding, of the data and in the fit, can have moved each monomial coefficient.</summary>
/// <remarks>
/// It follows the weights: where they make a small value count, the terms that make it up are well resolved.
/// </remarks>
internal static class CoefficientRounding
{
    /// <summary>The estimate is a standard deviation, and an error stays below this many of them.</summary>
    private const double Margin = 16;

    /// <summary>Residuals below this fraction of the data are its rounding errors, and not noise.</summary>
    private const double RoundingResiduals = 1e-13;

    /// <summary>With fewer degrees of freedom, the residuals can be small by luck.</summary>
    private const int AmpleFreedom = 10;

    /// <summary>The relative accuracy at which the iterations for a loss or for bounds stop.</summary>
    private const double OfIterations = 1e-14;

    /// <param name="model">The fit.</param>
    /// <param name="facts">Its report.</param>
    /// <param name="rows">For each coefficient, that of every member.</param>
    public static double[] Of(Model model, ReportFacts facts, Block rows)
    {
        double[] bounds = new double[rows.Rows];
        if (model.Covariance is not LeastSquaresCovariance covariance)
        {
            // A penalty leaves no coefficient at a round number, so every digit is meant.
            return bounds;
        }

        using Scratch.Scope scope = Scratch.Open();
        Block orthonormal = Triangular.Solve(covariance.Factor, model.Coefficients.Copy(), Workers.Serial);
        double norm = model.Scale * orthonormal.SafeNorm();
        double ofData = DataRounding(facts, norm);
        double ofArithmetic = ArithmeticRounding(facts) * norm;
        double fixedNorm = model.Scale * orthonormal.AsRow().Times(covariance.Fixed, Workers.Serial).SafeNorm();
        double ofExactData = RoundingLevel.Epsilon * fixedNorm;

        double[] free = covariance.StandardErrors(rows);
        Block all = covariance.TimesRoot(rows.High).Transposed();
        for (int row = 0; row < bounds.Length; row++)
        {
            double whole = all.ColumnRange(row, 1).SafeNorm();
            bounds[row] = Margin * ((free[row] * ofData) + (whole * (ofArithmetic + ofExactData)));
        }

        return bounds;
    }

    /// <summary>The rounding error in a typical weighted datum. Small residuals measure it, and it may be 0.</summary>
    private static double DataRounding(ReportFacts facts, double norm)
    {
        double typical = norm / Math.Sqrt(facts.DegreesOfFreedom + facts.Rank);
        double assumed = RoundingLevel.Epsilon * typical;
        double measured = facts.ResidualStandardDeviation;
        if (!(measured <= RoundingResiduals * typical))
        {
            return assumed;
        }

        return facts.DegreesOfFreedom >= AmpleFreedom ? measured : Math.Max(measured, assumed);
    }

    private static double ArithmeticRounding(ReportFacts facts)
    {
        const double Epsilon = RoundingLevel.Epsilon;
        double ofBasis = facts.IsExtendedPrecision ? Epsilon * Epsilon : Epsilon;
        return facts.WhyNotLeastSquares is null ? ofBasis + facts.Drift : OfIterations + facts.Drift;
    }
}
