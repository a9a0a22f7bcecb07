using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve;

/// <summary>Linear equations E y = e on the coefficients y of an orthonormal basis. The least change that meets them is also the least harm to the fit.</summary>
internal sealed class Projection
{
    private const double Dependent = 1e-11;
    private const double Rounding = 1e-12;

    private readonly Block _rows;
    private readonly double[] _norms;
    private readonly List<int> _pivots = [];
    private readonly Block _triangle;

    /// <summary>Factors Eᵀ by Gram–Schmidt with pivoting, after scaling every equation to length 1.</summary>
    public Projection(Block rows)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block left = rows.Transposed(),
            directions = Scratch.Take(left.Rows, Math.Min(left.Rows, left.Columns));
        _norms =
        [
            .. Enumerable
                .Range(0, rows.Rows)
                .Select(row => left.ColumnRange(row, 1).SafeNorm() is var norm and > 0 ? norm : 1),
        ];
        _rows = Block.Zeros(rows.Rows, rows.Columns);
        RowScaling.Apply(_rows, rows, 1, Array.ConvertAll(_norms, norm => 1 / norm), Into.Replace);
        Transposition.Apply(left, _rows);
        while (_pivots.Count < directions.Columns)
        {
            using Scratch.Scope inner = Scratch.Open();
            (int pivot, double length) = Enumerable
                .Range(0, left.Columns)
                .Select(row => (row, left.ColumnRange(row, 1).Norm()))
                .MaxBy(entry => entry.Item2);
            if (length <= Dependent)
            {
                break;
            }

            Block direction = directions.ColumnRange(_pivots.Count, 1);
            RowScaling.Apply(direction, left.ColumnRange(pivot, 1), 1, [], Into.Replace);
            RemoveFrom(direction, directions.ColumnRange(0, _pivots.Count));
            RemoveFrom(left, direction.Scale(1 / direction.Norm()));
            _pivots.Add(pivot);
        }

        Directions = directions.ColumnRange(0, _pivots.Count).Keep();
        _triangle = _rows.Times(Directions, Workers.Serial).Keep();
    }

    /// <summary>Orthonormal columns that span the directions of y which the equations fix.</summary>
    public Block Directions { get; }

    /// <summary>Adds to y the least that makes the independent equations hold.</summary>
    public void Enforce(Block y, ReadOnlySpan<double> wanted)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block reached = _rows.Times(y, Workers.Serial),
            along = Scratch.Take(_pivots.Count, 1);
        for (int k = 0; k < _pivots.Count; k++)
        {
            int row = _pivots[k];
            double missing = (wanted[row] / _norms[row]) - reached[row, 0];
            for (int j = 0; j < k; j++)
            {
                missing -= _triangle[row, j] * along[j, 0];
            }

            along[k, 0] = missing / _triangle[row, k];
        }

        Product.Apply(y, Directions, along, Into.Add);
    }

    /// <summary>The first equation that is missed by more than rounding, followed by those that rule it out; empty if all hold.</summary>
    /// <param name="residuals">Of each equation, after <see cref="Enforce"/>.</param>
    /// <param name="size">The norm of y.</param>
    public int[] Conflict(ReadOnlySpan<double> residuals, double size)
    {
        for (int row = 0; row < _norms.Length; row++)
        {
            double missed = Math.Abs(residuals[row]) / _norms[row];
            if (
                missed > Rounding * size
                && !_pivots.Contains(row)
                && InPivots(row) is var shares
                && missed > Rounding * size * (1 + shares.Sum(Math.Abs))
            )
            {
                return [row, .. _pivots.Where((_, k) => Math.Abs(shares[k]) > 1e-8)];
            }
        }

        return [];
    }

    private static void RemoveFrom(Block columns, Block directions) =>
        Product.Apply(columns, directions, directions.Transposed().Times(columns, Workers.Serial), Into.Subtract);

    /// <summary>A dependent equation as a combination of the independent ones.</summary>
    private double[] InPivots(int row)
    {
        double[] shares = new double[_pivots.Count];
        for (int k = shares.Length - 1; k >= 0; k--)
        {
            double left = _triangle[row, k];
            for (int j = k + 1; j < shares.Length; j++)
            {
                left -= shares[j] * _triangle[_pivots[j], k];
            }

            shares[k] = left / _triangle[_pivots[k], k];
        }

        return shares;
    }
}
