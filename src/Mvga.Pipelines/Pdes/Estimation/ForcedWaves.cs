using MathNet.Numerics.Statistics;
using Mvga.Numerics;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Estimation;

/// <summary>
/// Estimates what a source that the solution does not follow can do in an equation that damps nothing.
/// </summary>
/// <remarks>
/// A ripple in the residuals is usually smoothed away, but one that keeps step with a wave builds it up.
/// </remarks>
internal static class ForcedWaves
{
    /// <summary>A source is not followed if the residuals are this part of its variation.</summary>
    private const double Unfollowed = 0.1;

    /// <summary>On a string, the lowest mode grows to this many times what the sizes of the operator suggest.</summary>
    private const double StandingWave = 5;

    /// <param name="features">The statement.</param>
    /// <param name="equation">The equation at fresh nodes.</param>
    /// <param name="residuals">One for each of those.</param>
    public static double EffectOf(PdeFeatures features, Condition equation, double[] residuals)
    {
        EquationScan scan = features.Equation;
        bool isHyperbolic =
            !scan.IsElliptic && features.Dimension > 1 && scan.OrdersAlongAxes.All(order => order == scan.Order);
        if (!isHyperbolic || scan.HasConstantSource)
        {
            return 0;
        }

        double residual = Block.ColumnOf(residuals).SafeNorm() / Math.Sqrt(residuals.Length);
        if (residual <= Unfollowed * equation.DataArray.PopulationStandardDeviation())
        {
            return 0;
        }

        // A resonant wave grows with the time, and is as long as the domain.
        double[] sizes = OperatorSize.AlongAxes(equation.Rows.Terms, node: 0, features.Lengths);
        return StandingWave * residual / Math.Sqrt(sizes.Min() * sizes.Max());
    }
}
