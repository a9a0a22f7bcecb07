using FsCheck.Xunit;

namespace Mvga.Properties.Paper;

/// <summary>What the paper says of the order of the monomials and of their parents.</summary>
public class LemmaTests
{
    [Property(Replay = "1,3", MaxTest = 40)]
    public void Monomials_are_all_there_once_in_graded_lexicographic_order(byte dimension, byte degree)
    {
        MonomialBasis basis = BasisOf(dimension, degree);
        int[][] expected =
        [
            [],
        ];
        for (int axis = 0; axis < basis.Space.Dimension; axis++)
        {
            expected =
            [
                .. from start in expected
                from last in Enumerable.Range(0, basis.Space.Degree - start.Sum() + 1)
                select (int[])[.. start, last],
            ];
        }

        Assert.Equal(
            expected
                .OrderBy(exponents => exponents.Sum())
                .ThenByDescending(exponents => string.Concat(exponents), StringComparer.Ordinal),
            basis.Select(monomial => monomial.ToArray())
        );
    }

    [Property(Replay = "1,3", MaxTest = 40)]
    public void Each_monomial_is_a_variable_times_the_earliest_one_that_can_give_it(byte dimension, byte degree)
    {
        Recurrence recurrence = BasisOf(dimension, degree).Recurse();
        MonomialBasis basis = recurrence.Monomials;
        Assert.All(Enumerable.Range(1, basis.Count - 1), i =>
        {
            Assert.Equal(basis[i], Times(recurrence.AxisOf(i), basis[recurrence.ParentOf(i)]));
            Assert.DoesNotContain(basis.Take(recurrence.ParentOf(i)), earlier =>
                Enumerable.Range(0, earlier.Dimension).Any(axis => Times(axis, earlier) == basis[i])
            );
        });
    }

    [Property(Replay = "1,3", MaxTest = 40)]
    public void The_variable_takes_everything_before_the_parent_to_something_before_the_child(
        byte dimension,
        byte degree
    )
    {
        Recurrence recurrence = BasisOf(dimension, degree).Recurse();
        MonomialBasis basis = recurrence.Monomials;
        Assert.All(Enumerable.Range(1, basis.Count - 1), i =>
            Assert.All(basis.Take(recurrence.ParentOf(i)), earlier =>
                Assert.InRange(basis.IndexOf(Times(recurrence.AxisOf(i), earlier)), 1, i - 1)
            )
        );
    }

    [Fact]
    public void The_constant_has_no_parent() => Refused(() => BasisOf(1, 1).Recurse().ParentOf(0), "constant");

    private static MonomialBasis BasisOf(byte dimension, byte degree) =>
        PolynomialSpace.TotalDegree(1 + (dimension % 4), degree % 5).Enumerate();

    private static MultiIndex Times(int axis, MultiIndex monomial) =>
        MultiIndex.Of([.. monomial.ToArray().Select((exponent, i) => exponent + (i == axis ? 1 : 0))]);
}
