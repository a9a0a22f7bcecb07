using Mvga.Bases;
using Mvga.Numerics;
using Mvga.Stages.Evaluate;
using Mvga.Stages.Solve;

namespace Mvga.Assessment.Swings;

/// <summary>Finds a swing in the derivative of a fit whose data is mostly that derivative.</summary>
/// <remarks>
/// Such a swing shifts the values at all nodes behind it, and no datum is there to show that. So the derivative is held
/// against its own data, whose range is taken with 0, since an error in it harms only beside its size.
/// </remarks>
internal static class SlopeSwing
{
    /// <summary>A derivative swings where it passes the range of its data by this many times that range.</summary>
    private const double FarBeyond = 1;

    /// <summary>Residuals below this part of the data show a series that has converged, if rows are to spare.</summary>
    private const double Converged = 1e-9;

    /// <summary>Whether the rows of one derivative outnumber all that give none, and may hide a swing.</summary>
    public static bool IsPossible(Solution solution, SlopeData[] data)
    {
        if (data.Length == 0)
        {
            return false;
        }

        long others = solution.Conditions.Sum(condition => condition.Sums.Count) - data.Sum(slope => slope.Rows);
        bool hasConverged = solution.DegreesOfFreedom > 1 && solution.ResidualNorm <= Converged * solution.DataNorm;
        return data.Max(slope => slope.Rows) > others && !hasConverged;
    }

    /// <summary>The worst swing of the first derivative that has one between the nodes, or null.</summary>
    public static Swing? Of(Model model, SlopeData[] data, NodeCloud cloud, Workers workers)
    {
        // The derivative that changes the value most sets the scale for all.
        Box box = model.Support.Box;
        double rise = data.Max(slope => slope.Range.Including(0).Spread * box.UnitOf(slope.Derivative));
        double[][] points = StartingPoints.In(cloud, cloud.Points);
        var region = new Region(cloud, isShapeMeant: true);
        foreach (SlopeData slope in data.Where(slope => 2 * slope.Rows >= cloud.Count && rise > 0))
        {
            var derivative = Operator.Derivative(slope.Derivative);
            double[] fitted = Evaluation.Apply(model, derivative, Nodes.Of(cloud.Dimension, points), workers);
            DataRange range = slope.Range.Including(0);
            double unit = rise / box.UnitOf(slope.Derivative);
            double[] overshoots = Array.ConvertAll(fitted, value =>
                Math.Max(range.Low - value, value - range.High) / unit
            );
            if (Region.WorstOf(points, overshoots, FarBeyond, region.Contains) is { } worst)
            {
                return new Swing(SwingKind.BetweenNodes, points[worst], fitted[worst], slope.Range, Amplification: 1)
                {
                    Box = box,
                    Subject = $"the derivative {derivative}",
                };
            }
        }

        return null;
    }
}
