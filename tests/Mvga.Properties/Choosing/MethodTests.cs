using static Mvga.Properties.Choosing.Surrogates;

namespace Mvga.Properties.Choosing;

/// <summary>What holds for each of the three methods.</summary>
public class MethodTests
{
    public static TheoryData<FitMethod> Methods => [.. Enum.GetValues<FitMethod>()];

    private static Nodes Fresh => Scattered(200, 2, seed: 7).Map(p => [0.1 + (0.8 * p[0]), 0.1 + (0.8 * p[1])]);

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_fit_saves_and_loads_with_its_bands(FitMethod method)
    {
        Approximant fit = Pipeline.Fit(Problem.Of(Measure(Smooth, Halton(40, 2), noise: 0.01)), method);
        using var stream = new MemoryStream();
        fit.Save(stream);
        stream.Position = 0;
        var loaded = Approximant.Load(stream);

        Assert.Equal(method, loaded.Report.Method);
        Assert.Equal(fit.Report.PredictionError, loaded.Report.PredictionError);
        Assert.Equal<double>(fit.Predict(Fresh).Upper, loaded.Predict(Fresh).Upper);
        Assert.Equal(fit.IsSupported(Fresh), loaded.IsSupported(Fresh));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_monomials_of_a_polynomial_come_back(FitMethod method)
    {
        static double Cubic(double[] p) => 3 - p[2] + (2 * p[0] * p[1] * p[1]);
        MonomialForm form = Pipeline.Fit(ValuesOf(Cubic, Scattered(60, 3, seed: 1)), method).ToMonomials();
        Near(3, form.Coefficient(0, 0, 0), 1e-9);
        Near(-1, form.Coefficient(0, 0, 1), 1e-9);
        Near(2, form.Coefficient(1, 2, 0), 1e-9);
        Near(6, form.Coefficients.Sum(Math.Abs), 1e-8);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Values_with_slopes_give_the_same_fit_in_any_units(FitMethod method)
    {
        double[] ValuesIn(double length, double height)
        {
            Nodes unit = Halton(20, 2);
            Nodes nodes = unit.Map(p => [length * p[0], p[1]]);
            var problem = Problem.Of(
                Condition.Values(nodes, unit.Sample(p => height * Franke(p))),
                Condition.Of(Operator.Partial(0), nodes, unit.Sample(p => height / length * SlopeOfFranke(p)))
            );
            double[] values = Pipeline.Fit(problem, method).Evaluate(Fresh.Map(p => [length * p[0], p[1]]));
            return Array.ConvertAll(values, value => value / height);
        }

        Near(ValuesIn(1, 1), ValuesIn(1e-7, 3e20), 1e-5);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Exact_values_and_slopes_hold_among_noisy_rows(FitMethod method)
    {
        Nodes pinned = Nodes.FromRows([
            [0.2, 0.3],
            [0.2, 0.3],
            [0.9, 0.5],
        ]);
        Condition slope = Condition.Sample(Operator.Partial(1), pinned, p => SmoothSlope(1, p));
        var problem = Problem.Of(
            Measure(Smooth, Halton(50, 2), 0.02),
            Measure(Smooth, pinned).AsExact(),
            slope.AsExact()
        );
        Approximant fit = Pipeline.Fit(problem, method);

        Near(pinned.Sample(Smooth), fit.Evaluate(pinned), 1e-13);
        Near(slope.Data, fit.Evaluate(Operator.Partial(1), pinned), 1e-12);
        AtMost(1e-10, fit.Predict(pinned).StandardErrors.Max());
        AtMost(0.02, RmsError(fit, Fresh, Fresh.Sample(Smooth)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Constraints_that_contradict_each_other_are_an_error(FitMethod method)
    {
        Condition clash = Condition.Values(Line(0, 0), [0.0, 1.0]).AsExact();
        var problem = Problem.Of(Measure(p => Math.Pow(p[0], 3), Line(Even(30, 0, 1e4))), clash);
        Refused(() => Pipeline.Fit(problem, method), "contradict");
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Weights_over_six_decades_are_respected(FitMethod method)
    {
        Nodes nodes = Line([.. Even(30, -3, 3).Select(double.Exp10)]);
        Condition ratios = Measure(_ => 2, nodes, noise: 0.01);
        Condition values = ratios.WithData(ratios.Data.Zip(nodes.Column(0), (ratio, x) => ratio * x));
        Approximant fit = Pipeline.Fit(Problem.Of(values.WithWeights(nodes.Sample(p => 1 / p[0]))), method);
        Near(0.004, fit.EvaluateAt(0.002), 0.0001);
        Near(1000, fit.EvaluateAt(500), 25);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Slopes_alone_give_differences_but_no_values(FitMethod method)
    {
        Approximant fit = Pipeline.Fit(GradientOfSmooth(Halton(40, 2)), method);
        Near(Smooth([0.8, 0.7]) - Smooth([0.2, 0.3]), fit.EvaluateAt(0.8, 0.7) - fit.EvaluateAt(0.2, 0.3), 1e-4);
        Near(0, fit.Evaluate(Halton(40, 2)).Average(), 1e-12);
        Assert.False(double.IsFinite(fit.Predict(Point(0.5, 0.5)).StandardErrors[0]));
        Warns(fit, WarningKind.Undetermined);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Bands_widen_in_a_gap(FitMethod method)
    {
        Nodes nodes = Line([.. Even(25, 0, 0.25), .. Even(25, 0.75, 1)]);
        Approximant fit = Pipeline.Fit(
            Problem.Of(Measure(p => Math.Sin(6 * p[0]) + Math.Exp(p[0]), nodes, 0.02)),
            method
        );
        Prediction prediction = fit.Predict(Line(0.12, 0.5));
        AtMost(prediction.StandardErrors[1] / 2, prediction.StandardErrors[0]);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_stray_value_is_named(FitMethod method)
    {
        Condition values = Measure(Franke, Halton(60, 2));
        Approximant fit = Pipeline.Fit(Problem.Of(values.WithData(values.Data.SetItem(17, -9999))), method);
        HasWarning(fit, WarningKind.Outliers);
        Assert.Equal(17, Assert.Single(fit.Report.OutlierRows).Node);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Constant_data_and_a_constant_input_are_fitted_quietly(FitMethod method)
    {
        Nodes nodes = Halton(30, 2).Map(p => [p[0], 5]);
        Near(7, Pipeline.Fit(ValuesOf(_ => 7, nodes), method).EvaluateAt(0.3, 5), 1e-13);

        Approximant fit = Pipeline.Fit(ValuesOf(p => Math.Exp(p[0]), nodes), method);
        Near(Math.Exp(0.3), fit.EvaluateAt(0.3, 5), 1e-8);
        Assert.Equal(
            [true, false],
            fit.IsSupported(
                Nodes.FromRows([
                    [0.3, 5],
                    [0.3, 6],
                ])
            )
        );
        Trusted(fit);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void Copies_of_a_node_are_left_out_together(FitMethod method)
    {
        Condition once = Measure(p => Math.Sin(4 * p[0]), Line(Even(20)), noise: 0.1);
        Approximant single = Pipeline.Fit(Problem.Of(once), method);
        Approximant triple = Pipeline.Fit(Problem.Of(once, once, once), method);
        Near(single.Report.PredictionError!.Value, triple.Report.PredictionError!.Value, 1e-3);
        Near(single.EvaluateAt(0.33), triple.EvaluateAt(0.33), 1e-3);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_bound_is_kept(FitMethod method)
    {
        static double Ramp(double[] p) => Math.Max(p[0] - 0.5, 0);
        Nodes grid = Line(Even(101));
        var problem = Problem.Of(Measure(Ramp, Line(Even(60)), 0.01), Zero(Operator.Value, grid).AsLowerBound());
        Approximant fit = Pipeline.Fit(problem, method);
        AtMost(1e-9, -fit.Evaluate(grid).Min());
        AtMost(0.02, RmsError(fit, grid, grid.Sample(Ramp)));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void A_robust_loss_ignores_a_stray(FitMethod method)
    {
        Condition values = Measure(Smooth, Halton(60, 2), noise: 0.01);
        var problem = Problem.Of(values.WithData(values.Data.SetItem(17, -9999)));
        Approximant fit = Pipeline.Fit(problem, method, FitOptions.Default.WithLoss(Loss.Bisquare));
        AtMost(0.02, RmsError(fit, Fresh, Fresh.Sample(Smooth)));
    }

    [Theory]
    [InlineData(FitMethod.Penalized)]
    [InlineData(FitMethod.FewTerms)]
    public void What_a_method_cannot_do_is_refused_by_name(FitMethod method)
    {
        Problem problem = ValuesOf(Smooth, Halton(30, 2));
        Refused(() => Pipeline.Fit(problem, method, FitOptions.Default.WithLoss(Loss.Largest)), $"{method}", "Largest");
        Refused(() => Pipeline.Fit(ValuesOf(Smooth, Halton(3, 2)), method), $"{method}", "there are 3");
        Refused(() => Pipeline.Fit(problem, (FitMethod)7), "no method 7");
    }

    private static double SlopeOfFranke(double[] p) =>
        (Franke([p[0] + 1e-5, p[1]]) - Franke([p[0] - 1e-5, p[1]])) / 2e-5;
}
