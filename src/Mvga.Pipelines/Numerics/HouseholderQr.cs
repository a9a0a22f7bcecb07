using Mvga.Numerics.Kernels;

namespace Mvga.Numerics;

/// <summary>The factorization A = Q R by Householder reflections, in the columns' own order.</summary>
/// <remarks>
/// Panels of columns are halved recursively (Elmroth and Gustavson), so that nearly all of the work is matrix products.
/// A column that depends on those before it is left out: it gets no reflection, a zero row in R and a zero column in
/// the thin Q. Nothing is pivoted, so R may be ill-conditioned although no column was left out.
/// </remarks>
internal sealed class HouseholderQr
{
    /// <summary>A panel this narrow has too few columns to fill the vectors of a product.</summary>
    private const int NarrowPanel = 8;

    private readonly Block _vectors;
    private readonly double[] _negligibleLengths;
    private readonly Workers _workers;
    private readonly List<int> _kept = [];
    private readonly List<BlockReflector> _panels = [];

    private HouseholderQr(Block matrix, double tolerance, Workers workers)
    {
        _vectors = matrix;
        _workers = workers;
        R = Block.Zeros(matrix.Columns, matrix.Columns);
        _negligibleLengths = new double[matrix.Columns];
        for (int column = 0; column < matrix.Columns && tolerance > 0; column++)
        {
            _negligibleLengths[column] = tolerance * Reflection.LengthOf(matrix.ColumnRange(column, 1));
        }
    }

    /// <summary>The square, upper triangular factor, on the heap. Its diagonal may have either sign.</summary>
    public Block R { get; }

    /// <summary>The columns that were not left out, in order.</summary>
    public IReadOnlyList<int> Kept => _kept;

    public int Rank => _kept.Count;

    /// <summary>Factors a matrix in place, in double precision.</summary>
    /// <param name="matrix">A. It is overwritten by the reflections, and must live as long as Q is used.</param>
    /// <param name="workers">The threads for this and every later product.</param>
    /// <param name="tolerance">
    /// A column is left out if at most this share of its length lies outside the span of those before it.
    /// </param>
    public static HouseholderQr Factor(Block matrix, Workers workers, double tolerance = 0)
    {
        using Scratch.Scope scope = Scratch.Open();
        var qr = new HouseholderQr(matrix.High, tolerance, workers);
        for (int first = 0; first < matrix.Columns; first += Tuning.Panel)
        {
            int width = Math.Min(Tuning.Panel, matrix.Columns - first);
            int next = first + width;
            BlockReflector panel = qr.FactorPanel(first, Block.Zeros(width, width));
            panel.ApplyTransposed(qr._vectors.ColumnRange(next, matrix.Columns - next), workers);
            qr._panels.Add(panel);
        }

        return qr;
    }

    /// <summary>
    /// How many rows of a tall matrix to factor at once, so that the triangle on top is a small part.
    /// </summary>
    public static int RowsAtOnce(int columns) => Math.Max(2048, 8 * columns);

    /// <summary>The R of some rows and of an earlier R, which may have no rows, on the heap.</summary>
    public static Block Extend(Block triangle, int rows, Action<Block> writeRows, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block stacked = Scratch.Take(triangle.Rows + rows, triangle.Columns);
        RowScaling.Apply(stacked.RowRange(0, triangle.Rows), triangle, 1, [], Into.Replace);
        writeRows(stacked.RowRange(triangle.Rows, rows));
        return Factor(stacked, workers).R;
    }

    /// <summary>
    /// Multiplies in place by the transpose of the square Q. The first <see cref="Rank"/> rows then lie along the kept
    /// columns, and the others hold the residual.
    /// </summary>
    public void ApplyTransposed(Block columns)
    {
        foreach (BlockReflector panel in _panels)
        {
            panel.ApplyTransposed(columns.High, _workers);
        }
    }

    /// <summary>Multiplies in place by the square Q.</summary>
    public void Apply(Block columns)
    {
        for (int panel = _panels.Count - 1; panel >= 0; panel--)
        {
            _panels[panel].Apply(columns.High, _workers);
        }
    }

    /// <summary>The Q that has the shape of A, in scratch memory.</summary>
    public Block ThinQ()
    {
        Block q = Scratch.Take(_vectors.Rows, _vectors.Columns).Clear();
        for (int row = 0; row < Rank; row++)
        {
            q[row, _kept[row]] = 1;
        }

        // The columns before a panel are still zero in every row that it changes.
        for (int panel = _panels.Count - 1; panel >= 0; panel--)
        {
            int first = panel * Tuning.Panel;
            _panels[panel].Apply(q.ColumnRange(first, q.Columns - first), _workers);
        }

        return q;
    }

    /// <summary>The transpose of the thin Q times the data, in scratch memory. The data is not changed.</summary>
    public Block Project(Block data)
    {
        Block components = Scratch.Take(R.Rows, data.Columns).Clear();
        using Scratch.Scope scope = Scratch.Open();
        Block rotated = data.Copy();
        ApplyTransposed(rotated);
        for (int column = 0; column < data.Columns; column++)
        {
            for (int row = 0; row < Rank; row++)
            {
                components[_kept[row], column] = rotated[row, column];
            }
        }

        return components;
    }

    /// <summary>The X that minimizes ‖A X − data‖ and is zero for the columns left out, in scratch memory.</summary>
    public Block Solve(Block data) => Triangular.Solve(R, Project(data), _workers);

    /// <summary>Factors as many columns as the coupling matrix has, and fills that in.</summary>
    private BlockReflector FactorPanel(int first, Block coupling)
    {
        int width = coupling.Columns;
        var panel = new BlockReflector(_vectors.ColumnRange(first, width), coupling, FirstRow: Rank);
        if (width <= NarrowPanel)
        {
            for (int column = 0; column < width; column++)
            {
                FactorColumn(panel, first, column);
            }

            return panel;
        }

        int half = Tuning.Padded(width / 2);
        int rest = width - half;
        BlockReflector left = FactorPanel(first, coupling.Slice(0, half, 0, half));
        left.ApplyTransposed(_vectors.ColumnRange(first + half, rest), _workers);
        BlockReflector right = FactorPanel(first + half, coupling.Slice(half, rest, half, rest));
        BlockReflector.Couple(coupling.Slice(0, half, half, rest), left, right, _workers);
        return panel;
    }

    /// <summary>Moves one column of a narrow panel to R, and puts its reflection in its place.</summary>
    private void FactorColumn(BlockReflector panel, int first, int columnInPanel)
    {
        int column = first + columnInPanel;
        int pivotRow = Rank;
        for (int row = 0; row < pivotRow; row++)
        {
            R[_kept[row], column] = _vectors[row, column];
            _vectors[row, column] = 0;
        }

        Block remainder = _vectors.Slice(pivotRow, _vectors.Rows - pivotRow, column, 1);
        double length = Reflection.LengthOf(remainder);
        if (length <= _negligibleLengths[column])
        {
            remainder.Clear();
            return;
        }

        Reflection reflection = Reflection.Onto(remainder, length);
        R[column, column] = reflection.Image;
        panel.Append(columnInPanel, pivotRow, reflection.Weight);
        _kept.Add(column);
    }
}
