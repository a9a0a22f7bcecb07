using MathNet.Numerics.Statistics;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Solve.Bounded;

namespace Mvga.Stages.Solve.Robust;

// How the parts of this folder work together:
//
// A ReducedProblem turns every question into one about a correction z of the coefficients: the fitted rows have the
// residuals r − A z, the bounds read C z ≥ d, and the exact rows hold for any z. The residuals r and the shortfalls d
// are measured afresh on the polynomial as it is evaluated, so each correction also removes the last one's rounding.
// Since Aᵀ A = I, least squares within bounds is the shortest z, which LeastDistance finds. Reweighting repeats
// weighted least squares for Huber's loss and the bisquare. LinearLoss states the other two for InteriorPoint.

/// <summary>A problem as dense matrices, in the directions that its exact rows leave free.</summary>
internal sealed class ReducedProblem
{
    /// <summary>A bound that keeps less of its length in the free directions is decided by the exact rows.</summary>
    private const double Decided = 1e-12;

    private readonly MemberValues _values;
    private readonly RightHandSide _data;

    /// <summary>The coefficients of the members in each free direction.</summary>
    private readonly Block _root;

    /// <summary>Where each condition starts among the fitted rows, followed by their number.</summary>
    private readonly int[] _firstRows;

    private readonly double _leastDatum;
    private Block? _rows;

    /// <param name="basis">The basis of the fit.</param>
    /// <param name="values">Its members on the rows of the data.</param>
    /// <param name="data">The conditions without the bounds.</param>
    /// <param name="bounds">The bounds, on the same basis.</param>
    /// <param name="options">For threads, progress and cancellation.</param>
    public ReducedProblem(Basis basis, MemberValues values, RightHandSide data, Bounds bounds, FitOptions options)
    {
        Basis = basis;
        _values = values;
        _data = data;
        Options = options;
        Workers = options.Workers;
        Bounds = bounds;
        Constraints = new Constraints(basis, data, Workers);
        _root = FreeDirections();
        _firstRows = FirstRowsOf(data);
        _leastDatum = LeastDatumOf(data);

        using Scratch.Scope scope = Scratch.Open();
        BoundRows = bounds.Times(_root, Workers);
        Block squares = BoundRows.RowSquares();
        for (int row = 0; row < BoundRows.Rows; row++)
        {
            if (squares[row, 0] <= Decided * Decided)
            {
                BoundRows.RowRange(row, 1).Clear();
            }
        }
    }

    public Basis Basis { get; }

    public FitOptions Options { get; }

    public Workers Workers { get; }

    public Bounds Bounds { get; }

    public Constraints Constraints { get; }

    /// <summary>The number of fitted rows.</summary>
    public int RowCount => _firstRows[^1];

    /// <summary>The number of free directions.</summary>
    public int Unknowns => _root.Columns;

    /// <summary>A: the fitted rows in the free directions.</summary>
    public Block Rows => _rows ??= FittedRows();

    /// <summary>C: the scaled bounds in the free directions.</summary>
    public Block BoundRows { get; }

    /// <summary>Whether the last search for a point within the bounds gave up.</summary>
    public bool HasGivenUp { get; private set; }

    public static double MedianSize(double[] residuals) =>
        ArrayStatistics.MedianInplace(Array.ConvertAll(residuals, Math.Abs));

    /// <summary>The position of a row among the fitted ones.</summary>
    public int PositionOf(RowIndex row) => _firstRows[row.Condition] + row.Node;

    /// <summary>The weighted residuals of the fitted rows.</summary>
    public double[] ResidualsOf(Block coefficients)
    {
        double[][] byCondition = Residuals.OfEachRow(_values, _data, coefficients, Workers, members: 0).Rows!;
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

    /// <summary>The coefficients after a correction, with the exact rows enforced anew.</summary>
    public Block Corrected(Block coefficients, Block correction)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block corrected = coefficients.Keep();
        RowScaling.Apply(corrected, _root.Times(correction, Workers), 1, [], Into.Add);
        Constraints.Restore(corrected);
        return corrected;
    }

    /// <summary>The nearest coefficients that meet the bounds. It throws, naming them, if there are none.</summary>
    public Block WithinBounds(Block coefficients)
    {
        // The second projection removes the rounding of the first.
        for (int pass = 0; pass < 2 && !Bounds.AreMetBy(coefficients); pass++)
        {
            coefficients = Corrected(coefficients, Shortest(BoundRows, Bounds.Shortfalls(coefficients), coefficients));
        }

        return coefficients;
    }

    /// <summary>The shortest vector that meets the bounds in other coordinates. It throws if there is none.</summary>
    public Block Shortest(Block boundRows, double[] shortfalls, Block coefficients)
    {
        var search = new LeastDistance(boundRows, shortfalls, Bounds.Tolerances(coefficients), Options.Cancellation);
        if (search.Contradiction is { } proof)
        {
            throw Bounds.Contradiction(proof, Constraints);
        }

        HasGivenUp = !search.IsFinished;
        return search.Point;
    }

    /// <summary>The solution that these coefficients are, with its residuals measured.</summary>
    public Solution SolutionAt(Block coefficients)
    {
        var residuals = Residuals.Of(_values, _data, coefficients, Workers, members: 0);
        var refined = new Refinement(coefficients, Math.Max(_data.Norm(), coefficients.Norm()), 0, 0);
        var solution = Solution.Judged(Basis, Constraints, refined, _data.Scale, ConditionSums.Of(_data, residuals));
        return solution with { Conditions = Bounds.AddViolations(solution.Conditions, coefficients) };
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

    /// <summary>
    /// T times orthonormal columns that are orthogonal to the fixed directions and the silent members.
    /// </summary>
    private Block FreeDirections()
    {
        using Scratch.Scope scope = Scratch.Open();
        int size = Basis.Family.Size;
        Block fixedDirections = Constraints.Directions;
        int[] silent = [.. Enumerable.Range(0, size).Where(member => Basis.IsSilent[member])];
        Block taken = Scratch.Take(size, silent.Length + fixedDirections.Columns).Clear();
        for (int i = 0; i < silent.Length; i++)
        {
            taken[silent[i], i] = 1;
        }

        RowScaling.Apply(
            taken.ColumnRange(silent.Length, fixedDirections.Columns),
            fixedDirections,
            1,
            [],
            Into.Replace
        );
        var qr = HouseholderQr.Factor(taken, Workers);
        Block free = Dense.Identity(size).ColumnRange(qr.Rank, size - qr.Rank);
        qr.Apply(free);
        return Basis.Factor.Times(free, Workers).Keep();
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
                Product.Apply(target, members, _root, Into.Replace);
            }
        }

        _values.ForRows(Workers, WriteRows);
        return rows;
    }
}
