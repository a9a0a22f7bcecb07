using Mvga.Bases.Tiles;
using Mvga.Diagnostics.Swings;
using static System.FormattableString;

namespace Mvga.Workflows.Reviews;

/// <summary>
/// An equation on a line, where conditions can be counted, and the space between nodes is cheap to check.
/// </summary>
/// <param name="fit">The fit.</param>
/// <param name="problem">Its rows.</param>
/// <param name="equation">Those of the equation.</param>
internal sealed class OrdinaryEquation(Approximant fit, Problem problem, Condition equation)
{
    /// <summary>
    /// Where the highest coefficient falls to this share of its largest, boundedness may be a condition.
    /// </summary>
    private const double NearlyVanishing = 0.05;

    /// <summary>
    /// The nodes are too coarse if a residual between two of them moves the fit by this part of its range.
    /// </summary>
    private const double Unresolved = 0.01;

    private const int MostIntervals = 256;

    /// <summary>
    /// The equation of a problem in one variable, if a single condition holds all of it; otherwise null.
    /// </summary>
    public static OrdinaryEquation? Of(Approximant fit, Problem problem)
    {
        Condition largest = problem.Conditions.MaxBy(condition => condition.Nodes.Count);
        bool isSingle = problem.Dimension == 1 && 2 * largest.Nodes.Count > problem.RowCount;
        return isSingle && Equations.IsEquation(largest) ? new OrdinaryEquation(fit, problem, largest) : null;
    }

    /// <summary>The warning for fewer conditions than the order, or null.</summary>
    public FitWarning? MissingCondition()
    {
        int given = problem.RowCount - equation.Nodes.Count;
        int order = equation.Rows.Order;

        // Each power that the space leaves out is a condition at the origin.
        int builtIn = fit.Space.Degree + 1 - fit.Space.Size;
        if (given + builtIn >= order || IsDegenerate())
        {
            return null;
        }

        return new FitWarning(
            WarningKind.MissingBoundaryCondition,
            Invariant($"An equation of order {order} needs {order} conditions in all, but has {given}. Add the others.")
        );
    }

    /// <summary>The warning for a fit that meets the equation at its nodes but not between them, or null.</summary>
    /// <param name="range">That of the fit.</param>
    public FitWarning? CoarseNodes(DataRange range)
    {
        double[] x = equation.Nodes.Columns[0];
        int[] sorted = [.. Enumerable.Range(0, x.Length).DistinctBy(node => x[node]).OrderBy(node => x[node])];
        if (sorted.Length < 2)
        {
            return null;
        }

        // A singularity or a layer is most often at an end.
        int[] intervals = [0, .. StratifiedSample.Of(sorted.Length - 1, MostIntervals), sorted.Length - 2];
        int[] left = Array.ConvertAll(intervals, interval => sorted[interval]);
        int[] right = Array.ConvertAll(intervals, interval => sorted[interval + 1]);
        double[] middles = [.. left.Zip(right, (one, other) => (x[one] / 2) + (x[other] / 2))];
        double[] effects = EffectsAt(middles, left, right);
        int worst = Array.IndexOf(effects, effects.Max());
        if (!(effects[worst] > Unresolved * range.Spread))
        {
            return null;
        }

        return new FitWarning(
            WarningKind.WeaklyDetermined,
            $"The fit misses the equation between the nodes near {Require.Point([middles[worst]])}, which are too far "
                + "apart for the solution there. Add nodes, or let Pde.SolveTo place them."
        );
    }

    private bool IsDegenerate() =>
        equation.Rows.Terms[^1].PerNode is { } factors
        && factors.Min() <= NearlyVanishing * factors.Max()
        && factors.Max() >= NearlyVanishing * factors.Min();

    /// <summary>By how much the residual in the middle of each interval moves the solution across it.</summary>
    /// <remarks>
    /// The coefficients and the source are known only at the nodes, and are taken to be linear between.
    /// </remarks>
    private double[] EffectsAt(double[] middles, int[] left, int[] right)
    {
        double[] x = equation.Nodes.Columns[0];
        double[] residuals = [.. left.Zip(right, (one, other) => -(equation.Data[one] + equation.Data[other]) / 2)];
        double[] sizes = new double[middles.Length];
        foreach (BoundTerm term in equation.Rows.Terms)
        {
            double[] derivatives = fit.Evaluate(Operator.Derivative(term.Derivative), Nodes.FromColumns(middles));
            for (int i = 0; i < middles.Length; i++)
            {
                double coefficient = (term.At(left[i]) + term.At(right[i])) / 2;
                residuals[i] += coefficient * derivatives[i];
                sizes[i] += Math.Abs(coefficient) / Math.Pow(x[right[i]] - x[left[i]], term.Derivative.Order);
            }
        }

        return [.. residuals.Zip(sizes, (residual, size) => size > 0 ? Math.Abs(residual) / size : 0)];
    }
}
