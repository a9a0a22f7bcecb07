using Mvga.Numerics;

namespace Mvga.Properties.Platform;

/// <summary>Matrices and products made by plain loops, against which the blocked routines are held.</summary>
internal static class Matrices
{
    public const double Rounding = 2e-14;

    public static void Same(Block expected, Block found) => Near(expected.Keep().Array, found.Keep().Array, Rounding);

    public static Block Uniform(int rows, int columns, int seed = 1)
    {
        var random = new Random(seed);
        return Matrix(rows, columns, (_, _) => random.NextDouble() - 0.5);
    }

    public static Block Times(Block left, Block right) =>
        Matrix(left.Rows, right.Columns, (i, j) =>
            Enumerable.Range(0, left.Columns).Sum(k => left[i, k] * right[k, j])
        );

    public static Block Matrix(int rows, int columns, Func<int, int, double> entry)
    {
        Block matrix = Block.Zeros(rows, columns);
        for (int column = 0; column < columns; column++)
        {
            for (int row = 0; row < rows; row++)
            {
                matrix[row, column] = entry(row, column);
            }
        }

        return matrix;
    }
}
