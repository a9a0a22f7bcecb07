using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Pdes.Enrichment;

/// <summary>The orthogonalize and solve stages for joined families, which are dependent to rounding.</summary>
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

    private readonly Workers _workers;
    private readonly int[] _firstRows;
    private readonly Block _atProbes;
    private readonly HouseholderQr _qr;

    public DampedSystem(Discretization rows, Workers workers)
    {
        Rows = rows;
        _workers = workers;
        int size = rows.Family.Size;
        _firstRows = new int[rows.Conditions.Length + 1];
        for (int i = 0; i < rows.Conditions.Length; i++)
        {
            _firstRows[i + 1] = _firstRows[i] + rows.Conditions[i].Nodes.Count;
        }

        _atProbes = Block.Zeros(rows.Probes.Count, size);
        Members.Write(_atProbes, rows.Family, Members.ValuesAt(rows.Probes), workers);
        Require.Memory((double)RowCount * size, "The matrix of this PDE", "Ask for less accuracy.");
        var matrix = Block.Zeros(RowCount, size);
        for (int i = 0; i < rows.Conditions.Length; i++)
        {
            Members.Write(RowsOf(matrix, i), rows.Family, rows.Conditions[i].Rows, workers);
        }

        AddGaugeAndDamping(matrix);
        _qr = HouseholderQr.Factor(matrix, workers);
    }

    public Discretization Rows { get; }

    /// <summary>The rows of the conditions, one that may fix a floating constant, and one for each member.</summary>
    public int RowCount => _firstRows[^1] + 1 + Rows.Family.Size;

    /// <summary>The coefficients that fit the data of the conditions, on the heap.</summary>
    public Block Solve()
    {
        var data = Block.Zeros(RowCount, 1);
        foreach ((int index, Condition condition) in Rows.Conditions.Index())
        {
            RowScaling.Apply(
                RowsOf(data, index),
                Block.ColumnOf(condition.DataArray),
                1,
                condition.Rows.Weights,
                Into.Replace
            );
        }

        using Scratch.Scope scope = Scratch.Open();
        return Solve(data).Keep();
    }

    /// <summary>The coefficients that fit each column of weighted data, in scratch memory.</summary>
    public Block Solve(Block data) => _qr.Solve(data);

    /// <summary>The T that makes the rows orthonormal, on the heap.</summary>
    public Block Factor()
    {
        using Scratch.Scope scope = Scratch.Open();
        return Triangular.Inverse(_qr.R, _workers).Keep();
    }

    /// <summary>The largest standard error at a probe, if the weighted data has errors of size 1.</summary>
    public double LargestDeviation(Block factor)
    {
        using Scratch.Scope scope = Scratch.Open();
        return Math.Sqrt(_atProbes.TimesUpper(factor, _workers).RowSquares().Largest());
    }

    /// <summary>Finds the function that is largest beside its weighted residuals, by the power method.</summary>
    public Amplification Amplification()
    {
        using Scratch.Scope scope = Scratch.Open();
        Block transposed = _atProbes.Transposed();
        Block values = Dense.Probe(_atProbes.Rows);
        Block components = default;
        for (int step = 0; step < PowerSteps; step++)
        {
            components = Triangular.SolveTransposed(_qr.R, transposed.Times(values, _workers), _workers);
            components.Scale(1 / components.SafeNorm());
            values = _atProbes.Times(Triangular.Solve(_qr.R, components.Copy(), _workers), _workers);
        }

        // The weighted residuals of that function have length 1. By duality, they say what excites it.
        Block residuals = Scratch.Take(RowCount, 1).Clear();
        components.Column(0).CopyTo(residuals.Column(0));
        _qr.Apply(residuals);
        double gain = values.Largest();
        return new Amplification(
            gain,
            [
                .. Enumerable
                    .Range(0, Rows.Conditions.Length)
                    .Select(i => gain * Excitation(RowsOf(residuals, i), Rows.Conditions[i].Rows)),
            ]
        );
    }

    /// <summary>
    /// The largest product of weighted residuals with data that is as large as the operator, on the domain's scale.
    /// </summary>
    private double Excitation(Block residuals, RowBlock rows)
    {
        double sum = 0;
        for (int node = 0; node < rows.Count; node++)
        {
            double size = OperatorSize.Of(rows.Terms, node, Rows.Space.Features.Lengths);
            sum += Math.Abs(residuals[node, 0]) * rows.Weight(node) * size;
        }

        return sum;
    }

    private Block RowsOf(Block block, int condition) =>
        block.RowRange(_firstRows[condition], _firstRows[condition + 1] - _firstRows[condition]);

    private void AddGaugeAndDamping(Block matrix)
    {
        int gauge = _firstRows[^1];
        bool floats = Rows.Floats;
        int ordinary = Rows.Conditions.Length - Rows.Space.Features.Statement.Further.Length;
        for (int member = 0; member < matrix.Columns; member++)
        {
            Block values = _atProbes.ColumnRange(member, 1);
            for (int probe = 0; probe < values.Rows && floats; probe++)
            {
                matrix[gauge, member] += values[probe, 0] / values.Rows;
            }

            double inRows = matrix.Slice(0, _firstRows[ordinary], member, 1).SafeNorm();
            double size = Math.Max(inRows, values.SafeNorm() / Math.Sqrt(values.Rows));
            matrix[gauge + 1 + member, member] = Damping * size;
        }
    }
}
