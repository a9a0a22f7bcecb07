using MathNet.Numerics.LinearAlgebra;
using static System.FormattableString;

namespace Mvga.Testing;

/// <summary>What is asked of a fit in one case, and the scale on which its answers are judged.</summary>
/// <remarks>
/// A change δ in the weighted data moves a least-squares fit by up to ‖δ‖ K at a point, where K is the length there of the
/// orthonormal basis. So an error counts in units of ‖b‖ K, times the case's allowance. Mvga's own basis gives K, of which
/// one digit is enough.
/// </remarks>
internal sealed class Examination
{
    private const int MostPoints = 10;

    /// <summary>All derivatives are asked for up to this order, and beyond it this many of each order.</summary>
    private const int FullOrder = 2;
    private const int DrawnPerOrder = 3;

    /// <summary>One point lies outside the nodes, by this part of their range.</summary>
    private const double Overhang = 0.005;

    private readonly double _usualLength;
    private readonly double[] _ranges;

    public Examination(FitCase test, Problem problem)
    {
        Problem = problem;
        Space = test.Space;
        Basis = Space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct);
        Unit = test.Allowance * problem.Data.ToArray().ToVector().L2Norm();

        Nodes nodes = problem.Conditions[0].Nodes;
        _ranges = Layouts.RangesOf(nodes);
        double[] outside = nodes.ToRows().MaxBy(node => node[0])!;
        outside[0] += Overhang * _ranges[0];
        Points = Layouts.Between(nodes, MostPoints).Concat(Nodes.FromRows([outside]));
        Operators = [.. OperatorsOf(test, Points)];
        _usualLength = Median(LengthsOf(Operator.Value, Points));
    }

    public Problem Problem { get; }

    public PolynomialSpace Space { get; }

    public OrthonormalBasis Basis { get; }

    public Nodes Points { get; }

    public Operator[] Operators { get; }

    /// <summary>The norm of the weighted data, times the allowance.</summary>
    public double Unit { get; }

    /// <summary>An evaluator's numbers, once it is known that there is one for each point.</summary>
    public static double[] Answer(Evaluator fit, Operator op, Nodes points)
    {
        double[] values = fit(op, points) ?? [];
        return values.Length == points.Count
            ? values
            : throw new InvalidOperationException(
                $"The fit gave {values.Length} values of {op} for {points.Count} points."
            );
    }

    public static string Evidence(Operator op, double[] point, object expected, double actual)
    {
        string where = string.Join(", ", point.Select(x => Invariant($"{x}")));
        return Invariant($"At ({where}), {op} should be {expected}, but is {actual}.");
    }

    /// <summary>The worst of an operator's values, each on a scale of its own.</summary>
    public static Discrepancy Compare(
        Operator op,
        Nodes points,
        double[] expected,
        double[] actual,
        Func<int, double> unit
    )
    {
        Discrepancy At(int k)
        {
            double error = actual[k] == expected[k] ? 0 : Math.Abs(actual[k] - expected[k]) / unit(k);
            return new Discrepancy(error, Evidence(op, points.Row(k), expected[k], actual[k]));
        }

        return Discrepancy.Worst(Enumerable.Range(0, points.Count).Select(At));
    }

    /// <summary>Each operator at the points. A fit is asked everything at once, so that it need not be kept.</summary>
    public double[][] Ask(Evaluator fit) => Array.ConvertAll(Operators, op => Answer(fit, op, Points));

    public Discrepancy Compare(double[][] expected, double[][] actual) =>
        Discrepancy.Worst(Operators.Select((op, i) => Compare(op, Points, expected[i], actual[i])));

    public Discrepancy Compare(Operator op, Nodes points, double[] expected, double[] actual)
    {
        // Where the basis or its derivative happens to vanish, an error is still small beside what is usual elsewhere.
        double[] lengths = LengthsOf(op, points);
        double usual = Median(lengths);
        double least = _usualLength * CaseRows.SizeOf(op, points, _ranges);
        return Compare(op, points, expected, actual, k => Unit * Math.Max(lengths[k], Math.Max(usual, least)));
    }

    private static IEnumerable<Operator> OperatorsOf(FitCase test, Nodes points)
    {
        var random = new Random(test.Seed + 5);
        foreach (
            var ofOrder in PolynomialSpace
                .TotalDegree(test.Dimension, test.Order)
                .Enumerate()
                .GroupBy(orders => orders.Order)
        )
        {
            MultiIndex[] all = [.. ofOrder];
            random.Shuffle(all);
            foreach (MultiIndex orders in ofOrder.Key <= FullOrder ? all : all.Take(DrawnPerOrder))
            {
                yield return Operator.Derivative(orders);
            }
        }

        if (test.Conditions == ConditionFamily.VariableOperator)
        {
            yield return (2 * Operator.Value) - Operator.Laplacian.Times(points.Sample(_ => 0.5 + random.NextDouble()));
        }
    }

    private static double Median(double[] numbers) => numbers.Order().ElementAt(numbers.Length / 2);

    private double[] LengthsOf(Operator op, Nodes points) => Basis.Evaluate(op, points).RowNorms(2).ToArray();
}
