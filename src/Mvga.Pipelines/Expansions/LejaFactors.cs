namespace Mvga.Expansions;

/// <summary>
/// The LU factors of the Chebyshev polynomials at their zeros. Partial pivoting puts the nodes in Leja's order, in
/// which every first few of them interpolate well. L takes Newton's coefficients to values, and U takes Chebyshev's to
/// Newton's.
/// </summary>
internal sealed class LejaFactors
{
    private readonly double[][] _rows;

    public LejaFactors(int degree, Cell cell, int axis)
    {
        double Zero(int index) => double.SinPi(((2.0 * index) - degree) / (2 * (degree + 1)));

        // The matrix is that of the nodes as they were rounded, which matters in a cell far from the origin.
        Nodes = [.. Enumerable.Range(0, degree + 1).Select(Zero).OrderBy(Math.Abs).Select(t => cell.At(axis, t))];
        _rows = Array.ConvertAll(Nodes, x => Chebyshev.Values(cell.Local(axis, x), degree));
        for (int column = 0; column <= degree; column++)
        {
            Pivot(column);
            Eliminate(column);
        }
    }

    /// <summary>The coordinates of the nodes, from the middle of the cell on.</summary>
    public double[] Nodes { get; }

    public void SolveLower(Span<double> run)
    {
        for (int i = 1; i < run.Length; i++)
        {
            double[] row = _rows[i];
            double rest = run[i];
            for (int k = 0; k < i; k++)
            {
                rest -= row[k] * run[k];
            }

            run[i] = rest;
        }
    }

    public void SolveUpper(Span<double> run)
    {
        for (int i = run.Length - 1; i >= 0; i--)
        {
            double[] row = _rows[i];
            double rest = run[i];
            for (int k = i + 1; k < run.Length; k++)
            {
                rest -= row[k] * run[k];
            }

            // Nodes that were rounded to one double leave a pivot of 0, and a term that nothing determines.
            run[i] = row[i] == 0 ? 0 : rest / row[i];
        }
    }

    private void Pivot(int column)
    {
        int largest = column;
        for (int i = column + 1; i < _rows.Length; i++)
        {
            if (Math.Abs(_rows[i][column]) > Math.Abs(_rows[largest][column]))
            {
                largest = i;
            }
        }

        (_rows[column], _rows[largest]) = (_rows[largest], _rows[column]);
        (Nodes[column], Nodes[largest]) = (Nodes[largest], Nodes[column]);
    }

    private void Eliminate(int column)
    {
        double[] pivot = _rows[column];
        for (int i = column + 1; i < _rows.Length && pivot[column] != 0; i++)
        {
            double[] row = _rows[i];
            double factor = row[column] / pivot[column];
            row[column] = factor;
            for (int k = column + 1; k < row.Length; k++)
            {
                row[k] -= factor * pivot[k];
            }
        }
    }
}
