using MathNet.Numerics.Statistics;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve.Bounded;

namespace Mvga.Stages.Solve.Robust;

// How the parts of this folder work together:
//
// A ReducedProblem adds the fitted rows to a FeasibleSet: after a step z they have the residuals r − A z. The residuals
// r are measured afresh on the polynomial as it is evaluated, so each step also removes the last one's rounding.
// Reweighting repeats weighted least squares for Huber's loss and the bisquare. LinearLoss states the other two for
// InteriorPoint.

/// <summary>
/// The solve stage for any loss and bounds, on dense rows in the directions that exact rows leave free.
/// </summary>
internal sealed class ReducedProblem
{
    /// <summary>While bounds still join, the weights need not settle in every round.</summary>
    private const int StepsInRound = 2;
    private const int StepsToSettle = 2000;

    /// <summary>
    /// Each step has a ridge, so these make iterated Tikhonov regularization. It gives least squares to all digits in
    /// the directions that the data sees well, and keeps the fit small in those that it hardly sees.
    /// </summary>
    private const int StepsOfSquares = 4;

    private readonly Basis _basis;
    private readonly MemberValues _values;
    private readonly RightHandSide _data;

    /// <summary>Where each condition starts among the fitted rows, followed by their number.</summary>
    private readonly int[] _firstRows;
    private readonly double _leastDatum;
    private Block? _rows;

    /// <param name="basis">The basis of the fit.</param>
    /// <param name="values">Its members on the rows of the data.</param>
    /// <param name="problem">With its bounds.</param>
    /// <param name="options">The loss, threads, progress and cancellation.</param>
    public ReducedProblem(Basis basis, MemberValues values, Problem problem, FitOptions options)
    {
        _basis = basis;
        _values = values;
        _data = RightHandSide.Of(problem.WithoutBounds());
        _firstRows = FirstRowsOf(_data);
        _leastDatum = LeastDatumOf(_data);
        Options = options;
        Workers = options.Workers;
        Feasible = new FeasibleSet(Freedom.Of(basis), problem, _data.Scale, options);
    }

    /// <summary>Whether Aᵀ A = I, as it is unless the basis was built on more rows than those of the data.</summary>
    public required bool IsOrthonormal { get; init; }

    public FitOptions Options { get; }

    public Workers Workers { get; }

    public FeasibleSet Feasible { get; }

    /// <summary>The number of fitted rows.</summary>
    public int RowCount => _firstRows[^1];

    /// <summary>The number of free directions.</summary>
    public int Unknowns => Feasible.Root.Columns;

    /// <summary>A: the fitted rows in the free directions.</summary>
    public Block Rows => _rows ??= FittedRows();

    public static double MedianSize(double[] residuals) =>
        ArrayStatistics.MedianInplace(Array.ConvertAll(residuals, Math.Abs));

    /// <summary>The weighted residuals of the fitted rows.</summary>
    public double[] ResidualsOf(Block coefficients)
    {
        double[][] byCondition = Residuals.Of(_values, _data, coefficients, Workers, members: 0).Rows;
        double[] fitted = new double[RowCount];
        for (int index = 0; index < byCondition.Length; index++)
        {
            int count = _firstRows[index + 1] - _firstRows[index];
            byCondition[index].AsSpan(0, count).CopyTo(fitted.AsSpan(_firstRows[index]));
        }

        return fitted;
    }

    /// <summary>The residual that rounding leaves in a typical row. It is not 0 even where the fit is.</summary>
    public double RoundingOf(Block coefficients) =>
        RoundingLevel.OfFit * Math.Max(coefficients.SafeNorm() / Math.Sqrt(Math.Max(RowCount, 1)), _leastDatum);

