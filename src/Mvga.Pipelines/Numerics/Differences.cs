namespace Mvga.Numerics;

/// <summary>
/// Derivatives of a user's function by Ridders' method: central differences, extrapolated to no step.
/// </summary>
internal static class Differences
{
    /// <summary>As a share of the length of each axis.</summary>
    private const double FirstStep = 0.0625;

    private const int Halvings = 20;

    /// <summary>The most even powers of the step that are removed.</summary>
    private const int Depth = 5;

    /// <summary>
    /// A short step that differs by this many of its errors has seen what the long ones stepped over.
    /// </summary>
    private const double Contradiction = 1e3;

    public static double Of(Func<double[], double> function, double[] point, MultiIndex derivative, double[] lengths)
    {
        (double Value, double Error) best = (double.NaN, double.PositiveInfinity);
        double[] above = [];
        double rounding = 0;

        // Beside a jump the steps go on shrinking until they clear it.
        for (int halving = 0; halving < Halvings || (halving < 2 * Halvings && rounding < best.Error); halving++)
        {
            // Powers of two add to the coordinates without rounding.
            double[] steps = Array.ConvertAll(lengths, length => Math.ScaleB(FirstStep, Math.ILogB(length) - halving));
            (double difference, rounding) = Central(function, point, derivative, steps);
            double[] row = [difference, .. new double[Math.Min(above.Length, Depth)]];
            for (int k = 1; k < row.Length; k++)
            {
                row[k] = row[k - 1] + ((row[k - 1] - above[k - 1]) / ((1 << (2 * k)) - 1));
                double error = Math.Abs(row[k] - above[k - 1]) + rounding;
                if (error < best.Error || Math.Abs(row[k] - best.Value) > Contradiction * error)
                {
                    best = (row[k], error);
                }
            }

            above = row;
        }

        return best.Value;
    }

    /// <summary>A difference, and how much rounding may have changed it.</summary>
    private static (double Difference, double Rounding) Central(
        Func<double[], double> function,
        double[] point,
        MultiIndex derivative,
        double[] steps
    )
    {
        const double Epsilon = 1e-15;
        int axis = derivative.Exponents.IndexOfAnyExcept(0);
        if (axis < 0)
        {
            double value = function(point);
            return (value, Epsilon * Math.Abs(value));
        }

        (double Difference, double Rounding) Beside(double step)
        {
            double[] moved = [.. point];
            moved[axis] += step;
            return Central(function, moved, derivative.Shift(axis, -1), steps);
        }

        (double ahead, double aheadRounding) = Beside(steps[axis] / 2);
        (double behind, double behindRounding) = Beside(-steps[axis] / 2);
        double slope = (ahead - behind) / steps[axis];
        double ofArgument = Epsilon * Math.Abs(slope * point[axis]);
        return (slope, (aheadRounding + behindRounding + ofArgument) / steps[axis]);
    }
}
