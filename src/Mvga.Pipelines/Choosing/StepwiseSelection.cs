using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Choosing;

/// <summary>
/// Finds a few columns that explain the data: it adds those worth their price, and drops those that no longer are.
/// </summary>
internal sealed class StepwiseSelection
{
    /// <summary>Beyond this many, terms are not few, and the penalized fit serves.</summary>
    private const int MostTerms = 250;

    /// <summary>The rest of the rows are needed to tell good terms from lucky ones.</summary>
    private const double MostTermsForEachRow = 0.6;

    /// <summary>
    /// Many terms of like size gain little one by one, so the search goes on this far beyond its best.
    /// </summary>
    private const int Patience = 25;

    private const int MostSweeps = 5;

    /// <summary>
    /// Constraints are heavy rows while terms are chosen. More weight would cost the updated norms their digits.
    /// </summary>
    private const double ExactWeight = 1e3;

    /// <summary>Constraints may repeat one another or see no term at all, so only some count as evidence.</summary>
    private const int MeasurementsForEachConstraint = 4;

    private readonly long _rows;
    private readonly Design _design;
    private readonly Block _transposed;
    private readonly TermPool _pool;
    private readonly double _unexplainable;
    private readonly Workers _workers;

    /// <summary>The selection lives in scratch memory.</summary>
    private StepwiseSelection(Design design, TermPool pool, double rounding, Workers workers)
    {
        Block matrix = design.Matrix.Copy();
        matrix.RowRange(0, design.ExactRows).Scale(ExactWeight);
        double[] data = [.. design.Data.Select((value, row) => row < design.ExactRows ? ExactWeight * value : value)];
        if (design.SeesConstant)
        {
            CentreColumns(matrix, workers);
        }

        _design = design with { Matrix = matrix, Data = data, ExactRows = 0 };
        _rows = design.Measurements + Math.Min(design.ExactRows, design.Measurements / MeasurementsForEachConstraint);
        _transposed = matrix.Transposed();
        _pool = pool;
        _unexplainable = design.Scatter.Squares + (_rows * rounding * rounding);
        _workers = workers;
    }

    /// <summary>The most terms that will be chosen from so many rows.</summary>
    public static int Capacity(long rows) => (int)Math.Clamp(MostTermsForEachRow * rows, 1, MostTerms);

    /// <summary>The chosen columns. The constant is always the first of them.</summary>
    /// <param name="design">A column for each term of the pool.</param>
    /// <param name="pool">The terms and their prices.</param>
    /// <param name="start">The columns to start from, the constant first.</param>
    /// <param name="rounding">The rounding error of a typical row's data.</param>
    /// <param name="workers">The threads to use.</param>
    public static int[] Choose(Design design, TermPool pool, int[] start, double rounding, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        var selection = new StepwiseSelection(design, pool, rounding, workers);
        int[] chosen = start;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            int[] next = selection.Pruned(selection.Extended(chosen));
            if (next.Order().SequenceEqual(chosen.Order()))
            {
                break;
            }

            chosen = next;
        }

        return chosen;
    }

    /// <summary>
    /// Takes the constant out of the other columns. Under uneven weights, they are nearly all constant.
    /// </summary>
    private static void CentreColumns(Block matrix, Workers workers)
    {
        const double LostInRounding = 1e-13;
        using Scratch.Scope scope = Scratch.Open();
        Block unit = matrix.ColumnRange(0, 1).Copy();
        unit.Scale(1 / unit.Norm());
        Block others = matrix.ColumnRange(1, matrix.Columns - 1);
        Block means = Folding.Dots(others, unit.Column(0));
        Dense.Multiply(others, unit, means.AsRow(), Into.Subtract, workers);
        for (int column = 0; column < others.Columns; column++)
        {
            if (others.ColumnRange(column, 1).Norm() <= LostInRounding * Math.Abs(means[column, 0]))
            {
                others.Column(column).Clear();
            }
        }
    }

    /// <summary>
    /// Adds the most profitable column again and again, and stops where the total profit was greatest.
    /// </summary>
    private List<int> Extended(int[] start)
    {
        using Scratch.Scope scope = Scratch.Open();
        int capacity = Math.Max(start.Length, Capacity(_rows));
        var projection = new GrowingProjection(_design, _transposed, start, capacity, _workers);
        List<int> path = [.. start];
        double profit = 0;
        double bestProfit = 0;
        int bestCount = path.Count;
        while (path.Count < Math.Min(capacity, bestCount + Patience))
        {
            (int column, double gain) = MostProfitable(projection, path);
            if (column < 0)
            {
                break;
            }

            projection.Add(column);
            path.Add(column);
            profit += gain;
            if (profit > bestProfit)
            {
                bestProfit = profit;
                bestCount = path.Count;
            }
        }

        return path[..bestCount];
    }

    private (int Column, double Profit) MostProfitable(GrowingProjection projection, List<int> chosen)
    {
        double[] prices = _pool.Prices(chosen);
        double squares = projection.Squares;
        double freedom = _rows - chosen.Count - 1;
        (int Column, double Profit) best = (-1, double.NegativeInfinity);
        for (int column = 0; column < prices.Length; column++)
        {
            if (projection.IsIndependent(column))
            {
                double left = Math.Max(0, squares - projection.Reduction(column));
                double profit = Gain(squares, left, freedom) - prices[column];
                best = profit > best.Profit ? (column, profit) : best;
            }
        }

        return best;
    }

    /// <summary>Drops the least profitable column until every one but the constant is worth its price.</summary>
    private int[] Pruned(List<int> chosen)
    {
        using Scratch.Scope scope = Scratch.Open();
        Design design = _design.OfColumns(chosen);
        var fit = LeastSquares.Of(design, [], _workers);
        double norm = Block.ColumnOf(design.Residuals(fit.Coefficients)).Norm();
        double squares = norm * norm;
        Block coefficients = Block.ColumnOf(fit.Coefficients);
        Block covariance = fit.Factor.Times(fit.Factor.Transposed(), _workers);
        List<int> places = [.. Enumerable.Range(0, chosen.Count)];
        double Increase(int place) =>
            covariance[place, place] > 0
                ? coefficients[place, 0] * coefficients[place, 0] / covariance[place, place]
                : 0;

        while (true)
        {
            int[] kept = [.. places.Select(place => chosen[place])];
            double[] prices = _pool.Prices(kept);
            double freedom = _rows - kept.Length;
            double Profit(int place) => Gain(squares + Increase(place), squares, freedom) - prices[chosen[place]];
            int worst = kept.Length > 1 ? places.Skip(1).MinBy(Profit) : 0;
            if (worst == 0 || Profit(worst) >= 0)
            {
                return kept;
            }

            squares += Increase(worst);
            places.Remove(worst);
            ForceToZero(worst, coefficients, covariance);
        }
    }

    /// <summary>Updates a least-squares solution and its covariance for one coefficient being set to zero.</summary>
    private static void ForceToZero(int place, Block coefficients, Block covariance)
    {
        if (covariance[place, place] > 0)
        {
            using Scratch.Scope scope = Scratch.Open();
            Block column = covariance.ColumnRange(place, 1).Copy();
            Block regression = column.Copy().Scale(1 / column[place, 0]);
            RowScaling.Apply(coefficients, regression, coefficients[place, 0], [], Into.Subtract);
            Product.Apply(covariance, regression, column.AsRow(), Into.Subtract);
        }
    }

    /// <summary>The gain in log likelihood when the sum of the squared residuals falls.</summary>
    private double Gain(double before, double after, double freedom) =>
        0.5 * freedom * Math.Log((before + _unexplainable) / (after + _unexplainable));
}
