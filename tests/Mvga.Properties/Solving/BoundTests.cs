using Mvga.Properties.Oracle;
using static Mvga.Properties.Solving.Fits;

namespace Mvga.Properties.Solving;

public class BoundTests
{
    private static readonly Operator Slope = Operator.Partial(0);

    /// <summary>
    /// The conditions of Karush, Kuhn and Tucker, with every constrained fit made in exact arithmetic.
    /// </summary>
    /// <remarks>
    /// An active bound's multiplier is positive just when the fit breaks that bound once it is released.
    /// </remarks>
    [Fact]
    public void A_bounded_fit_is_feasible_stationary_and_needs_each_active_bound()
    {
        int activeInAll = 0;
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            int dimension = 1 + (seed % 2);
            var space = PolynomialSpace.TotalDegree(dimension, dimension == 1 ? 4 : 2);
            double Number() => random.Next(-1024, 1025) / 1024.0;
            Row NewRow(int order, double data) =>
                new(
                    [.. Enumerable.Range(0, dimension).Select(_ => Number())],
                    [([order, .. new int[dimension - 1]], 1)],
                    data
                );

            Row[] fitted =
            [
                .. Enumerable.Range(0, 12).Select(i => NewRow(i / 9, 4 * Number()) with { Weight = 1 + (i % 3) }),
            ];
            Row[] exact = [.. Enumerable.Range(0, seed % 3 / 2).Select(_ => NewRow(0, 0) with { IsExact = true })];

            // The zero polynomial meets all bounds with room to spare.
            int[] sides = [.. Enumerable.Range(0, 10).Select(_ => (2 * random.Next(2)) - 1)];
            Row[] bounds = [.. sides.Select(side => NewRow(random.Next(2), -side * (0.01 + Math.Abs(Number() / 4))))];
            Condition AsBound(Row row, int side) =>
                side > 0 ? ConditionOf(row).AsLowerBound() : ConditionOf(row).AsUpperBound();
            var problem = Problem.Of([.. bounds.Zip(sides, AsBound), .. fitted.Concat(exact).Select(ConditionOf)]);
            Approximant fit = Pipeline.Fit(problem, space, seed % 5 == 0 ? Reference : FitOptions.Default);

            double Reached(Row row) => fit.Evaluate(ConditionOf(row).Operator, Point(row.Point))[0];
            double[] slacks = [.. bounds.Zip(sides, (row, side) => side * (Reached(row) - row.Data))];
            int[] active = [.. Enumerable.Range(0, bounds.Length).Where(i => slacks[i] < 1e-10)];
            AtMost(1e-13, -slacks.Min(), seed);
            Assert.Equal(active.Length, fit.Report.ActiveBounds);

            int[][] monomials =
            [
                .. space
                    .Enumerate()
                    .Select(term => Enumerable.Range(0, dimension).Select(axis => term[axis]).ToArray()),
            ];
            ExactFit Holding(IEnumerable<int> held) =>
                new(monomials, [.. fitted, .. exact, .. held.Select(i => bounds[i] with { IsExact = true })]);
            Near(fitted.Select(Holding(active).At), fitted.Select(Reached), 1e-11, seed);
            foreach (int i in active)
            {
                Assert.True(
                    sides[i] * (Holding(active.Except([i])).At(bounds[i]) - bounds[i].Data) < 0,
                    $"Seed {seed}"
                );
            }

            activeInAll += active.Length;
        }

