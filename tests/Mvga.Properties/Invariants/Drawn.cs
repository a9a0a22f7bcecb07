using FsCheck;
using FsCheck.Fluent;
using Mvga.Testing;

namespace Mvga.Properties.Invariants;

/// <summary>What the properties of this folder draw from a case. A failure prints the case, which replays it.</summary>
internal static class Drawn
{
    /// <summary>Few enough terms for any loss, bound or question to take milliseconds.</summary>
    public static Arbitrary<FitCase> Small =>
        FitCases.WellConditioned.Filter(test => test.Dimension <= 3 && test.Space.Size <= 20);

    public static void Holds(
        string name,
        double bound,
        Func<FitCase, double> error,
        int count = 20,
        Arbitrary<FitCase>? cases = null
    ) => new Law(name, bound, error, cases ?? Small).Check(count);

    /// <summary>A polynomial of the case's space that is of size 1 on the cube. Each number gives another.</summary>
    public static KnownPolynomial Polynomial(FitCase test, int number = 0) =>
        KnownPolynomial.Random(test.Space, NodeSets.Grid(Cube(test.Dimension), 2), (100 * test.Seed) + number);

    /// <summary>A fit that is that polynomial to rounding, all over the cube.</summary>
    public static Approximant FitOf(KnownPolynomial truth)
    {
        Nodes nodes = NodeSets.Chebyshev(Cube(truth.Space.Dimension), truth.Space.Degree + 2);
        return Pipeline.Fit(ValuesAt(nodes, truth.Evaluate(Operator.Value, nodes)), truth.Space);
    }

    /// <summary>A function as the weighted rows of a problem see it.</summary>
    public static double[] RowsOf(Problem problem, Evaluator function) =>
        [
            .. problem.Conditions.SelectMany(rows =>
                function(rows.Operator, rows.Nodes).Zip(rows.Weights, (value, weight) => weight * value)
            ),
        ];

    public static double[] ResidualsOf(Problem problem, Evaluator function) =>
        [.. problem.Data.ToArray().Zip(RowsOf(problem, function), (datum, value) => datum - value)];

    /// <summary>A box in the cube, with random sides.</summary>
    public static (double[] Low, double[] High) Box(FitCase test)
    {
        var random = new Random(test.Seed);
        double[] Sides(int sign) =>
            [.. Enumerable.Range(0, test.Dimension).Select(_ => sign * (0.1 + (0.9 * random.NextDouble())))];
        return (Sides(-1), Sides(1));
    }
}
