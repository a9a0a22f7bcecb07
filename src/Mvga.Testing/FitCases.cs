using FsCheck;
using FsCheck.Fluent;

namespace Mvga.Testing;

/// <summary>Generators of <see cref="FitCase"/>. A failing case shrinks toward a lower degree, fewer variables, milder nodes and simpler conditions.</summary>
public static class FitCases
{
    /// <summary>Small problems of full rank, in 1 to 4 variables and up to degree 6, on which any sound method is accurate.</summary>
    public static Arbitrary<FitCase> WellConditioned { get; } =
        Of([6, 5, 4, 3], NodeFamily.Simplex, ConditionFamily.VariableOperator);

    /// <summary>Every family of nodes and conditions, in 1 to 3 variables and up to degree 50, where a method must be right or say that it is not.</summary>
    public static Arbitrary<FitCase> Adversarial { get; } =
        Of([50, 16, 7], NodeFamily.Repeated, ConditionFamily.Gradient);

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

    private static IEnumerable<FitCase> Simpler(FitCase test) =>
        [
            .. Below(test.Degree, 0).Select(degree => test with { Degree = degree }),
            .. Below(test.Dimension, 1).Select(dimension => test with { Dimension = dimension }),
            .. Enumerable
                .Range(0, (int)test.Conditions)
                .Select(conditions => test with { Conditions = (ConditionFamily)conditions }),
            .. Enumerable.Range(0, (int)test.Nodes).Select(nodes => test with { Nodes = (NodeFamily)nodes }),
            .. Below(Math.Min(test.Seed, 1), 0).Select(seed => test with { Seed = seed }),
        ];

    private static IEnumerable<int> Below(int value, int least) =>
        new[] { least, value / 2, value - 1 }.Where(smaller => smaller >= least && smaller < value).Distinct();
}
