using static Mvga.Properties.Solving.Fits;

namespace Mvga.Properties.Solving;

public class DomainBoundTests
{
    private static readonly Operator Slope = Operator.Partial(0);
    private static readonly Domain Unit = Domain.Interval(0, 1);

    /// <summary>
    /// By symmetry the best parabola is a + b x², and it must touch at 0. So b is the least-squares multiple of x².
    /// </summary>
    [Fact]
    public void A_parabola_that_dips_between_the_nodes_is_lifted_until_it_touches()
    {
        Problem data = ValuesAt(Line(-2, -1, 1, 2), [7, 1, 1, 7]);
        Approximant fit = Pipeline.Fit(data.And(Condition.AtLeast(Operator.Value, Domain.Interval(-1.7, 2), 0)), 2);
        AtMost(1e-9, -fit.Evaluate(Even(4001, -0.01, 0.01)).Min());

        // The place of touching is found to the root of that.
        AtMost(1e-4, ErrorOf(fit, p => 58.0 / 34 * p[0] * p[0], Even(9, -2, 2)));
        Assert.Equal((1, 4), (fit.Report.ActiveBounds, fit.Report.RowCount));
    }

    [Theory]
    [InlineData(Loss.Squares, 25)]
    [InlineData(Loss.Huber, 11)]
    [InlineData(Loss.Largest, 11)]
    public void A_step_rises_everywhere_and_keeps_under_its_top(Loss loss, int degree)
    {
        static double Step(double[] p) => Math.Tanh(8 * (p[0] - 0.5));
        Problem problem = ValuesOf(WithNormalNoise(Step, 0.03, 1), Even(150))
            .And(Condition.AtLeast(Slope, Unit, 0), Condition.AtMost(Operator.Value, Unit, 1));
        Approximant fit = Pipeline.Fit(problem, degree, With(loss));
        AtMost(1e-8, -fit.Evaluate(Slope, Even(20_001)).Min());
        AtMost(1e-9, fit.Evaluate(Even(20_001)).Max() - 1);
        AtMost(0.1, ErrorOf(fit, Step, Even(200)));
        Assert.False(Has(fit, WarningKind.NotConverged), fit.Report.ToString());
    }

    [Fact]
    public void A_bump_stays_positive_up_to_a_curved_rim_and_is_left_alone_in_a_hole()
    {
        Domain ring = Disk - Domain.Disk(0.3);
        static double Bump(double[] p) => Math.Exp(-8 * Length(p) * Length(p)) - (Length(p) < 0.25 ? 3 : 0);
        Problem problem = ValuesOf(Bump, NodeSets.Halton(Disk, 400)).And(Condition.AtLeast(Operator.Value, ring, 0));
        Approximant fit = Pipeline.Fit(problem, 6);
        Nodes points = NodeSets
            .Random(ring, 20_000)
            .Concat(Circle(2000))
            .Concat(Circle(500).Map(p => [0.3 * p[0], 0.3 * p[1]]));
        AtMost(1e-7, -fit.Evaluate(points).Min());
        Assert.True(fit.EvaluateAt(0, 0) < 0);
    }

    [Theory]
    [InlineData(9)]
    [InlineData(20)]
    public void A_fit_rises_far_beyond_its_data(int degree)
    {
        Problem data = ValuesOf(Noisy(p => p[0] * p[0], 0.02), Even(50));
        Approximant fit = Pipeline.Fit(data.And(Condition.AtLeast(Slope, Domain.Interval(-2, 5), 0)), degree);
        AtMost(1e-7, -fit.Evaluate(Slope, Even(20_001, -2, 5)).Min());
        AtMost(0.03, ErrorOf(fit, p => p[0] * p[0], Even(50)));
    }

    [Fact]
    public void A_bound_that_holds_anyway_changes_nothing()
    {
        Problem data = ValuesOf(Noisy(p => Math.Exp(p[0]), 0.01), Even(30));
        Approximant fit = Pipeline.Fit(data.And(Condition.AtLeast(Slope.Times(p => 1 + p[0]), Unit, 0)), 3);
        Assert.Equal(Pipeline.Fit(data, 3).Predict(Even(5)).Upper.ToArray(), fit.Predict(Even(5)).Upper.ToArray());
    }

    /// <summary>A thermistor: the nodes crowd toward one end, so their basis is vast in the last gaps.</summary>
    [Theory]
    [InlineData(Loss.Squares)]
    [InlineData(Loss.Largest)]
    public void Bounds_that_a_constant_meets_are_never_called_contradictory(Loss loss)
    {
        double[] celsius = [.. Enumerable.Range(0, 13).Select(i => -40.0 + (15 * i))];
        Nodes ohms = Line([.. celsius.Select(t => 1e4 * Math.Exp(3500 * ((1 / (t + 273.15)) - (1 / 298.15))))]);
        (double low, double high) = (ohms[12, 0], ohms[0, 0]);
        Nodes grid = Even(2000, low, high);
        foreach (
            Condition falling in new[]
            {
                Condition.AtMost(Slope, Domain.Interval(low, high), 0),
                Zero(Slope, grid).AsUpperBound(),
            }
        )
        {
            double last = double.PositiveInfinity;
            foreach (int degree in new[] { 8, 12 })
            {
                Approximant fit = Pipeline.Fit(ValuesAt(ohms, celsius).And(falling), degree, With(loss));
                AtMost(1e-9, fit.Evaluate(Slope, grid).Max());

                // A larger space holds the smaller one, so it can only fit better.
                double miss = loss == Loss.Squares ? fit.Report.Residuals[0].Rms : fit.Report.Residuals[0].Largest;
                AtMost(last, miss);
                last = miss;
            }
        }
    }

    [Fact]
    public void A_bound_on_a_domain_is_named_where_it_cannot_hold_and_refuses_what_needs_nodes()
    {
        Condition rising = Condition.AtLeast(Slope, Unit, 0).WithName("rising");
        Condition ends = Condition.Values(Line(0, 1), [1, 0]).AsExact().WithName("ends");
        Refused(() => Pipeline.Fit(ValuesOf(Length, Even(20)).And(rising, ends), 4), "contradict", "rising", "ends");
        Refused(() => rising.AsExact(), "domain");
        Refused(() => Condition.AtMost(Slope, Unit, double.NaN), "finite");
        Refused(() => Problem.Of(Zero(Slope, Point(0, 0)), rising), "dimension");
        ComparedByContent(
            () => Condition.AtLeast(Slope, Unit, 0),
            () => Condition.AtLeast(Slope, Unit, 1),
            () => Condition.AtMost(Slope, Unit, 0),
            () => Condition.AtLeast(Slope, Domain.Interval(0, 2), 0)
        );
    }
}