    /// <summary>The least loss within the bounds.</summary>
    /// <param name="leastSquares">The coefficients without loss or bounds, or null if A is not orthonormal.</param>
    /// <param name="outliers">
    /// Rows that the start of a bisquare fit leaves out, since Huber's could follow them.
    /// </param>
    public LossFit Minimize(Block? leastSquares, RowIndex[] outliers)
    {
        Block start = leastSquares ?? Block.Zeros(_basis.Family.Size, 1, _basis.Family.IsExtended);
        if (leastSquares is null)
        {
            Feasible.Constraints.Restore(start);
        }

        // On orthonormal rows this is least squares. Otherwise it shows that the bounds can hold.
        var fit = new LossFit(Feasible.Minimize(start, _ => Feasible.Nearest(start)), HasConverged: true);
        if (RowCount == 0 || Feasible.Conflict is not null)
        {
            return fit;
        }

        if (!IsOrthonormal)
        {
            Block Regularized(Block _) =>
                Feasible.Nearest(Reweighting.Minimize(this, Loss.Squares, start, [], StepsOfSquares).Coefficients);
            fit = fit with { Coefficients = Feasible.Minimize(start, Regularized) };
        }

        if (Options.Loss == Loss.Bisquare)
        {
            fit = Improved(fit, Loss.Huber, Array.ConvertAll(outliers, PositionOf));
        }

        return Options.Loss == Loss.Squares ? fit : Improved(fit, Options.Loss, leftOut: []);
    }

    /// <summary>The solution that a fit is, with its residuals measured.</summary>
    public Solution SolutionAt(BoundedFit fit)
    {
        double size = Math.Max(_data.Norm(), fit.Coefficients.Norm());
        var residuals = Residuals.Of(_values, _data, fit.Coefficients, Workers, members: 0);
        Solution solution = new Refinement(_basis, fit.Constraints, fit.Coefficients, size).Conclude(_data, residuals);
        return solution with { Conditions = fit.WithViolations(solution.Conditions) };
    }

    private static int[] FirstRowsOf(RightHandSide data)
    {
        int[] firstRows = new int[data.Conditions.Count + 1];
        foreach ((int index, Condition condition) in data.Conditions.Index())
        {
            firstRows[index + 1] = firstRows[index] + (condition.IsExact ? 0 : condition.Nodes.Count);
        }

        return firstRows;
    }

    /// <summary>The least weighted datum but for zeros, in units of the scale.</summary>
    private static double LeastDatumOf(RightHandSide data)
    {
        double least = data.Scale;
        foreach (Condition condition in data.Conditions)
        {
            for (int node = 0; node < condition.DataArray.Length; node++)
            {
                double size = Math.Abs(condition.DataArray[node] * condition.Rows.Weight(node));
                least = size > 0 ? Math.Min(least, size) : least;
            }
        }

        return least / data.Scale;
    }

    /// <summary>The position of a row among the fitted ones.</summary>
    private int PositionOf(RowIndex row) => _firstRows[row.Condition] + row.Node;

    private LossFit Improved(LossFit fit, Loss loss, int[] leftOut)
    {
        bool isLinear = loss is Loss.Absolute or Loss.Largest;
        Block Round(Block last, int steps)
        {
            Block start = Feasible.Nearest(last);
            fit = isLinear
                ? LinearLoss.Minimize(this, loss, start)
                : Reweighting.Minimize(this, loss, start, leftOut, steps);
            return Feasible.Nearest(fit.Coefficients);
        }

        Block coefficients = isLinear
            ? fit.Coefficients
            : Feasible.Minimize(fit.Coefficients, last => Round(last, StepsInRound));
        coefficients = Feasible.Minimize(coefficients, last => Round(last, StepsToSettle));
        return fit with { Coefficients = coefficients };
    }

    private Block FittedRows()
    {
        // A linear program holds the rows twice more.
        const double Copies = 3;
        Require.Memory(
            Copies * RowCount * Unknowns,
            $"A fit with the loss {Options.Loss}",
            "Use fewer rows, a lower degree, or least squares."
        );
        var rows = Block.Zeros(RowCount, Unknowns);
        void WriteRows(int condition, int firstNode, Block members)
        {
            if (!_data.Conditions[condition].IsExact)
            {
                Block target = rows.RowRange(_firstRows[condition] + firstNode, members.Rows);
                Product.Apply(target, members, Feasible.Root, Into.Replace);
            }
        }

        _values.ForRows(Workers, WriteRows);
        return rows;
    }
}
