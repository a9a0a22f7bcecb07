using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using static Mvga.Properties.Platform.Matrices;

namespace Mvga.Properties.Platform;

public class SymmetricTests
{
    [Theory]
    [InlineData(1, 1, 3, 0)]
    [InlineData(29, 29, 7, 0)]
    [InlineData(50, 300, 200, 250)]
    [InlineData(211, 205, 401, 0)]
    [InlineData(130, 100, 600, -30)]
    public void A_triangle_of_a_product_has_the_bits_of_the_whole(int rows, int columns, int depth, int above)
    {
        Block left = Uniform(rows, depth);
        Block right = Uniform(depth, columns, seed: 2);
        Block whole = Uniform(rows, columns, seed: 3);
        Block triangle = whole.Keep();
        Product.Apply(whole, left, right, Into.Add);
        Dense.AddLower(triangle, left, right, above);

        Block Wanted(Block block) => Matrix(rows, columns, (i, j) => j <= i + above ? block[i, j] : 0);
        Assert.Equal(Wanted(whole).Array, Wanted(triangle).Array);
    }

    [Theory]
    [InlineData(5)]
    [InlineData(37)]
    [InlineData(110)]
    public void The_inverse_Cholesky_factor_needs_only_the_lower_triangle(int size)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block columns = Uniform(2 * size, size);
        Block gram = Times(columns.Transposed(), columns);
        Block lower = Matrix(size, size, (i, j) => j <= i ? gram[i, j] : double.NaN);
        Block orthonormal = Times(columns, InverseCholesky.Of(lower, new Workers(2, CancellationToken.None)));
        Same(Dense.Identity(size), Times(orthonormal.Transposed(), orthonormal));
    }
}