        Assert.True(activeInAll > 20, $"{activeInAll} bounds were active.");
    }

    [Theory]
    [InlineData(Loss.Squares, 3.4)]
    [InlineData(Loss.Absolute, 3)]
    [InlineData(Loss.Largest, 4)]
    public void The_rising_fit_of_falling_data_is_its_best_constant(Loss loss, double constant)
    {
        Problem problem = Problem.Of(Condition.Values(Even(5), [7, 4, 3, 2, 1]), Zero(Slope, Even(200)).AsLowerBound());
        Approximant fit = Pipeline.Fit(problem, 4, With(loss));
        AtMost(1e-10, ErrorOf(fit, _ => constant, Even(50)), fit.Report);
        Assert.False(Has(fit, WarningKind.NotConverged), fit.Report.ToString());
    }

    [Theory]
    [InlineData(Loss.Squares)]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Bisquare)]
    [InlineData(Loss.Absolute)]
    [InlineData(Loss.Largest)]
    public void A_step_is_fitted_rising_and_within_its_levels_under_any_loss(Loss loss)
    {
        static double Step(double[] p) => (1 + Math.Tanh(8 * p[0])) / 2;

        Nodes grid = Even(500, -1, 1);
        Problem problem = ValuesOf(WithNormalNoise(Step, 0.03, 1), Even(150, -1, 1))
            .And(Zero(Slope, grid).AsLowerBound(), Zero(Operator.Value, grid).AsLowerBound())
            .And(
                Condition.Sample(Operator.Value, grid, _ => 1).AsUpperBound(),
                Condition.Values(Line(0), [0.5]).AsExact()
            );
        Approximant fit = Pipeline.Fit(problem, 25, With(loss));
        AtMost(1e-11, -fit.Evaluate(Slope, grid).Min());
        Assert.All(fit.Evaluate(grid), value => Assert.InRange(value, -1e-13, 1 + 1e-13));
        Near(0.5, fit.EvaluateAt(0), 1e-14);
        AtMost(0.07, ErrorOf(fit, Step, grid));
        Trusted(fit);
    }

    [Fact]
    public void Units_weights_and_remote_limits_of_bounds_change_nothing()
    {
        double[] Fitted(double length, double height, double weight)
        {
            Nodes nodes = Even(40, 0, length);
            double[] data = [.. Even(40).Sample(Noisy(p => Math.Abs(p[0] - 0.5), 0.05)).Select(y => y * height)];
            var problem = Problem.Of(
                Zero(Operator.Partial(0, 0), Even(90, 0, length)).WithWeight(weight).AsLowerBound(),
                Condition.Values(nodes, data),
                Condition.Sample(Operator.Value, nodes, _ => double.MaxValue).AsUpperBound()
            );
            return [.. Pipeline.Fit(problem, 10).Evaluate(nodes).Select(y => y / height)];
        }

        Near(Fitted(1, 1, 1), Fitted(1e-9, 1e12, 1e-20), 1e-10);
        Near(Fitted(1, 1, 1), Fitted(1e7, 1e-15, 1e20), 1e-10);
    }

    [Fact]
    public void Bounds_that_contradict_are_named_and_the_innocent_are_not()
    {
        Condition At(string name, double x, double value) => Condition.Values(Line(x), [value]).WithName(name);
        Problem data = ValuesOf(Length, Even(20)).And(At("innocent", 0.9, 5).AsLowerBound());
        string MessageOf(params Condition[] more) =>
            Assert.Throws<ArgumentException>(() => Pipeline.Fit(data.And(more), 5)).Message;

        string[] messages =
        [
            MessageOf(At("first", 0.2, 1).AsLowerBound(), At("second", 0.2, 0).AsUpperBound()),
            MessageOf(
                At("first", 0.2, 1).AsLowerBound(),
                At("second", 0.2, 0).AsExact(),
                At("innocent", 0, 1).AsExact()
            ),
        ];
        Assert.All(messages, text =>
            Assert.True(text.Contains("first") && text.Contains("second") && !text.Contains("innocent"), text)
        );

        Problem falling = ValuesOf(Length, Even(20))
            .And(At("high", 0, 1).AsLowerBound(), At("low", 1, 0).AsUpperBound());
        Refused(
            () => Pipeline.Fit(falling.And(Zero(Slope, Even(50)).AsLowerBound().WithName("rising")), 3),
            "high",
            "low",
            "rising"
        );
        Refused(() => Pipeline.Fit(Problem.Of(At("alone", 0, 1).AsLowerBound()), 1), "only bounds");

        Problem vast = ValuesOf(p => 1e18 * p[0], Even(20));
        Refused(
            () => Pipeline.Fit(vast.And(At("a", 0, 1).AsLowerBound(), At("b", 0, 0).AsUpperBound()), 2),
            "contradict"
        );
    }

    [Fact]
    public void A_lower_and_an_upper_bound_that_meet_are_an_exact_row()
    {
        Problem data = ValuesOf(Noisy(Smooth, 0.1), NodeSets.Halton(Disk, 200));
        Condition rim = Condition.Sample(Operator.Value, Circle(40), p => p[0]);
        Nodes points = NodeSets.Random(Disk, 50);
        foreach (Loss loss in Enum.GetValues<Loss>().Except([Loss.Largest]))
        {
            Approximant squeezed = Pipeline.Fit(data.And(rim.AsLowerBound(), rim.AsUpperBound()), 6, With(loss));
            Near(
                Pipeline.Fit(data.And(rim.AsExact()), 6, With(loss)).Evaluate(points),
                squeezed.Evaluate(points),
                1e-8,
                loss
            );
        }
    }

    [Fact]
    public void Statistics_stay_while_no_bound_is_active_and_are_refused_once_one_is()
    {
        Problem data = ValuesOf(Noisy(Length, 0.1), Even(30));
        OrthonormalBasis basis = PolynomialSpace
            .TotalDegree(1, 2)
            .Enumerate()
            .Recurse()
            .Orthogonalize(data.InnerProduct);
        Approximant Above(double floor) =>
            Reloaded(basis.Solve(data.And(Condition.Sample(Operator.Value, Even(9), _ => floor).AsLowerBound()).Data));

        Near(basis.Solve(data.Data).Predict(Even(4)).Upper, Above(-1).Predict(Even(4)).Upper, 1e-15);
        Assert.Equal(
            (0, 27, 39),
            (Above(-1).Report.ActiveBounds, Above(-1).Report.DegreesOfFreedom, Above(-1).Report.RowCount)
        );
        Refused(() => Above(0.3).Predict(Even(4)), "bound");
        Refused(Above(0.3).ToMonomials().Covariance, "bound");
    }

    [Fact]
    public void Bounds_may_use_what_the_data_leaves_open()
    {
        var steps = Condition.Values(Even(6), [0, 0.05, 0.1, 0.9, 0.95, 1]);
        Problem problem = Problem.Of(steps, Zero(Slope, Even(200)).AsLowerBound());
        Approximant fit = Pipeline.Fit(problem, 25);
        Near(steps.Data, fit.Evaluate(steps.Nodes), 1e-9);
        AtMost(1e-10, -fit.Evaluate(Slope, Even(200)).Min());
        Warns(fit, WarningKind.RankDeficient);
        Refused(() => Pipeline.Fit(problem, 25, With(Loss.Largest)), "Largest", "bounds");

        Nodes nodes = NodeSets.Halton(Disk, 100);
        Problem slopes = GradientOfSmooth(nodes);
        Approximant lifted = Pipeline.Fit(slopes.And(Zero(Operator.Value, nodes).AsLowerBound()), 6);
        AtMost(1e-12, -lifted.Evaluate(nodes).Min());
        Near(Pipeline.Fit(slopes, 6).Evaluate(Slope, nodes), lifted.Evaluate(Slope, nodes), 1e-9);
    }

    [Fact]
    public void Workflows_that_cannot_honour_a_loss_or_a_bound_refuse_it_by_name()
    {
        Problem data = ValuesOf(Length, Even(20));
        Problem bounded = data.And(Zero(Slope, Even(5)).AsLowerBound());
        Refused(() => Pipeline.FitStream([data], 2, With(Loss.Huber)), "Huber");
        Refused(() => Pipeline.FitStream([data, bounded], 2), "bounds");
    }

    [Fact]
    public void A_bound_stays_one_through_every_copy()
    {
        Condition bound = Zero(Slope, Even(3)).AsExact().AsUpperBound();
        Condition[] copies = [bound.Subset([1]), bound.WithData([1, 2, 3]), bound.WithWeight(2), bound.WithName("cap")];
        Assert.All(copies, copy => Assert.True(copy is { IsUpperBound: true, IsLowerBound: false, IsExact: false }));
        Assert.NotEqual(bound, bound.AsLowerBound());
        Assert.False(bound.AsExact().IsUpperBound);
    }

    private static Condition ConditionOf(Row row)
    {
        var op = Operator.Derivative(MultiIndex.Of(row.Terms[0].Orders));
        Condition condition = Condition.Of(op, Point(row.Point), [row.Data]).WithWeight(row.Weight);
        return row.IsExact ? condition.AsExact() : condition;
    }
}
