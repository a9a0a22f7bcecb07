using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Solve.Bounded;

/// <summary>The thin QR factorization of columns that come and go.</summary>
/// <param name="rows">The length of a column.</param>
/// <param name="capacity">The most columns that there will be at once.</param>
internal sealed class UpdatedQr(int rows, int capacity)
{
    private readonly Block _q = Block.Zeros(rows, capacity);
    private readonly Block _r = Block.Zeros(capacity, capacity);
    private int _count;

    public Block R => _r.Slice(0, _count, 0, _count);

    /// <summary>
    /// Leaves the part of a column that is orthogonal to Q, and gives the components that it took out.
    /// </summary>
    public Block ProjectOut(Block column) => column.ProjectOut(_q.ColumnRange(0, _count));

    /// <summary>Adds a last column, given both results of <see cref="ProjectOut"/>.</summary>
    public void Append(Block remainder, Block components)
    {
        double length = remainder.Norm();
        RowScaling.Apply(_q.ColumnRange(_count, 1), remainder, 1 / length, [], Into.Replace);
        components.Column(0).CopyTo(_r.ColumnRange(_count, 1).Clear().Column(0));
        _r[_count, _count] = length;
        _count++;
    }

    /// <summary>Removes a column, and makes R triangular again by Givens rotations.</summary>
    public void Remove(int position)
    {
        _count--;
        for (int column = position; column < _count; column++)
        {
            _r.Column(column + 1).CopyTo(_r.Column(column));
        }

        for (int k = position; k < _count; k++)
        {
            double length = double.Hypot(_r[k, k], _r[k + 1, k]);
            double cosine = _r[k, k] / length;
            double sine = _r[k + 1, k] / length;
            for (int column = k; column < _count; column++)
            {
                Rotate(ref _r[k, column], ref _r[k + 1, column], cosine, sine);
            }

            _r[k + 1, k] = 0;
            for (int row = 0; row < _q.Rows; row++)
            {
                Rotate(ref _q[row, k], ref _q[row, k + 1], cosine, sine);
            }
        }
    }

    private static void Rotate(ref double first, ref double second, double cosine, double sine)
    {
        double rotated = (cosine * first) + (sine * second);
        second = (cosine * second) - (sine * first);
        first = rotated;
    }
}
