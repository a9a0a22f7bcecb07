namespace Mvga.Properties.Oracle;

/// <summary>
/// Small random problems with every kind of condition, many of them deficient, against exact arithmetic. The seed
/// replays a failure.
/// </summary>
public class OracleTests
{
    public static TheoryData<Orthogonalizer, int> Batches =>
        new() { { Orthogonalizer.Blocked, 0 }, { Orthogonalizer.Reference, 300 } };

    [Theory]
    [MemberData(nameof(Batches))]
    public void Ranks_fits_and_derivatives_are_those_of_exact_arithmetic(Orthogonalizer orthogonalizer, int firstSeed)
    {
        string[] outcomes =
        [
            .. Enumerable
                .Range(firstSeed, 300)
                .Select(seed => Check(seed, FitOptions.Default.WithOrthogonalizer(orthogonalizer))),
        ];
        Assert.All(new[] { "full", "deficient" }, outcome => Assert.True(outcomes.Count(outcome.Equals) >= 50));
        Assert.Contains("contradictory", outcomes);
    }

    [Theory]
    [MemberData(nameof(Batches))]
    public void So_are_those_of_chosen_terms(Orthogonalizer orthogonalizer, int firstSeed)
    {
        FitOptions options = FitOptions.Default.WithOrthogonalizer(orthogonalizer);
        string[] outcomes =
        [
            .. Enumerable.Range(firstSeed, 300).Select(seed => Check(seed, options, dropsTerms: true)),
        ];
        Assert.All(new[] { "full", "deficient" }, outcome => Assert.True(outcomes.Count(outcome.Equals) >= 50));
    }

    [Fact]
    public void The_oracle_finds_the_line_through_three_points()
    {
        Row[] rows =
        [
            .. new[] { (0, 1), (1, 3), (2, 4) }.Select(point => new Row([point.Item1], [([0], 1)], point.Item2)),
        ];
        Assert.Equal(
            [(Rational)7 / 6, 1.5],
            new ExactFit(
                [
                    [0],
                    [1],
                ],
                rows
            ).Coefficients
        );
    }

    private static string Check(int seed, FitOptions options, bool dropsTerms = false)
    {
        var random = new Random(seed);
        int dimension = random.Next(1, 4);
        PolynomialSpace space =
            random.Next(3) == 0
                ? PolynomialSpace.MaxDegree([
                    .. Enumerable.Range(0, dimension).Select(_ => random.Next(5 - dimension + (dimension / 3))),
                ])
                : PolynomialSpace.TotalDegree(dimension, random.Next(7 - dimension));
        if (dropsTerms)
        {
            MultiIndex last = space.Enumerate()[^1];
            space = space.Where(term => term == last || random.Next(3) > 0);
        }

        Row[][] conditions = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => RandomRows(random, space))];
        Problem problem = Problem.Of(Array.ConvertAll(conditions, ToCondition));
        var exact = new ExactFit(
            [.. space.Enumerate().Select(monomial => monomial.ToArray())],
            [.. conditions.SelectMany(rows => rows)]
        );
        string context = $"Seed {seed}: {space}, {problem}";
        if (exact.IsContradictory)
        {
            Assert.True(Record.Exception(() => Pipeline.Fit(problem, space, options)) is ArgumentException, context);
            return "contradictory";
        }

        Approximant fit = Pipeline.Fit(problem, space, options);
        Assert.True(exact.Rank == fit.Report.Rank, $"{context}: rank {fit.Report.Rank}, not {exact.Rank}");
        Assert.True(exact.Rank == space.Size || !fit.Report.Warnings.IsEmpty, context);
        IEnumerable<Row[]> fresh = PolynomialSpace
            .TotalDegree(dimension, 3)
            .Enumerate()
            .Select(orders =>
                new[]
                {
                    new Row(
                        [.. Enumerable.Range(0, dimension).Select(_ => random.NextDouble())],
                        [(orders.ToArray(), 1)]
                    ),
                }
            );
        foreach (Row[] rows in exact.Rank == space.Size ? conditions.Concat(fresh) : conditions)
        {
            (Condition condition, double[] expected) = (ToCondition(rows), Array.ConvertAll(rows, exact.At));
            Near(
                expected,
                fit.Evaluate(condition.Operator, condition.Nodes),
                1e-9 * Math.Max(1, expected.Max(Math.Abs)),
                context
            );
        }

        return exact.Rank == space.Size ? "full" : "deficient";
    }

    /// <summary>Nodes come from a coarse grid or from a line, so that they repeat and lie on curves.</summary>
    private static Row[] RandomRows(Random random, PolynomialSpace space)
    {
        (bool isExact, bool isOnLine, bool varies, bool isWeighted) = (
            random.Next(5) == 0,
            random.Next(4) == 0,
            random.Next(3) == 0,
            random.Next(3) == 0
        );
        int[] Orders() => [.. Enumerable.Range(0, space.Dimension).Select(_ => Math.Max(0, random.Next(-3, 3)))];
        int[][] derivatives = [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => Orders())];
        double[] Node(double along) =>
            [
                .. Enumerable
                    .Range(0, space.Dimension)
                    .Select(axis => isOnLine ? (along * axis) + along - (axis / 2.0) : random.Next(-4, 5) / 4.0),
            ];
        return
        [
            .. Enumerable
                .Range(0, random.Next(1, isExact ? 3 : (2 * space.Size) + 3))
                .Select(_ => new Row(
                    Node(random.Next(-4, 5) / 4.0),
                    [.. derivatives.Select((orders, i) => (orders, varies ? random.Next(-2, 4) / 2.0 : i + 1.0))],
                    random.Next(-9, 10),
                    isWeighted ? random.Next(1, 9) / 2.0 : 1,
                    isExact
                )),
        ];
    }

    private static Condition ToCondition(Row[] rows)
    {
        Operator op = rows[0]
            .Terms.Select(
                (term, i) =>
                    Operator
                        .Derivative(MultiIndex.Of(term.Orders))
                        .Times(Array.ConvertAll(rows, row => row.Terms[i].Coefficient))
            )
            .Aggregate((sum, next) => sum + next);
        Condition condition = Condition
            .Of(op, Nodes.FromRows(Array.ConvertAll(rows, row => row.Point)), Array.ConvertAll(rows, row => row.Data))
            .WithWeights(Array.ConvertAll(rows, row => row.Weight));
        return rows[0].IsExact ? condition.AsExact() : condition;
    }
}
