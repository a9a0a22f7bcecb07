using FsCheck;
using FsCheck.Fluent;

namespace Mvga.Testing;

/// <summary>
/// Generators of <see cref="FitCase"/>. A failing case shrinks toward a lower degree, fewer variables, milder nodes and
/// simpler conditions.
/// </summary>
public static class FitCases
{
    /// <summary>A case in which a sound method might keep only two or three digits would tell nothing.</summary>
    private const double LargestAllowance = 4e9;

    /// <summary>The paper's algorithm takes about twice this many multiplications in the largest case.</summary>
    private const double MostWork = 5e7;

    private const int HighestOrder = 6;

    private static readonly NodeFamily[] FullRank =
    [
        NodeFamily.Chebyshev,
        NodeFamily.Random,
        NodeFamily.Ball,
        NodeFamily.Simplex,
        NodeFamily.Notched,
        NodeFamily.Shell,
    ];

    /// <summary>
    /// Problems of full rank with every one of the <see cref="FitFeatures"/>, alone and together: in 1 to 5 variables, up
    /// to degree 60 on a line and 20 in the plane.
    /// </summary>
    public static Arbitrary<FitCase> Wide { get; } = Without(FitFeatures.None);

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

    /// <summary>Like <see cref="Wide"/>, for a fitter that lacks some features.</summary>
    public static Arbitrary<FitCase> Without(FitFeatures lacking)
    {
        bool IsAllowed(FitCase test) => (test.Features & lacking) == FitFeatures.None && IsFair(test);
        bool Has(FitFeatures feature) => (lacking & feature) == FitFeatures.None;

        int[] lowDegrees = [6, 5, 4, 3, 2];
        int[] highDegrees = [60, 20, 9, 5, 4];
        Gen<FitFeatures> extras = Gen.CollectToArray(FitCase.Each(FitCase.AllExtras & ~lacking), extra =>
                Gen.Elements(extra, FitFeatures.None, FitFeatures.None, FitFeatures.None)
            )
            .Select(drawn => drawn.Aggregate(FitFeatures.None, (all, extra) => all | extra));
        Gen<FitCase> drawn =
            from dimension in Has(FitFeatures.SeveralVariables)
                ? Gen.Elements(1, 1, 1, 2, 2, 2, 2, 3, 3, 4, 5)
                : Gen.Constant(1)
            let low = lowDegrees[dimension - 1]
            from degree in Gen.OneOf(Gen.Choose(0, low), Gen.Choose(low + 1, highDegrees[dimension - 1]))
            from nodes in Gen.Elements(FullRank)
            from conditions in Gen.Elements(Enum.GetValues<ConditionFamily>())
            from order in Has(FitFeatures.Derivatives) ? Gen.Choose(FitCase.LowOrder, HighestOrder) : Gen.Constant(0)
            from extra in extras
            from seed in Gen.Choose(0, 9999)
            select new FitCase(dimension, degree, nodes, conditions, seed) { Order = order, Extras = extra };
        return Arb.From(drawn.Where(IsAllowed), test => Simpler(test).Where(IsAllowed));
    }

    /// <summary>Whether the case has one answer, which a sound method finds to several digits and in little time.</summary>
    private static bool IsFair(FitCase test)
    {
        // Chosen terms cannot be centred, so far from the origin they are ill conditioned in themselves.
        bool clashes = test.Has(FitFeatures.ChosenTerms) && test.Has(FitFeatures.FarNodes | FitFeatures.PerAxisDegrees);
        if (clashes || test.Conditions == ConditionFamily.Gradient || !FullRank.Contains(test.Nodes))
        {
            return false;
        }

        int derivatives = PolynomialSpace.TotalDegree(test.Dimension, test.ConditionOrder).Size;
        double work = Math.Pow(test.Space.Size, 2) * Layouts.NodeCountOf(test) * derivatives;
        return test.Allowance <= LargestAllowance && work <= MostWork;
    }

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

    private static IEnumerable<FitCase> Simpler(FitCase test) =>
        [
            .. Below(test.Degree, least: 0).Select(degree => test with { Degree = degree }),
            .. Below(test.Dimension, least: 1).Select(dimension => test with { Dimension = dimension }),
            .. FitCase.Each(test.Extras).Select(test.Without),
            .. Before(test.Conditions).Select(conditions => test with { Conditions = conditions }),
            .. Before(test.Nodes).Select(nodes => test with { Nodes = nodes }),
            .. Below(test.Order, least: FitCase.LowOrder).Select(order => test with { Order = order }),
            .. Below(test.Seed, least: 0).Take(1).Select(seed => test with { Seed = seed }),
        ];

    private static IEnumerable<T> Before<T>(T family)
        where T : struct, Enum => Enum.GetValues<T>().TakeWhile(milder => !milder.Equals(family));

    private static IEnumerable<int> Below(int value, int least) =>
        new[] { least, value / 2, value - 1 }.Where(smaller => smaller >= least && smaller < value).Distinct();
}
