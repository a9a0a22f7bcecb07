namespace Mvga.Benchmarks;

/// <summary>A random least-squares system for LAPACK, whose time depends on the shape alone.</summary>
/// <remarks>Its memory is all touched before it is timed.</remarks>
internal sealed class DenseSystem
{
    private readonly int _rows;
    private readonly int _columns;
    private readonly double[] _original;
    private readonly double[] _matrix;
    private readonly double[] _data;
    private readonly double[] _gram;
    private readonly double[] _reflectors;
    private readonly double[] _workspace;

    public DenseSystem(int rows, int columns)
    {
        _rows = rows;
        _columns = columns;
        _original = Workloads.RandomNumbers(rows * columns);
        _matrix = [.. _original];
        _data = _original[..rows];
        _gram = new double[columns * columns];
        _reflectors = new double[OpenBlas.QrBlock * columns];

        double[] wanted = [0];
        OpenBlas.LeastSquares(rows, columns, _matrix, _data, wanted);
        _workspace = new double[Math.Max((int)wanted[0], _reflectors.Length)];
    }

    /// <summary>The two QR routines overwrite the system.</summary>
    public void Restore()
    {
        _original.CopyTo(_matrix, 0);
        Array.Fill(_data, 1);
    }

    public void Dgels() => OpenBlas.LeastSquares(_rows, _columns, _matrix, _data, _workspace);

    public void Dgeqrt() => OpenBlas.Factor(_rows, _columns, _matrix, _reflectors, _workspace);

    public void NormalEquations() => OpenBlas.NormalEquations(_rows, _columns, _original, _gram);
}
