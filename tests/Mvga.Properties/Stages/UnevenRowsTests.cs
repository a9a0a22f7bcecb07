using Mvga.Properties.Oracle;

namespace Mvga.Properties.Stages;

/// <summary>Neither the units of the axes nor weights over many decades may look like lost rank.</summary>
public class UnevenRowsTests
{
    [Theory]
    [InlineData(1e-15)]
    [InlineData(1e-6)]
    [InlineData(1)]
    [InlineData(1e9)]
    public void A_beam_with_free_ends_is_the_same_in_any_units(double length)
    {
        Nodes nodes = NodeSets.Grid(Domain.Interval(0, length), 101);
        Problem problem = ValuesOf(p => double.SinPi(p[0] / length), nodes)
            .And(Zero(Operator.Partial(0, 0), Line(0, length)).AsExact());
        Approximant fit = Pipeline.Fit(problem, 8);
        Assert.Equal(9, fit.Report.Rank);
        Near(1, fit.EvaluateAt(length / 2), 1e-6);
        Near([0, 0], fit.Evaluate(length * length * Operator.Partial(0, 0), Line(0, length)), 1e-12);
        Trusted(fit);
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(6, 1)]
    [InlineData(10, 1)]
    [InlineData(6, 3)]
    public void Relative_weights_over_many_decades_keep_the_rank_and_the_small_values(int decades, int degree)
    {
        Nodes nodes = Line([.. Enumerable.Range(-4 * decades, (8 * decades) + 1).Select(k => Math.Pow(10, k / 4.0))]);
        var values = Condition.Sample(Operator.Value, nodes, p => 2 * p[0]).WithWeights(nodes.Sample(p => 1 / p[0]));
        Approximant fit = Pipeline.Fit(Problem.Of(values), degree);
        Assert.Equal(degree + 1, fit.Report.Rank);
        Near(nodes.Sample(_ => 2), fit.Evaluate(nodes).Zip(nodes.Column(0), (y, x) => y / x), 1e-13);
        Trusted(fit);
    }

    [Theory]
    [InlineData(1e-9)]
    [InlineData(1e-4)]
    [InlineData(1e12)]
    public void Unbalanced_slopes_and_curvatures_fit_in_any_units(double length)
    {
        double[] Unit(double[] p) => [p[0] / length, p[1] / length];

        Nodes nodes = NodeSets.Halton(Domain.Disk(length), 400);
        Nodes few = nodes.Subset([.. Enumerable.Range(0, 5)]);
        Problem problem = Problem.Of(
            Condition.Sample(Operator.Value, few, p => Smooth(Unit(p))),
            Condition.Sample(Operator.Partial(0), nodes, p => SmoothSlope(0, Unit(p)) / length),
            Condition.Sample(Operator.Partial(1), nodes, p => SmoothSlope(1, Unit(p)) / length)
        );
        Approximant fit = Pipeline.Fit(problem, 14);
        Assert.Equal(120, fit.Report.Rank);
        AtMost(1e-9, ErrorOf(fit, p => Smooth(Unit(p)), NodeSets.Random(Domain.Disk(length), 300)), fit.Report);
        Trusted(fit);
    }

    [Fact]
    public void A_deficiency_that_is_real_keeps_its_rank_under_any_weights()
    {
        Nodes circle = Circle(60);
        var values = Condition.Sample(Operator.Value, circle, Smooth);
        Approximant fit = Pipeline.Fit(Problem.Of(values.WithWeights(circle.Sample(p => Math.Pow(10, 6 * p[0])))), 6);
        Assert.Equal(13, fit.Report.Rank);
        HasWarning(fit, WarningKind.RankDeficient);
    }

    /// <summary>Noisy values and slopes, whose weights are powers of two over some twenty decades.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Fits_under_wild_weights_are_those_of_exact_arithmetic(bool dropsTerms)
    {
        for (int seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            int dimension = random.Next(1, 3);
            var space = PolynomialSpace.TotalDegree(dimension, random.Next(2, 7 - (2 * dimension) + 1));
            space = dropsTerms ? space.Where(term => term[0] != 1) : space;
            Row RandomRow(int order) =>
                new(
                    [.. Enumerable.Range(0, dimension).Select(_ => random.Next(-64, 65) / 64.0)],
                    [([order, .. new int[dimension - 1]], 1)],
                    random.Next(-9, 10),
                    Math.ScaleB(1, random.Next(4) == 0 ? random.Next(66) : 0)
                );
            Condition ConditionOf(Operator op, Row[] rows) =>
                Condition
                    .Of(op, Nodes.FromRows([.. rows.Select(row => row.Point)]), rows.Select(row => row.Data))
                    .WithWeights(rows.Select(row => row.Weight));

            Row[] values = [.. Enumerable.Range(0, (2 * space.Size) + 2).Select(_ => RandomRow(0))];
            Row[] slopes = [.. Enumerable.Range(0, seed % 2 == 0 ? 1 : 4).Select(_ => RandomRow(1))];
            Condition fitted = ConditionOf(Operator.Value, values);
            Approximant fit = Pipeline.Fit(Problem.Of(fitted, ConditionOf(Operator.Partial(0), slopes)), space);
            var exact = new ExactFit([.. space.Enumerate().Select(term => term.ToArray())], [.. values, .. slopes]);
            double[] expected = Array.ConvertAll(values, exact.At);
            string context = $"Seed {seed}: {fit.Report}";
            Assert.True(exact.Rank == fit.Report.Rank, context);
            Near(expected, fit.Evaluate(fitted.Nodes), 1e-9 * expected.Max(Math.Abs), context);
        }
    }
}
