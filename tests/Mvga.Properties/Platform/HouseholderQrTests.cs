using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using static Mvga.Properties.Platform.Matrices;

namespace Mvga.Properties.Platform;

/// <summary>The factorization against the identities that define it, with products formed by plain loops.</summary>
public class HouseholderQrTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(9, 9)]
    [InlineData(200, 50)]
    [InlineData(97, 97)]
    [InlineData(801, 203)]
    [InlineData(20, 110)]
    public void Q_is_orthonormal_and_Q_R_is_the_matrix(int rows, int columns)
    {
        HouseholderQr qr = Factored(Uniform(rows, columns));
        Assert.Equal(Math.Min(rows, columns), qr.Rank);
    }

    [Fact]
    public void A_Vandermonde_matrix_that_is_singular_to_rounding_is_factored_as_accurately()
    {
        Assert.Equal(120, Factored(Matrix(300, 120, (i, j) => Math.Pow(i / 299.0, j))).Rank);
    }

    [Theory]
    [InlineData(-1000)]
    [InlineData(1000)]
    public void Entries_whose_squares_are_out_of_range_give_the_same_factor(int exponent)
    {
        Block matrix = Uniform(40, 20);
        Block scaled = Matrix(40, 20, (i, j) => Math.ScaleB(matrix[i, j], exponent));
        Block found = HouseholderQr.Factor(scaled, Workers.Serial).R;
        Block expected = HouseholderQr.Factor(matrix, Workers.Serial).R;
        Near(expected.Array, found.Array.Select(entry => Math.ScaleB(entry, -exponent)), Rounding);
    }

    [Fact]
    public void Zero_and_dependent_columns_are_left_out_and_the_rest_solve_the_problem()
    {
        using Scratch.Scope scope = Scratch.Open();
        Block matrix = Uniform(300, 130);
        matrix.ColumnRange(0, 1).Clear();
        matrix.ColumnRange(96, 1).Clear();
        for (int row = 0; row < matrix.Rows; row++)
        {
            matrix[row, 11] = matrix[row, 3] - matrix[row, 9];
        }

        HouseholderQr qr = Factored(matrix, tolerance: 1e-13);
        Assert.Equal([0, 11, 96], Enumerable.Range(0, 130).Except(qr.Kept));

        Block expected = Matrix(130, 3, (i, j) => qr.Kept.Contains(i) ? Math.Sin(i + j) : 0);
        Same(expected, qr.Solve(Times(matrix, expected)));
        Block keptIdentity = Matrix(130, 130, (i, j) => i == j && qr.Kept.Contains(i) ? 1 : 0);
        Same(keptIdentity, Times(qr.R, Triangular.Inverse(qr.R, Workers.Serial)));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void Q_undoes_its_transpose_and_substitution_undoes_R(int count)
    {
        using Scratch.Scope scope = Scratch.Open();
        HouseholderQr qr = HouseholderQr.Factor(Uniform(400, 101), Workers.Serial);
        Block data = Uniform(400, count, seed: 2);
        Block rotated = data.Keep();
        qr.ApplyTransposed(rotated);
        Same(Times(qr.ThinQ().Transposed(), data), rotated.RowRange(0, 101));
        qr.Apply(rotated);
        Same(data, rotated);

        Block unknowns = data.RowRange(0, 101);
        Same(unknowns, Triangular.Solve(qr.R, Times(qr.R, unknowns), Workers.Serial));
        Same(unknowns, Triangular.SolveTransposed(qr.R, Times(qr.R.Transposed(), unknowns), Workers.Serial));
    }

    [Fact]
    public void Threads_change_no_bit()
    {
        Block alone = HouseholderQr.Factor(Uniform(2500, 210), Workers.Serial).R;
        Block together = HouseholderQr.Factor(Uniform(2500, 210), new Workers(8, CancellationToken.None)).R;
        Assert.Equal(alone.Array, together.Array);
    }

    [Fact]
    public void It_can_be_cancelled()
    {
        var cancelled = new Workers(1, new CancellationToken(canceled: true));
        Assert.Throws<OperationCanceledException>(() => HouseholderQr.Factor(Uniform(200, 50), cancelled));
    }

    private static HouseholderQr Factored(Block matrix, double tolerance = 0)
    {
        using Scratch.Scope scope = Scratch.Open();
        HouseholderQr qr = HouseholderQr.Factor(matrix.Keep(), Workers.Serial, tolerance);
        Block q = qr.ThinQ();
        Assert.True(qr.R.IsUpper());
        Same(matrix, Times(q, qr.R));
        Same(Matrix(q.Columns, q.Columns, (i, j) => i == j && qr.Kept.Contains(i) ? 1 : 0), Times(q.Transposed(), q));
        return qr;
    }
}
