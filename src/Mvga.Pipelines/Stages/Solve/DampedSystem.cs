using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>The damped solve, for bases that stand side by side and are dependent to rounding.</summary>
/// <remarks>
/// A Gram matrix would square a condition number near 1e14, so the rows get a Householder QR. One more row for each
/// member damps its coefficient at the level of rounding. That acts as a truncated SVD would, at a tenth of the cost:
/// of all the combinations that fit equally well, it takes one whose terms do not cancel.
/// </remarks>
internal sealed class DampedSystem
{
    /// <summary>The damping, relative to the size of each member.</summary>
    private const double Damping = 1e-15;

    /// <summary>A large gain stands far above the next, so a few steps of the power method find it.</summary>
    private const int PowerSteps = 5;

    private readonly int _rows;
    private readonly Block _probes;
    private readonly Workers _workers;
    private readonly HouseholderQr _qr;

    /// <param name="rows">The number of weighted rows.</param>
    /// <param name="write">Writes them into a block of zeros.</param>
    /// <param name="ordinaryRows">
    /// The first rows, which show the sizes of the members. The others may be far heavier.
    /// </param>
    /// <param name="probes">The members' values at a few points, a row for each.</param>
    /// <param name="workers">The threads to use, and the way to cancel.</param>
    public DampedSystem(int rows, Action<Block> write, int ordinaryRows, Block probes, Workers workers)
    {
        _rows = rows;
        _probes = probes;
        _workers = workers;
        Require.Memory((double)(rows + Size) * Size, "The matrix of these equations", "Ask for less accuracy.");
        var matrix = Block.Zeros(rows + Size, Size);
        write(matrix.RowRange(0, rows));
        for (int member = 0; member < Size; member++)
        {
            double inRows = matrix.Slice(0, ordinaryRows, member, 1).SafeNorm();
            double atProbes = probes.ColumnRange(member, 1).SafeNorm() / Math.Sqrt(probes.Rows);
            matrix[rows + member, member] = Damping * Math.Max(inRows, atProbes);
        }

        _qr = HouseholderQr.Factor(matrix, workers);
    }

    public int Size => _probes.Columns;

    /// <summary>
    /// The coefficients that fit each column of weighted data, on the heap. Rows that it lacks are zero.
    /// </summary>
    public Block Solve(Block data)
    {
        using Scratch.Scope scope = Scratch.Open();
        return _qr.Solve(Padded(data)).Keep();
    }

    /// <summary>The largest value at a probe of the function with some coefficients.</summary>
    public double Peak(Block coefficients)
    {
        using Scratch.Scope scope = Scratch.Open();
        return _probes.Times(coefficients, _workers).Largest();
    }

    /// <summary>The covariance of a run of the coefficients, with the later ones held.</summary>
    public Covariance CovarianceOf(int first, int count)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block factor = Triangular.Inverse(_qr.R.Slice(first, count, first, count), _workers).Keep();
        return new LeastSquaresCovariance(factor, Block.Zeros(count, 0));
    }

    /// <summary>
    /// The largest value of any function whose weighted residuals have length 1, and those residuals. By duality they
    /// say which errors in the data bring that function out.
    /// </summary>
    public (double Gain, double[] Residuals) WeakestMode()
    {
        using Scratch.Scope scope = Scratch.Open();
        Block transposed = _probes.Transposed();
        Block values = Dense.Probe(_probes.Rows);
        Block components = default;
        for (int step = 0; step < PowerSteps; step++)
        {
            components = Triangular.SolveTransposed(_qr.R, transposed.Times(values, _workers), _workers);
            components.Scale(1 / components.SafeNorm());
            values = _probes.Times(Triangular.Solve(_qr.R, components.Copy(), _workers), _workers);
        }

        Block residuals = Padded(components);
        _qr.Apply(residuals);
        return (values.Largest(), residuals.Column(0)[.._rows].ToArray());
    }

    private Block Padded(Block columns)
    {
        Block padded = Scratch.Take(_rows + Size, columns.Columns).Clear();
        RowScaling.Apply(padded.RowRange(0, columns.Rows), columns, 1, [], Into.Replace);
        return padded;
    }
}
