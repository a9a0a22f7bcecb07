namespace Mvga.Properties.Values;

public class SpaceTests
{
    [Fact]
    public void A_multi_index_gives_its_exponents_and_their_sum()
    {
        var index = MultiIndex.Of(2, 0, 3);
        Assert.Equal((3, 5, 2, 3), (index.Dimension, index.Order, index[0], index[2]));
        Assert.Equal([2, 0, 3], index.ToArray());
        Assert.Equal("(2, 0, 3)", index.ToString());
        Assert.Equal(12, index.Factorial);
        Assert.Equal(int.MaxValue, MultiIndex.Of(int.MaxValue, 0).Order);
        Assert.NotEqual(MultiIndex.Of(1, 2).GetHashCode(), MultiIndex.Of(2, 1).GetHashCode());
        ComparedByContent(() => MultiIndex.Of(1, 2), () => MultiIndex.Of(2, 1), () => MultiIndex.Of(1, 2, 0));
    }

    [Fact]
    public void Bad_exponents_are_refused()
    {
        Refused(() => MultiIndex.Of(-2, 1), "axis 0 is -2");
        Refused(() => MultiIndex.Of(int.MaxValue, 1), "2147483648");
        Refused(() => MultiIndex.Of(), "dimension is 0");
        Refused(() => MultiIndex.Of(1, 2)[2], "Axis 2", "0 to 1");
        Refused(() => MultiIndex.Of(1, 2)[-1], "Axis -1");
    }

    [Theory]
    [InlineData(1, 0, 1)]
    [InlineData(2, 30, 496)]
    [InlineData(3, 13, 560)]
    [InlineData(6, 6, 924)]
    [InlineData(1, 19_999, 20_000)]
    [InlineData(256, 1, 257)]
    public void A_total_degree_space_has_the_binomial_size(int dimension, int degree, int size)
    {
        var space = PolynomialSpace.TotalDegree(dimension, degree);
        Assert.Equal(
            (dimension, degree, degree, size, true),
            (space.Dimension, space.Degree, space.DegreeOf(dimension - 1), space.Size, space.IsTotalDegree)
        );
    }

    [Fact]
    public void A_per_axis_space_is_a_tensor_product()
    {
        var space = PolynomialSpace.MaxDegree(3, 0, 1);
        Assert.Equal(
            (3, 4, 8, false, 1),
            (space.Dimension, space.Degree, space.Size, space.IsTotalDegree, space.DegreeOf(2))
        );
        Assert.True(space.Contains(MultiIndex.Of(3, 0, 1)));
        Assert.False(space.Contains(MultiIndex.Of(0, 0, 2)));
        Assert.Equal(20_000, PolynomialSpace.MaxDegree(99, 199).Size);
    }

    [Fact]
    public void Spaces_print_and_compare_by_their_degrees()
    {
        Assert.Equal("total degree 22 in 2-D", PolynomialSpace.TotalDegree(2, 22).ToString());
        Assert.Equal("degrees (3, 1) by axis", PolynomialSpace.MaxDegree(3, 1).ToString());
        Assert.Equal("no space", default(PolynomialSpace).ToString());
        Assert.Equal("6 monomials of total degree 2 in 2-D", PolynomialSpace.TotalDegree(2, 2).Enumerate().ToString());
        ComparedByContent(
            () => PolynomialSpace.TotalDegree(2, 2),
            () => PolynomialSpace.MaxDegree(2, 2),
            () => PolynomialSpace.TotalDegree(2, 3)
        );
        ComparedByContent(
            () => PolynomialSpace.TotalDegree(2, 2).Enumerate(),
            () => PolynomialSpace.MaxDegree(2, 2).Enumerate()
        );
    }

    [Fact]
    public void Spaces_past_a_limit_are_refused_with_the_value_and_the_limit()
    {
        Refused(() => PolynomialSpace.TotalDegree(12, 900), "Degree 900 in 12 dimensions needs about 6e26", "20,000");
        Refused(() => PolynomialSpace.TotalDegree(1, 20_000), "in 1 dimension needs 20,001");
        Refused(() => PolynomialSpace.TotalDegree(2, int.MaxValue), "2147483647");
        Refused(() => PolynomialSpace.TotalDegree(256, int.MaxValue), "more than 1e308");
        Refused(() => PolynomialSpace.TotalDegree(2, -1), "degree is -1");
        Refused(() => PolynomialSpace.TotalDegree(257, 1), "257", "256");
        Refused(() => PolynomialSpace.TotalDegree(0, 1), "dimension is 0");
        Refused(() => PolynomialSpace.MaxDegree(), "dimension is 0");
        Refused(() => PolynomialSpace.MaxDegree(1, -3), "axis 1 is -3");
        Refused(() => PolynomialSpace.MaxDegree(int.MaxValue, 200), "(2147483647, 200)", "20,000");
        Refused(() => PolynomialSpace.MaxDegree(1, 1).DegreeOf(2), "Axis 2");
        Refused(() => PolynomialSpace.MaxDegree(1, 1).Contains(MultiIndex.Of(1)), "dimension 1", "dimension 2");
    }

    [Fact]
    public void Monomials_come_in_the_documented_order()
    {
        Assert.Equal(
            "(0, 0) (1, 0) (0, 1) (2, 0) (1, 1) (0, 2)",
            string.Join(' ', PolynomialSpace.TotalDegree(2, 2).Enumerate())
        );
        Assert.Equal(
            "(0, 0) (1, 0) (2, 0) (0, 1) (1, 1) (2, 1)",
            string.Join(' ', PolynomialSpace.MaxDegree(2, 1).Enumerate())
        );
        Assert.Equal(
            6,
            ((System.Collections.IEnumerable)PolynomialSpace.MaxDegree(2, 1).Enumerate()).OfType<MultiIndex>().Count()
        );
    }

    [Fact]
    public void Each_monomial_is_found_at_its_position()
    {
        foreach (
            MonomialBasis basis in new[]
            {
                PolynomialSpace.TotalDegree(3, 4).Enumerate(),
                PolynomialSpace.MaxDegree(2, 1, 3).Enumerate(),
            }
        )
        {
            Assert.Equal(Enumerable.Range(0, basis.Count), basis.Select(basis.IndexOf));
            Assert.Equal(-1, basis.IndexOf(MultiIndex.Of(3, 0, 2)));
            Refused(() => basis[basis.Count], $"There is no monomial {basis.Count}");
        }
    }
}
