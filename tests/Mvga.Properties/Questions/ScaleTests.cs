using Mvga.Stages.Evaluate;
using static Mvga.AxisScale;

namespace Mvga.Properties.Questions;

public class ScaleTests
{
    private static readonly Domain Region = Domain.Box([0.01, 0], [1000, 2]);

    /// <summary>3 x^1.5 exp(−y), whose logarithm is linear in ln x and y.</summary>
    private static readonly Approximant Power = OnLogs(
        p => 3 * Math.Pow(p[0], 1.5) * Math.Exp(-p[1]),
        Region,
        2,
        Logarithmic,
        Logarithmic,
        Linear
    );

    /// <summary>The fit of a function on a box, made on the logarithms of some inputs or of the value.</summary>
    internal static Approximant OnLogs(
        Func<double[], double> function,
        Domain box,
        int degree,
        AxisScale value,
        params AxisScale[] inputs
    )
    {
        double[] middle = [.. box.Low.Zip(box.High, (low, high) => (low + high) / 2)];
        Scale Signed(AxisScale kind, double x) => kind == Linear ? Scale.Linear : new Scale(Math.Sign(x));
        var scales = new Scales([.. inputs.Zip(middle, Signed)], Signed(value, function(middle)));
        (double[] from, double[] to) = (scales.Inward([.. box.Low]), scales.Inward([.. box.High]));
        Domain logs = Domain.Box([.. from.Zip(to, Math.Min)], [.. from.Zip(to, Math.Max)]);
        return Fits.Of(u => scales.Value.Inward(function(scales.Outward(u))), logs, degree).OnScales(scales);
    }

    [Fact]
    public void Negative_quantities_keep_their_signs()
    {
        Approximant fit = Fits.Reloaded(
            OnLogs(p => -p[0] * p[0], Domain.Interval(-100, -0.1), 1, Logarithmic, Logarithmic)
        );
        Assert.Equal((-100, -0.1), (fit.Low[0], fit.High[0]));
        Assert.Equal("-exp(2*ln(-x))", fit.ToMonomials().ToFormula());
        DerivativeStack stack = fit.EvaluateDerivatives(Line(-3), 3);
        Near([-9, 6, -2, 0], stack.Derivatives.Select(order => stack[order][0]), 1e-12);
        Prediction band = fit.WithKnownSigmas().Predict(Line(-3));
        Assert.InRange(-9, band.Lower[0], band.Upper[0]);
        Refused(() => fit.EvaluateAt(1), "below 0");
    }

    [Fact]
    public void Derivatives_of_any_order_are_in_the_users_units_also_after_saving()
    {
        static double Exact(MultiIndex order, double[] p) =>
            3
            * Enumerable.Range(0, order[0]).Aggregate(1.0, (product, k) => product * (1.5 - k))
            * Math.Pow(p[0], 1.5 - order[0])
            * Math.Pow(-1, order[1])
            * Math.Exp(-p[1]);

        Approximant fit = Fits.Reloaded(Power);
        Nodes points = Nodes.FromColumns([0.02, 1, 700], [0.1, 1, 1.9]);
        DerivativeStack stack = fit.EvaluateDerivatives(points, 4);
        double[] atPoint = new double[stack.Derivatives.Length];
        fit.EvaluateAt([700, 1.9], 4, atPoint);
        foreach ((int plane, MultiIndex order) in stack.Derivatives.Index())
        {
            double[] exact = points.Sample(p => Exact(order, p));
            Near([1, 1, 1], stack[order].Zip(exact, (found, wanted) => found / wanted), 1e-11, order);
            Assert.Equal(stack[order], fit.Evaluate(Operator.Derivative(order), points));
            Assert.Equal(stack[order][2], atPoint[plane]);
        }

        Assert.Equal(stack.Partial(), points.Sample(fit.EvaluateAt));
        Assert.Equal([Logarithmic, Linear, Logarithmic], fit.InputScales.Append(fit.ValueScale));
    }

    [Fact]
    public void The_range_and_the_formula_are_the_users()
    {
        Approximant fit = OnLogs(p => Math.Exp(2) / p[0], Domain.Interval(0.3, 1000), 1, Logarithmic, Logarithmic);
        Assert.Equal((0.3, 1000.0), (fit.Low[0], fit.High[0]));
        Assert.Equal("exp(2 - ln(ohms))", fit.ToMonomials().ToFormula("ohms"));
        Assert.Equal([false, false, false, true, true], fit.IsSupported(Line(-1, 0, 0.1, 0.3, 1000)));
        Refused(() => fit.EvaluateAt(0), "logarithmic", "above 0");
        Refused(() => fit.Predict(Line(1, -2)), "logarithmic", "-2");
    }

