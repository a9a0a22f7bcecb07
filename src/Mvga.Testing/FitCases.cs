using FsCheck;
using FsCheck.Fluent;

namespace Mvga.Testing;

/// <summary>
/// Generators of <see cref="FitCase"/>. A failing case shrinks toward a lower degree, fewer variables, milder nodes and
/// simpler conditions.
/// </summary>
public static class FitCases
{
    /// <summary>
    /// Small problems of full rank, in 1 to 4 variables and up to degree 6, on which any sound method is accurate.
    /// </summary>
    public static Arbitrary<FitCase> WellConditioned { get; } =
        Of(highestDegrees: [6, 5, 4, 3], NodeFamily.Simplex, ConditionFamily.VariableOperator);

    /// <summary>
    /// Every family of nodes and conditions, in 1 to 3 variables and up to degree 50, where a method must be right or
    /// say that it is not.
    /// </summary>
    public static Arbitrary<FitCase> Adversarial { get; } =
        Of(highestDegrees: [50, 16, 7], NodeFamily.Repeated, ConditionFamily.Gradient);

    /// <summary>Cases up to the given families, with one highest degree for each dimension from 1.</summary>
    private static Arbitrary<FitCase> Of(
        int[] highestDegrees,
        NodeFamily hardestNodes,
        ConditionFamily hardestConditions
    ) =>
        Arb.From(
            from dimension in Gen.Choose(1, highestDegrees.Length)
            from degree in Gen.Choose(0, highestDegrees[dimension - 1])
            from nodes in Gen.Choose(0, (int)hardestNodes)
            from conditions in Gen.Choose(0, (int)hardestConditions)
            from seed in Gen.Choose(0, 9999)
            select new FitCase(dimension, degree, (NodeFamily)nodes, (ConditionFamily)conditions, seed),
            Simpler
        );

    private static IEnumerable<FitCase> Simpler(FitCase test)
    {
        foreach (int degree in Below(test.Degree, least: 0))
        {
            yield return test with
            {
                Degree = degree,
            };
        }

        foreach (int dimension in Below(test.Dimension, least: 1))
        {
            yield return test with
            {
                Dimension = dimension,
            };
        }

        for (ConditionFamily conditions = 0; conditions < test.Conditions; conditions++)
        {
            yield return test with
            {
                Conditions = conditions,
            };
        }

        for (NodeFamily nodes = 0; nodes < test.Nodes; nodes++)
        {
            yield return test with
            {
                Nodes = nodes,
            };
        }

        if (test.Seed > 0)
        {
            yield return test with
            {
                Seed = 0,
            };
        }
    }

    private static IEnumerable<int> Below(int value, int least) =>
        new[] { least, value / 2, value - 1 }.Where(smaller => smaller >= least && smaller < value).Distinct();
}
