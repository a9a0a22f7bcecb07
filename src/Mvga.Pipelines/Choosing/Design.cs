using Mvga.Numerics;

namespace Mvga.Choosing;

/// <summary>A linear model as plain numbers: a row for each weighted equation, and a column for each term.</summary>
/// <param name="Matrix">The terms on the rows, on the heap. The exact rows come first.</param>
/// <param name="Data">What each row should give.</param>
/// <param name="ExactRows">The number of rows that are constraints.</param>
/// <param name="Scatter">Further rows, on which every term is zero, so that they only tell of the noise.</param>
internal sealed record Design(Block Matrix, double[] Data, int ExactRows, Scatter Scatter)
{
    public int Rows => Matrix.Rows;

    /// <summary>The number of measurements that the design stands for.</summary>
    public long Measurements => Rows - ExactRows + Scatter.Count;

    /// <summary>Whether any row sees the first term, which is the constant. Slopes alone do not.</summary>
    public bool SeesConstant => Matrix.ColumnRange(0, 1).Largest() > 0;

    /// <summary>The design of some of the terms.</summary>
    public Design OfColumns(IReadOnlyList<int> columns)
    {
        var matrix = Block.Zeros(Rows, columns.Count);
        for (int i = 0; i < columns.Count; i++)
        {
            Matrix.Column(columns[i]).CopyTo(matrix.Column(i));
        }

        return this with
        {
            Matrix = matrix,
        };
    }

    /// <summary>The design of some of the rows, among which the exact ones must still come first.</summary>
    public Design OfRows(int[] rows)
    {
        var matrix = Block.Zeros(rows.Length, Matrix.Columns);
        for (int column = 0; column < Matrix.Columns; column++)
        {
            ReadOnlySpan<double> source = Matrix.Column(column);
            Span<double> target = matrix.Column(column);
            for (int i = 0; i < rows.Length; i++)
            {
                target[i] = source[rows[i]];
            }
        }

        double[] data = Array.ConvertAll(rows, row => Data[row]);
        return new Design(matrix, data, rows.Count(row => row < ExactRows), Scatter);
    }

    /// <summary>The data less the fit, on every row.</summary>
    public double[] Residuals(double[] coefficients)
    {
        double[] residuals = [.. Data];
        Dense.Multiply(Block.ColumnOf(residuals), Matrix, Block.ColumnOf(coefficients), Into.Subtract, Workers.Serial);
        return residuals;
    }
}

/// <summary>Residuals that no choice of coefficients changes, such as those of replicates about their mean.</summary>
/// <param name="Count">Their degrees of freedom.</param>
/// <param name="Norm">The root of the sum of their squares.</param>
internal readonly record struct Scatter(long Count, double Norm)
{
    public double Squares => Norm * Norm;
}
