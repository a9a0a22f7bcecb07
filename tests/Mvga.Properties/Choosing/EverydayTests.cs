namespace Mvga.Properties.Choosing;

/// <summary>Small tables from the laboratory, whose few nodes predict one another poorly.</summary>
public class EverydayTests
{
    [Theory]
    [InlineData(1, 0.2)]
    [InlineData(1.5, 0.25)]
    public void A_rise_and_fall_on_a_crowded_schedule_is_not_a_quiet_constant(double uptake, double elimination)
    {
        double Concentration(double[] p) => 10 * (Math.Exp(-elimination * p[0]) - Math.Exp(-uptake * p[0]));
        Problem doses = ValuesOf(Concentration, Line(0, 0.5, 1, 2, 4, 8, 12, 24));
        foreach (Approximant fit in Choices(doses))
        {
            RightOrWarned(fit, Concentration, NodeSets.Grid(Domain.Interval(0, 24), 97), RangeOf(doses) / 2);
        }
    }

    [Fact]
    public void Noise_on_a_crowded_schedule_is_seldom_taken_for_a_trend()
    {
        Nodes times = Line(0, 0.5, 1, 2, 4, 8, 12, 24);
        Func<double[], double> reading = Noisy(_ => 5, 0.1);
        IEnumerable<Approximant> fits = Enumerable
            .Range(0, 500)
            .Select(_ => Pipeline.ChooseDegree(ValuesOf(reading, times)).Fit);
        AtMost(0.02 * 500, fits.Count(fit => Math.Abs(fit.EvaluateAt(18) - 5) > 0.2));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.02)]
    public void A_daily_cycle_in_triplicate_is_followed_between_its_times(double jitter)
    {
        static double Temperature(double[] p) => 15 + (6 * Math.Sin(2 * Math.PI * (p[0] - 9) / 24));
        Func<double[], double> logged = Noisy(p => p[0], jitter, seed: 2);
        Nodes times = Repeated(NodeSets.Grid(Domain.Interval(0, 24), 6), 3).Map(p => [logged(p)]);
        foreach (Approximant fit in Choices(ValuesOf(Noisy(Temperature, 0.3), times)))
        {
            AtMost(1, ErrorOf(fit, Temperature, NodeSets.Grid(Domain.Interval(0, 24), 49)));
            Trusted(fit);
        }
    }

    [Theory]
    [InlineData(10)]
    [InlineData(12)]
    [InlineData(20)]
    [InlineData(21)]
    [InlineData(30)]
    public void Symmetric_data_is_not_taken_for_a_polynomial_that_swings_through_it(int count)
    {
        Func<double[], double>[] functions = [p => 1 / (1 + (25 * p[0] * p[0])), p => 2 + Math.Tanh(8 * p[0])];
        Nodes between = NodeSets.Grid(Cube(1), 400);
        foreach (Func<double[], double> function in functions)
        {
            Problem problem = ValuesOf(function, NodeSets.Grid(Cube(1), count));
            AtMost(0.2 * RangeOf(problem), ErrorOf(Pipeline.Fit(problem), function, between));
            AtMost(RangeOf(problem), ErrorOf(Pipeline.ChooseDegree(problem).Fit, function, between));
            Approximant swinging = Pipeline.Fit(problem, count - 2);
            AtMost(3 * swinging.Report.ErrorEstimate!.Value, ErrorOf(swinging, function, between));
        }
    }

    [Theory]
    [InlineData(30, 10)]
    [InlineData(30, -9999)]
    [InlineData(100, -9999)]
    public void A_wild_first_row_is_named_though_a_fit_can_bend_to_it(int count, double wild)
    {
        Nodes nodes = NodeSets.Grid(Cube(1), count);
        Problem problem = ValuesAt(nodes, [wild, .. nodes.Sample(Noisy(p => Math.Sin(2 * p[0]), 0.02))[1..]]);
        Assert.All(Choices(problem), fit => Assert.Contains(new RowIndex(0, 0), fit.Report.OutlierRows));
    }

    [Fact]
    public void Four_heights_of_a_throw_give_its_parabola()
    {
        foreach (Approximant fit in Choices(ValuesAt(Line(0, 1, 2, 3), [0, 2.02, 1.97, 0.03])))
        {
            Near(2.25, fit.EvaluateAt(1.5), 0.02);
            Trusted(fit);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void A_factorial_whose_centre_shows_no_curvature_gets_its_interactions(int factors)
    {
        static double Yield(double[] p) => 70 + (5 * p[0]) - (3 * p[1]) + (3 * p[0] * p[1]);
        Nodes runs = FactorialWithCentre(factors);
        foreach (Approximant fit in Choices(ValuesOf(Noisy(Yield, 0.2), runs)))
        {
            double[] onAxis = [1, .. new double[factors - 1]];
            Near(75, fit.EvaluateAt(onAxis), 0.2);
            AtMost(0.3, ErrorOf(fit, Yield, runs));
            Trusted(fit);
        }
    }

    [Fact]
    public void Replicates_that_agree_are_no_outliers()
    {
        Nodes times = Repeated(Line(0, 0.24, 0.48, 1.2, 2.4, 4.8, 12, 24), 3);
        Problem day = ValuesOf(Noisy(p => 15 + (6 * Math.Sin(2 * Math.PI * (p[0] - 9) / 24)), 0.1), times);
        Assert.Empty(Pipeline.ChooseDegree(day).Fit.Report.OutlierRows);
    }

    [Fact]
    public void An_input_that_varies_only_by_rounding_is_named()
    {
        Nodes nodes = NodeSets.Grid(Domain.Interval(0, 19), 20).Map(p => [p[0], p[0] % 3 < 0.5 ? 0.1 + 0.2 : 0.3]);
        Approximant fit = Pipeline.Fit(ValuesOf(Noisy(p => p[0], 0.1), nodes), 1);
        Assert.Contains("Input 1 varies only in its last bits", Assert.Single(fit.Report.Warnings).Message);
    }

    [Fact]
    public void An_orthogonal_array_gets_the_square_of_each_factor()
    {
        static double Yield(double[] p) => 50 + p[0] - (3 * p[0] * p[0]) - (2 * p[1] * p[1]) - (2 * p[2] * p[2]);
        static double[] Run(int run) => [(run / 3) - 1, (run % 3) - 1, (((run / 3) + run) % 3) - 1];
        Problem array = ValuesOf(Noisy(Yield, 0.05), Nodes.FromRows([.. Enumerable.Range(0, 9).Select(Run)]));
        foreach (Approximant fit in Choices(array))
        {
            Near(50, fit.EvaluateAt(0, 0, 0), 0.15);
            Trusted(fit);
        }

        Assert.InRange(Pipeline.ChooseDegree(array, maxDegree: 1).Degree, 0, 1);
    }

    [Fact]
    public void A_mixture_lattice_that_no_run_can_test_is_not_a_constant()
    {
        // Pure components, and their blends in pairs; the third makes up the rest.
        Nodes lattice = Repeated(Nodes.FromColumns([1, 0, 0, 0.5, 0.5, 0], [0, 1, 0, 0.5, 0, 0.5]), 2);
        double[] strengths = lattice.Sample(p => p[0] is 0.5 || p[1] is 0.5 ? 15 + p[0] : 11 + p[1] - p[0]);
        Near(strengths, Pipeline.ChooseDegree(ValuesAt(lattice, strengths)).Fit.Evaluate(lattice), 0.1);
    }

    [Fact]
    public void An_input_that_follows_from_the_others_does_not_hide_a_square()
    {
        static double Heat(double[] p) => Math.Pow(p[0] - 5, 2) + (p[2] / 2);

        // Volts, amperes and rounded watts.
        Nodes meters = NodeSets
            .Halton(Domain.Box([1, 1], [10, 5]), 120)
            .Map(p => [p[0], p[1], Math.Round(p[0] * p[1], 2)]);
        AtMost(0.5, ErrorOf(Pipeline.Fit(ValuesOf(Noisy(Heat, 0.5), meters)), Heat, meters));
    }

    private static Nodes FactorialWithCentre(int factors)
    {
        double[] Corner(int run) => [.. Enumerable.Range(0, factors).Select(axis => (2.0 * ((run >> axis) & 1)) - 1)];
        return Nodes.FromRows([
            .. Enumerable.Range(0, 1 << factors).Select(Corner),
            .. Enumerable.Repeat(new double[factors], 3),
        ]);
    }
}
