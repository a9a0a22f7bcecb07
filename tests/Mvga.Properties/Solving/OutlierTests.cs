using static Mvga.Properties.Solving.Fits;

namespace Mvga.Properties.Solving;

public class OutlierTests
{
    [Theory]
    [InlineData(12, 1, -9999, 5)]
    [InlineData(40, 5, -9999, 0)]
    [InlineData(40, 5, -9999, 0, 1)]
    [InlineData(20, 3, 9.97e36, 7, 19)]
    [InlineData(200, 8, 999, 3, 100, 101)]
    [InlineData(60, 4, 3, 31)]
    public void Strays_on_a_line_are_named(int count, int degree, double value, params int[] nodes)
    {
        Condition good = Condition.Sample(
            Operator.Value,
            Even(count),
            WithNormalNoise(p => Math.Sin(p[0]), 0.01, count)
        );
        Approximant fit = Pipeline.Fit(Problem.Of(Spoiled(good, [.. nodes.Select(node => (node, value))])), degree);
        HasWarning(fit, WarningKind.Outliers);
        Assert.Equal(nodes, Reloaded(fit).Report.OutlierRows.Select(row => row.Node));
        Assert.All(nodes, node => Assert.Contains($"node {node} of condition 0", fit.Report.ToString()));
    }

    [Fact]
    public void Far_from_zero_the_message_has_the_digits_in_which_a_stray_differs()
    {
        Condition good = Condition.Sample(Operator.Value, Even(30), WithNormalNoise(_ => 101_325.25, 1e-3, 1));
        Approximant fit = Pipeline.Fit(Problem.Of(Spoiled(good, (9, 101_329.25))), 1);
        Assert.Contains("where the others give about 101325.", Assert.Single(fit.Report.Warnings).Message);
    }

    [Fact]
    public void A_small_stray_is_found_behind_a_large_one_among_weighted_slopes_and_exact_rows()
    {
        Nodes nodes = NodeSets.Halton(Disk, 300);
        Condition values = Condition.Sample(Operator.Value, nodes, WithNormalNoise(Smooth, 0.01, 1)).WithWeight(100);
        Condition slopes = Condition.Sample(
            Operator.Partial(0),
            nodes,
            WithNormalNoise(p => SmoothSlope(0, p), 0.1, 2)
        );
        var problem = Problem.Of(
            Condition.Values(Point(0, 0), [0]).AsExact(),
            Spoiled(values, (250, 12)),
            Spoiled(slopes.WithWeight(10), (7, -999_999))
        );
        foreach (FitOptions options in new[] { FitOptions.Default, Reference })
        {
            Assert.Equal(
                [new(1, 250), new RowIndex(2, 7)],
                Pipeline.Fit(problem, 6, options).Report.OutlierRows.ToArray()
            );
        }
    }

    [Fact]
    public void A_stray_coordinate_is_named_too()
    {
        double[] x = [.. Enumerable.Range(0, 30).Select(i => i == 11 ? -9999.0 : i)];
        double[] y = Even(30, 0, 29).Sample(WithNormalNoise(p => 2 * p[0], 0.5, 1));
        Assert.Equal(
            11,
            Assert.Single(Pipeline.Fit(Problem.Of(Condition.Values(Line(x), y)), 1).Report.OutlierRows).Node
        );
    }

    [Fact]
    public void Kinks_and_peaks_of_noise_free_functions_are_no_outliers()
    {
        Func<double, double>[] functions = [x => Math.Abs(x - 0.5), x => 1 / (1 + (100 * (x - 0.5) * (x - 0.5)))];
        foreach (Func<double, double> function in functions)
        {
            foreach (int count in new[] { 11, 21, 41, 201 })
            {
                Problem problem = ValuesOf(p => function(p[0]), Even(count));
                Assert.All([1, 2, 3, 5, 8], degree => Assert.Empty(Pipeline.Fit(problem, degree).Report.OutlierRows));
            }
        }
    }

    [Fact]
    public void Normal_noise_is_no_outlier()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            Nodes nodes = NodeSets.Random(Cube(1 + (seed % 2)), 8 + (seed % 37), seed);
            Assert.Empty(
                Pipeline.Fit(ValuesOf(WithNormalNoise(p => p[0], 0.1, seed), nodes), seed % 3).Report.OutlierRows
            );
        }
    }

    [Fact]
    public void A_stray_that_was_set_aside_does_not_hide_a_swing()
    {
        Nodes nodes = Even(200, -1, 1).Where(p => Math.Abs(p[0]) > 0.6);
        Condition good = Condition.Sample(Operator.Value, nodes, WithNormalNoise(p => p[0], 0.05, 1));
        Approximant fit = Pipeline.Fit(Problem.Of(Spoiled(good, (20, -999_999))), 16, With(Loss.Bisquare));
        Assert.True(ErrorOf(fit, p => p[0], Even(21, -1, 1)) > 2);
        HasWarning(fit, WarningKind.Oscillation);
    }

    [Fact]
    public void A_far_node_that_is_right_gets_the_remedy_that_works()
    {
        static double Parabola(double x) => x * x;
        double[] nodes = [.. Enumerable.Range(0, 30).Select(i => i / 29.0), 12];
        var problem = Problem.Of(Condition.Values(Nodes.FromColumns(nodes), [.. nodes.Select(Parabola)]));

        FitWarning warning = Assert.Single(Pipeline.Fit(problem, 1).Report.Warnings);
        Assert.Equal(WarningKind.Outliers, warning.Kind);
        Assert.Contains("raise the degree", warning.ToString());

        Approximant raised = Pipeline.Fit(problem, 2);
        Trusted(raised);
        AtMost(1e-9, Math.Abs(raised.EvaluateAt(6) - 36));
    }

    [Fact]
    public void A_stream_tells_of_a_stray_that_it_cannot_name()
    {
        Condition good = Condition.Sample(Operator.Value, Even(500), WithNormalNoise(p => p[0], 0.1, 1));
        Trusted(Pipeline.FitStream([Problem.Of(good)], 2));
        Warns(Pipeline.FitStream([Problem.Of(Spoiled(good, (30, -9999)))], 2), WarningKind.Outliers);
    }

    [Fact]
    public void A_loss_that_still_follows_a_stray_says_so_and_the_bisquare_does_not_follow_it()
    {
        Condition good = Condition.Sample(Operator.Value, Even(25), WithNormalNoise(p => p[0], 0.01, 1));
        var problem = Problem.Of(Spoiled(good, (24, -9999)));
        Assert.All([Loss.Huber, Loss.Absolute, Loss.Largest], loss =>
            HasWarning(Pipeline.Fit(problem, 7, With(loss)), WarningKind.Outliers)
        );

        Approximant fit = Pipeline.Fit(problem, 7, With(Loss.Bisquare));
        AtMost(0.05, ErrorOf(fit, p => p[0], Even(20, 0, 0.95)));
        Assert.Equal(0, fit.ResidualsOf(problem.Conditions[0]).LossWeights[24]);
        Assert.Empty(fit.Report.OutlierRows);
    }
}
