using MathNet.Numerics;
using Mvga.Bases.Tiles;
using Mvga.Assessment.Swings;
using static System.FormattableString;

namespace Mvga.Reviews;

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
        double[] middles = Array.ConvertAll(intervals, i => (x[sorted[i]] / 2) + (x[sorted[i + 1]] / 2));
        double[][] derivatives = Array.ConvertAll(equation.Rows.Terms, term =>
            fit.Evaluate(Operator.Derivative(term.Derivative), Nodes.FromColumns(middles))
        );
        double EffectOf(int interval, int position) =>
            EffectIn(new Interval(x, sorted, interval), Array.ConvertAll(derivatives, values => values[position]));

        double[] effects = [.. intervals.Select(EffectOf)];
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

    /// <summary>By how much the residual in the middle of an interval surely moves the solution across it.</summary>
    /// <param name="interval">Between two neighbouring nodes.</param>
    /// <param name="derivatives">Of the fit in its middle, for each term of the equation.</param>
    private double EffectIn(Interval interval, double[] derivatives)
    {
        (double source, double doubt) = interval.InMiddle(node => equation.Data[node]);
        double residual = -source;
        double size = 0;
        foreach ((BoundTerm term, double derivative) in equation.Rows.Terms.Zip(derivatives))
        {
            (double coefficient, double doubtOfCoefficient) = interval.InMiddle(term.At);
            residual += coefficient * derivative;
            doubt += doubtOfCoefficient * Math.Abs(derivative);
            size += Math.Abs(coefficient) / Math.Pow(interval.Width, term.Derivative.Order);
        }

        return size > 0 ? (Math.Abs(residual) - doubt) / size : 0;
    }

    /// <param name="X">The coordinate of each node.</param>
    /// <param name="Sorted">The distinct nodes from left to right.</param>
    /// <param name="Left">The position among those of the interval's left end.</param>
    private sealed record Interval(double[] X, int[] Sorted, int Left)
    {
        public double Width => X[Sorted[Left + 1]] - X[Sorted[Left]];

        /// <summary>What is known only at the nodes, by a cubic; and its distance from a line, as the doubt.</summary>
        public (double Value, double Doubt) InMiddle(Func<int, double> atNode)
        {
            const int NodesOfCubic = 4;
            int first = Math.Max(Math.Min(Left - 1, Sorted.Length - NodesOfCubic), 0);
            int[] near = Sorted[first..Math.Min(first + NodesOfCubic, Sorted.Length)];
            double[] offsets = Array.ConvertAll(near, node => (X[node] - X[Sorted[Left]]) / Width);
            double cubic = Interpolate.Polynomial(offsets, near.Select(atNode)).Interpolate(0.5);
            double line = (atNode(Sorted[Left]) + atNode(Sorted[Left + 1])) / 2;
            return (cubic, Math.Abs(cubic - line));
        }
    }
}