    [Fact]
    public void Bands_and_residuals_follow_the_textbook_for_a_power_law()
    {
        // ln y = a + b ln x, with known errors of 10%. At ln x = −1, 0 and 1, var a = 0.01 / 3 and var b = 0.01 / 2.
        double[] y = [1.1 / Math.E, 1 / 1.21, 1.1 * Math.E];
        Condition logs = Condition.Values(Line(-1, 0, 1), y.Select(v => Math.Log(v))).WithWeight(10);
        Approximant fit = Pipeline
            .Fit(Problem.Of(logs), 1)
            .WithKnownSigmas()
            .OnScales(new Scales([new Scale(1)], new Scale(1)));

        // The fit is y = x, so its slope at 1 is b exp(a).
        const double Quantile = 1.959963984540054;
        Near(Math.Exp(-Quantile * 0.1 / Math.Sqrt(3)), fit.Predict(Line(1)).Lower[0], 1e-9);
        Near(0.1 * Math.Sqrt(5.0 / 6), fit.Predict(Operator.Partial(0), Line(1)).StandardErrors[0], 1e-12);
        Prediction next = fit.PredictObservations(Operator.Value, Line(Math.E), [1 / 0.5]);
        Near(double.Hypot(Math.E * 0.1 * Math.Sqrt(5.0 / 6), 0.5), next.StandardErrors[0], 1e-12);

        Condition rows = Condition.Values(Line(1 / Math.E, 1, Math.E), y).WithWeights(y.Select(v => 10 / v));
        RowResiduals residuals = fit.ResidualsOf(rows);
        Near([0.1 / Math.E, (1 / 1.21) - 1, 0.1 * Math.E], residuals.Values, 1e-13);
        Near(y[1] - 1.1, residuals.LeftOut[1], 1e-13);
        Near([5.0 / 6, 1.0 / 3, 5.0 / 6], residuals.Leverages, 1e-13);
        Near(10 * Math.Log(1.1) * Math.Sqrt(6), residuals.Standardized[0], 1e-12);
    }

    [Fact]
    public void A_power_law_answers_every_question()
    {
        double Moment(double power) => (Math.Pow(1000, power + 1) - Math.Pow(0.01, power + 1)) / (power + 1);
        double total = 3 * Moment(1.5) * (1 - Math.Exp(-2));
        Near(1, Power.Integrate(Region) / total, 1e-12);
        Near(1, Power.Sensitivity(Region).Mean * 2 * 999.99 / total, 1e-9);
        Extremum least = Power.Minimum(Region);
        Assert.Equal([0.01, 2], least.Point);
        Near(least.Value, least.Bound, 1e-10);
        Assert.Empty(least.Warnings);

        // On this disk the largest value lies where (1.5 / x, −1) points outward.
        Near([2, 0.7], Power.Maximum(Domain.Disk(0.5).Moved(1.7, 1.1)).Point, 1e-7);
        Refused(() => Power.Integrate(Disk), "logarithmic");
    }

    [Fact]
    public void A_peak_in_the_lowest_of_twelve_decades_is_found()
    {
        // The density of a log-normal distribution, negated.
        static double Dip(double[] p) =>
            -Math.Exp(-Math.Pow(Math.Log(p[0] / 1e-3), 2) / 2) / p[0] / Math.Sqrt(Math.Tau);
        Domain decades = Domain.Interval(1e-7, 1e5);
        Approximant fit = OnLogs(Dip, decades, 2, Logarithmic, Logarithmic);
        Near(-1, fit.Integrate(decades), 1e-10);
        Near(1e-3 / Math.E, fit.Minimum(decades).Point[0], 1e-14);
        Near([1e-3 / Math.Exp(2), 1e-3], fit.Roots(1e-7, 1e5, Dip([1e-3])), 1e-14);
        Assert.Empty(fit.Roots(1e-7, 1e5));
    }

    [Fact]
    public void A_box_of_many_logarithmic_inputs_is_integrated_to_rounding()
    {
        // From 1 to e³, ln x has the integral 2e³ + 1.
        double top = Math.Exp(3);
        Domain box = Domain.Box([1, 1, 1, 0, 0], [top, top, top, 1, 1]);
        Approximant fit = OnLogs(
            p => (Math.Log(p[0]) * Math.Log(p[1])) + p[4],
            box,
            2,
            Linear,
            Logarithmic,
            Logarithmic,
            Logarithmic,
            Linear,
            Linear
        );
        Integral total = fit.Integrate(box);
        Near(1, total / ((top - 1) * (Math.Pow((2 * top) + 1, 2) + (Math.Pow(top - 1, 2) / 2))), 1e-13);
        Assert.DoesNotContain(total.Warnings, warning => warning.Kind == WarningKind.NotConverged);
    }
}
