using static Mvga.Testing.Layouts;

namespace Mvga.Testing;

/// <summary>Builds the conditions that a <see cref="FitCase"/> describes.</summary>
internal static class CaseRows
{
    /// <summary>Wide weights lie within this factor of their middle.</summary>
    public const double WeightSpread = 1e3;

    /// <summary>The case's operators, nodes and weights, with zero data.</summary>
    public static Problem Of(FitCase test)
    {
        Nodes nodes = NodesOf(test);
        var random = new Random(test.Seed + 1);
        Problem problem = FittedRows(test, nodes, random);
        if (test.Has(FitFeatures.ExactRows))
        {
            problem = problem.And([.. ExactRows(test, nodes).Select(condition => condition.AsExact())]);
        }

        if (test.Has(FitFeatures.OddUnits))
        {
            problem = problem.Balanced(UnitsOf(test));
        }

        if (!test.Has(FitFeatures.WideWeights))
        {
            return problem;
        }

        double middle = Math.Pow(10, random.Next(-6, 7));
        double Widened(double weight) => weight * middle * Math.Pow(WeightSpread, (2 * random.NextDouble()) - 1);
        return Problem.Of([.. problem.Conditions.Select(rows => rows.WithWeights(rows.Weights.Select(Widened)))]);
    }

    /// <summary>The case's rows with random data between −1 and 1, in the units that each operator has.</summary>
    public static Problem WithNoise(FitCase test, int seed)
    {
        var random = new Random(seed + 2);
        Condition Noisy(Condition rows)
        {
            double unit = test.Has(FitFeatures.OddUnits) ? SizeOf(rows.Operator, rows.Nodes, UnitsOf(test)) : 1;
            return rows.WithData(rows.Nodes.Sample(_ => unit * ((2 * random.NextDouble()) - 1)));
        }

        return Problem.Of([.. Of(test).Conditions.Select(Noisy)]);
    }

    /// <summary>What an operator gives of a function of size 1 that varies over the given length along each axis.</summary>
    public static double SizeOf(Operator op, Nodes points, double[] lengths)
    {
        double UnitOf(MultiIndex orders) =>
            lengths.Zip(orders.ToArray(), (length, order) => Math.Pow(length, order)).Aggregate((a, b) => a * b);
        return op.TermsAt(points).Sum(term => term.Coefficients.Max(Math.Abs) / UnitOf(term.Derivative));
    }

    private static Problem FittedRows(FitCase test, Nodes nodes, Random random)
    {
        double[] Varying() => nodes.Sample(_ => 0.5 + random.NextDouble());
        Operator VaryingOperator() =>
            Operator.Value - (0.1 * Operator.Laplacian.Times(Varying())) + Operator.Partial(0).Times(Varying());
        Operator OfOrder(int order) =>
            Operator.Partial([.. Enumerable.Range(0, order).Select(_ => random.Next(test.Dimension))]);
        Condition[] gradient =
        [
            .. Enumerable.Range(0, test.Dimension).Select(axis => Zero(Operator.Partial(axis), nodes)),
        ];
        Condition values = Zero(Operator.Value, nodes);
        int last = test.Dimension - 1;
        return test.Conditions switch
        {
            ConditionFamily.Values => Problem.Of(values),
            ConditionFamily.WeightedValues => Problem.Of(values.WithWeights(Varying())),
            ConditionFamily.Hermite => Problem.Of([values, .. gradient]),
            ConditionFamily.Mixed => Problem.Of(
                values,
                Zero(Operator.Partial(last), Every(2, nodes)),
                Zero(Operator.Partial(0, last), Every(3, nodes)).WithWeight(0.1),
                Zero(Operator.Partial(0, 0, last), Every(5, nodes)).WithWeight(0.01)
            ),
            ConditionFamily.VariableOperator => Problem.Of(Zero(VaryingOperator(), nodes), values.WithWeight(0.3)),
            ConditionFamily.Gradient => Problem.Of(gradient),
            ConditionFamily.HighOrder => Problem.Of(
                values,
                Zero(OfOrder(FitCase.LowOrder + 1), Every(3, nodes)).WithWeight(1e-3),
                Zero(OfOrder(test.ConditionOrder), Every(4, nodes)).WithWeight(Math.Pow(10, -test.ConditionOrder))
            ),
            _ => throw new ArgumentException($"There is no condition family {test.Conditions}."),
        };
    }

    /// <summary>Up to two values and a slope, placed so that they are clearly independent in the case's space.</summary>
    private static IEnumerable<Condition> ExactRows(FitCase test, Nodes nodes)
    {
        double[][] points = nodes.ToRows();
        double[] ranges = RangesOf(nodes);
        double[] middle = [.. Enumerable.Range(0, test.Dimension).Select(axis => nodes.Column(axis).Average())];
        Nodes Inside(double[] point) =>
            Nodes.FromRows([
                [.. point.Zip(middle, (x, center) => x + ((center - x) / 8))],
            ]);

        // No monomial is small where the product of the coordinates is largest.
        double[] first = points.MaxBy(point => Math.Abs(point.Aggregate((a, b) => a * b)))!;
        Nodes at = Inside(first);
        bool isTotal = test.Space.IsTotalDegree;
        if (isTotal && test.Degree >= 1)
        {
            at = at.Concat(Inside(points.MaxBy(point => Separation(first, point, ranges))!));
        }

        yield return Zero(Operator.Value, at);
        if (isTotal && test.Degree >= 3 && test.ConditionOrder > 0)
        {
            yield return Zero(Operator.Partial(0), Nodes.FromRows([middle]));
        }
    }

    private static Condition Zero(Operator op, Nodes at) => Condition.Of(op, at, new double[at.Count]);
}
