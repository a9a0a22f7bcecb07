using static Mvga.Properties.Choosing.Surrogates;

namespace Mvga.Properties.Choosing;

/// <summary>What a fit with no degree and no method makes of the tables that people bring.</summary>
public class ChoiceTests
{
    [Fact]
    public void Exact_data_of_a_low_degree_gives_just_that_polynomial()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(p => 3 + (2 * p[0] * p[1]), Scattered(30, 2, seed: 1)));
        Assert.Equal(FitMethod.Plain, fit.Report.Method);
        Assert.Equal("3 + 2*x*y", fit.ToMonomials().ToFormula());
    }

    [Fact]
    public void That_holds_with_fewer_rows_than_the_full_degree_has_terms()
    {
        Approximant fit = Pipeline.Fit(
            ValuesOf(p => 1 + (p[0] * p[1]) + Math.Pow(p[7], 3), Scattered(50, 10, seed: 1))
        );
        Assert.Equal("1 + x0*x1 + x7^3", fit.ToMonomials().ToFormula());
    }

    [Fact]
    public void A_literal_zero_is_still_a_degree() =>
        Assert.Equal(0, Pipeline.Fit(ValuesOf(Smooth, Halton(30, 2)), 0).Space.Degree);

    [Fact]
    public void A_noisy_calibration_is_a_line_with_the_textbook_errors()
    {
        Nodes levels = Line([.. Even(7, 0, 100).SelectMany(x => new[] { x, x, x })]);
        var problem = Problem.Of(Measure(p => 2 * p[0], levels, noise: 0.5));
        Approximant fit = Pipeline.Fit(problem);
        Assert.Equal(1, fit.Space.Degree);
        Near(Pipeline.Fit(problem, 1).ToMonomials().StandardErrors, fit.ToMonomials().StandardErrors, 1e-12);
    }

    [Fact]
    public void One_row_is_a_constant_and_two_are_a_line_with_no_prediction_error()
    {
        Approximant one = Pipeline.Fit(ValuesOf(_ => 3, Line(1)));
        Approximant two = Pipeline.Fit(ValuesOf(p => 3 + p[0], Line(0, 1)));
        Near(3, one.EvaluateAt(2), 1e-15);
        Near(3.25, two.EvaluateAt(0.25), 1e-15);
        Assert.Null(two.Report.PredictionError);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 2)]
    public void Replicates_at_three_levels_tell_a_parabola_from_a_line(double curvature, int degree)
    {
        Nodes levels = Line([.. Even(3).SelectMany(x => new[] { x, x, x, x })]);
        var problem = Problem.Of(Measure(p => p[0] + (curvature * p[0] * p[0]), levels, noise: 0.01));
        Assert.Equal(degree, Pipeline.Fit(problem).Space.Degree);
    }

    [Fact]
    public void The_cells_of_a_three_level_design_are_supported()
    {
        static double Function(double[] p) => Math.Sin(4 * p[0]) * (1 + (p[1] * p[1]));
        Approximant fit = Pipeline.Fit(Problem.Of(Measure(Function, Grid(11, 3), noise: 0.001)));
        Nodes fresh = Scattered(200, 2, seed: 7);
        AtMost(0.02, RelativeError(fit, Function, fresh));
        Assert.All(fit.IsSupported(fresh), Assert.True);
        Trusted(fit);
    }

    [Fact]
    public void A_fit_that_passes_through_every_level_of_a_grid_is_not_taken_for_exact()
    {
        static double Runge(double[] p) => 1 / (1 + (25 * Math.Pow((2 * p[1]) - 1, 2)));
        Problem problem = ValuesOf(Runge, Grid(12, 9));
        Nodes fresh = Scattered(200, 2, seed: 7);
        double ofInterpolant = ErrorOf(Pipeline.Fit(problem, 8), Runge, fresh);
        foreach (Approximant fit in new[] { Pipeline.Fit(problem), Pipeline.Fit(problem, FitMethod.Plain) })
        {
            AtMost(ofInterpolant / 2, ErrorOf(fit, Runge, fresh));
            AtMost(3 * fit.Report.ErrorEstimate!.Value, ErrorOf(fit, Runge, fresh));
        }
    }

    [Fact]
    public void A_saturation_over_six_decades_is_followed_at_the_crowded_end()
    {
        static double Saturation(double[] p) => p[0] / (1 + p[0]);
        Approximant fit = Pipeline.Fit(
            Problem.Of(Measure(Saturation, Line([.. Even(30, -3, 3).Select(double.Exp10)]), 0.01))
        );
        AtMost(0.05, ErrorOf(fit, Saturation, Line([.. Even(200, -3, 3).Select(double.Exp10)])));
    }

    [Fact]
    public void A_far_point_does_not_hide_a_cubic()
    {
        Approximant fit = Pipeline.Fit(ValuesOf(p => 1 + Math.Pow(p[0], 3), Line([.. Even(50), 30])));
        Near(3376, fit.EvaluateAt(15), 1e-6);
    }

    [Fact]
    public void One_heavy_weight_does_not_mislead()
    {
        Condition values = Measure(p => Math.Sin(5 * p[0]), Line(Even(30)), noise: 0.01);
        Approximant fit = Pipeline.Fit(Problem.Of(values.WithWeights(values.Weights.SetItem(0, 1e5))));
        Near(Math.Sin(1.5), fit.EvaluateAt(0.3), 0.02);
    }

    [Fact]
    public void One_height_and_ten_slopes_give_the_parabola()
    {
        Condition slopes = Condition.Sample(Operator.Partial(0), Line(Even(10, 0, 9)), p => 2 * p[0]);
        Approximant fit = Pipeline.Fit(Problem.Of(Zero(Operator.Value, Line(0)), slopes, Zero(Operator.Value, Line())));
        Assert.Equal("x^2", fit.ToMonomials().ToFormula());
    }

    [Fact]
    public void Noisy_slopes_do_not_spoil_exact_values()
    {
        Nodes nodes = Halton(40, 2);
        Condition slopes = Condition.Of(
            Operator.Partial(0),
            nodes,
            Measure(p => SmoothSlope(0, p), nodes, noise: 1).Data
        );
        Approximant fit = Pipeline.Fit(ValuesOf(Smooth, nodes).And(slopes));
        AtMost(1e-3, RelativeError(fit, Smooth, Scattered(200, 2, seed: 7)));
    }

    [Fact]
    public void Terms_whose_prior_underflows_leave_the_band_finite()
    {
        static double Growth(double[] p) => Math.Exp(p[0]);
        Problem problem = ValuesOf(Growth, Line(Even(120))).And(Measure(Growth, Line(0.25)).AsExact());
        Approximant fit = Pipeline.Fit(problem, FitMethod.Penalized);
        AtMost(1e-12, fit.Predict(Line(0.5)).StandardErrors[0]);
        Trusted(fit);
    }

    [Fact]
    public void A_hole_is_not_supported()
    {
        Nodes nodes = Halton(250, 2).Where(p => double.Hypot(p[0] - 0.5, p[1] - 0.5) > 0.35);
        Approximant fit = Pipeline.Fit(ValuesOf(Franke, nodes));
        Assert.False(fit.IsSupported(Point(0.5, 0.5))[0]);
        Assert.All(fit.IsSupported(nodes), Assert.True);
    }

    [Theory]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Bisquare)]
    [InlineData(Loss.Absolute)]
    public void Outliers_do_not_mislead_the_degree_of_a_robust_fit(Loss loss)
    {
        static double Wave(double[] p) => Math.Sin(6 * p[0]);
        Condition values = Measure(Wave, Line(Even(60)), noise: 0.02);
        Condition spoilt = values.WithData(values.Data.Select((value, row) => row % 11 == 5 ? -9999 : value));
        Approximant fit = Pipeline.Fit(Problem.Of(spoilt), FitOptions.Default.WithLoss(loss));
        AtMost(0.06, ErrorOf(fit, Wave, Line(Even(200))));
        Near(0.025, fit.Report.PredictionError!.Value, 0.01);
    }

    [Fact]
    public void A_monotone_fit_chooses_its_degree()
    {
        static double Rise(double[] p) => Math.Tanh(10 * (p[0] - 0.5));
        Nodes grid = Line(Even(100));
        var problem = Problem.Of(
            Measure(Rise, Line(Even(50)), noise: 0.05),
            Zero(Operator.Partial(0), grid).AsLowerBound()
        );
        Approximant fit = Pipeline.Fit(problem);
        AtMost(1e-9, -fit.Evaluate(Operator.Partial(0), grid).Min());
        AtMost(0.05, RmsError(fit, grid, grid.Sample(Rise)));
    }

    [Theory]
    [InlineData("choose degree")]
    [InlineData("penalized fit")]
    [InlineData("few terms")]
    public void Each_stage_reports_its_progress_and_can_be_cancelled(string stage)
    {
        using var stop = new CancellationTokenSource();
        int reportsAfter = 0;
        void Hear(FitProgress progress)
        {
            reportsAfter += stop.IsCancellationRequested ? 1 : 0;
            if (progress.Stage == stage)
            {
                stop.Cancel();
            }
        }

        FitOptions options = FitOptions.Default.WithProgress(new Listener(Hear)).WithCancellation(stop.Token);
        Assert.ThrowsAny<OperationCanceledException>(() => Pipeline.Fit(ValuesOf(Franke, Halton(40, 2)), options));
        Assert.Equal(0, reportsAfter);
    }

    [Fact]
    public void The_fit_has_the_same_bits_on_one_thread()
    {
        Problem problem = ValuesOf(Borehole, Halton(120, 8));
        Nodes fresh = Scattered(50, 8, seed: 7);
        Approximant serial = Pipeline.Fit(problem, FitOptions.Default.WithMaxThreads(1));
        Assert.Equal(serial.Evaluate(fresh), Pipeline.Fit(problem).Evaluate(fresh));
    }
}
