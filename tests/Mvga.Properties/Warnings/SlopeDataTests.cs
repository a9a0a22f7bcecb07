namespace Mvga.Properties.Warnings;

/// <summary>Fits whose data is nearly all derivatives, so that no values show what they do between the nodes.</summary>
public class SlopeDataTests
{
    private static readonly Operator Slope = Operator.Partial(0);

    [Theory]
    [InlineData(1, 8)]
    [InlineData(1e-3, 8)]
    [InlineData(1e-3, 10)]
    [InlineData(3600, 9)]
    public void A_swing_of_the_slope_in_a_gap_is_told_in_any_unit(double unit, int degree)
    {
        Nodes times = Line(0, 1, 2, 3, 4, 5, 6, 7, 8, 16).Map(p => [unit * p[0]]);
        double[] speeds = [.. Enumerable.Range(0, 10).Select(i => (2.05 - (0.1 * (i % 2))) / unit)];
        var trip = Problem.Of(Zero(Operator.Value, Line(0)).AsExact(), Condition.Of(Slope, times, speeds));
        foreach (Approximant fit in new[] { Pipeline.Fit(trip, degree), Pipeline.FitStream([trip], degree) })
        {
            HasWarning(fit, WarningKind.Oscillation);
        }

        Approximant chosen = Pipeline.ChooseDegree(trip).Fit;
        Near(32, chosen.EvaluateAt(16 * unit), 1);
        Trusted(chosen);
        Trusted(Pipeline.Fit(Problem.Of(Zero(Operator.Value, Line(0)), trip.Conditions[1]).Balanced(), 1));
    }

    [Fact]
    public void One_wild_slope_gets_one_warning_whose_remedy_works()
    {
        Nodes times = NodeSets.Grid(Domain.Interval(0, 29), 30);
        double[] speeds = times.Sample(Noisy(_ => 2, 0.05));
        speeds[0] = 999;
        Problem trip = ValuesOf(Noisy(p => 2 * p[0], 0.1, seed: 2), times).And(Condition.Of(Slope, times, speeds));
        HasWarning(Pipeline.Fit(trip, 4), WarningKind.Outliers);
        AtMost(0.1, ErrorOf(Pipeline.Fit(trip, 4, FitOptions.Default.WithLoss(Loss.Bisquare)), p => 2 * p[0], times));
    }

    [Fact]
    public void A_stray_among_slopes_alone_is_not_taken_for_noise()
    {
        Nodes times = NodeSets.Grid(Domain.Interval(0, 1), 30);
        double[] speeds = times.Sample(Noisy(p => Math.Exp(p[0]), 0.05));
        speeds[13] = 300;
        var trip = Problem.Of(Zero(Operator.Value, Line(0)).AsExact(), Condition.Of(Slope, times, speeds));
        HasWarning(Pipeline.Fit(trip, 6), WarningKind.Outliers);

        Approximant robust = Pipeline.Fit(trip, 6, FitOptions.Default.WithLoss(Loss.Bisquare));
        AtMost(0.03, ErrorOf(robust, p => Math.Exp(p[0]) - 1, times));
        Trusted(robust);
    }

    [Fact]
    public void The_slopes_of_a_level_surface_are_all_noise_and_give_a_small_estimate()
    {
        Condition tilts = Condition.Sample(Slope, NodeSets.Grid(Domain.Interval(0, 1), 30), Noisy(_ => 0, 0.01));
        Approximant fit = Pipeline.Fit(Problem.Of(Zero(Operator.Value, Line(0)).AsExact(), tilts), 2);
        Near(0, fit.EvaluateAt(1), 0.003);
        AtMost(0.01, fit.Report.ErrorEstimate!.Value);
    }

    [Fact]
    public void Noisy_slopes_with_nodes_to_spare_stay_quiet()
    {
        Nodes times = NodeSets.Random(Domain.Interval(0, 1), 60);
        Condition speeds = Condition.Sample(Slope, times, Noisy(p => 5 * Math.Cos(5 * p[0]), 0.1));
        Approximant fit = Pipeline.Fit(Problem.Of(Zero(Operator.Value, Line(0)).AsExact(), speeds), 9);
        AtMost(0.05, ErrorOf(fit, p => Math.Sin(5 * p[0]), times));
        Trusted(fit);
    }

    [Theory]
    [InlineData(2000, 3)]
    [InlineData(1.7e9, 1)]
    public void The_constant_has_no_finite_error_however_far_the_origin_is(double start, int degree)
    {
        Nodes times = Line(0, 1, 2, 3, 4, 5).Map(p => [start + p[0]]);
        Approximant fit = Pipeline.Fit(Problem.Of(Condition.Of(Slope, times, [0.1, 1, 2.1, 2.9, 4.2, 5])), degree);
        Assert.Equal(double.PositiveInfinity, fit.ToMonomials().StandardError(0));
        Assert.True(double.IsFinite(fit.ToMonomials().StandardError(1)));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(28, 1)]
    [InlineData(29, 1)]
    [InlineData(29, 30)]
    public void A_wild_slope_near_an_end_is_named_though_a_high_degree_could_meet_it(int wild, int values)
    {
        Nodes times = NodeSets.Grid(Domain.Interval(0, 0.01), 30);
        double[] speeds = times.Sample(p => 200 * Math.Cos(200 * p[0]));
        speeds[wild] = 2e4;
        Nodes known = times.Subset([.. Enumerable.Range(0, values)]);
        Problem track = ValuesOf(p => Math.Sin(200 * p[0]), known)
            .And(Condition.Of(Operator.Partial(0), times, speeds));
        foreach (Approximant fit in Choices(track))
        {
            Assert.NotEmpty(fit.Report.Warnings);
            Assert.True(
                fit.Report.Warnings.Any(w => w.Kind == WarningKind.Oscillation)
                    || fit.Report.OutlierRows.Contains(new RowIndex(1, wild))
            );
        }
    }
}
