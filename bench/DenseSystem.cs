namespace Mvga.Benchmarks;

/// <summary>A random least-squares system for dgels, whose time depends on the shape alone. Its memory is all touched before it is timed.</summary>
internal sealed class DenseSystem
{
    private readonly int _rows;
    private readonly int _columns;
    private readonly double[] _original;
    private readonly double[] _matrix;
    private readonly double[] _data;
    private readonly double[] _workspace = [0];

    public DenseSystem(int rows, int columns)
    {
        (_rows, _columns, _original) = (rows, columns, Workloads.RandomNumbers(rows * columns));
        (_matrix, _data) = ([.. _original], _original[..rows]);
        Solve();
        _workspace = new double[(int)_workspace[0]];
    }

    public void Restore()
    {
        _original.CopyTo(_matrix, 0);
        Array.Fill(_data, 1);
    }

    public void Solve() => OpenBlas.LeastSquares(_rows, _columns, _matrix, _data, _workspace);
}
