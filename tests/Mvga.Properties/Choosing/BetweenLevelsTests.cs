namespace Mvga.Properties.Choosing;

/// <summary>Layouts on which the fit that best predicts a left-out node is poor between the nodes.</summary>
public class BetweenLevelsTests
{
    private const int Seeds = 12;

    [Theory]
    [InlineData(3)]
    [InlineData(4)]
    public void Isotherms_whose_temperatures_jitter_do_not_let_noise_decide_a_power(int isotherms)
    {
        static double Rate(double[] p) => Math.Exp(-800 / p[0]) * p[1] / (3 + p[1]);
        var region = Domain.Box([280, 1], [400, 10]);
        double range = Rate([400, 10]) - Rate([280, 1]);
        for (int seed = 0; seed < Seeds; seed++)
        {
            Func<double[], double> thermometer = Noisy(p => p[0], 0.08, seed);
            Nodes nodes = NodeSets.Grid(region, isotherms, 14).Map(p => [thermometer(p), p[1]]);
            Approximant fit = Pipeline.ChooseDegree(ValuesOf(Noisy(Rate, 0.006 * range, Seeds + seed), nodes)).Fit;
            AtMost(0.1 * range, ErrorOf(fit, Rate, NodeSets.Grid(region, 25)), seed);
            Trusted(fit);
        }
    }

    [Fact]
    public void Slanted_survey_lines_with_rounded_coordinates_get_a_degree_that_holds_between_them()
    {
        const double Relief = 60;
        static double Height(double[] p) => 200 + (Relief * Math.Exp(-Math.Pow(Length([p[0] - 90, p[1]]) / 450, 2)));
        var field = Domain.Box([-500, -400], [500, 400]);
        for (int seed = 0; seed < Seeds; seed++)
        {
            (double sin, double cos) = Math.SinCos(0.2 + (0.1 * seed));
            double[] OnMap(double[] p) => [(cos * p[0]) - (sin * p[1]), (sin * p[0]) + (cos * p[1])];
            Nodes stations = NodeSets.Grid(field, 40, 6).Map(p => Array.ConvertAll(OnMap(p), x => Math.Round(x)));
            Approximant fit = Pipeline.ChooseDegree(ValuesOf(Noisy(Height, 0.6, seed), stations)).Fit;
            AtMost(0.1 * Relief, ErrorOf(fit, Height, NodeSets.Grid(field, 25).Map(OnMap)), seed);
        }
    }

    [Theory]
    [InlineData(5, 1)]
    [InlineData(6, 1)]
    [InlineData(5, 3)]
    [InlineData(8, 3)]
    public void A_thermistor_with_relative_weights_is_followed_at_its_cold_end(int levels, int readings)
    {
        static double Ohms(double[] p) => 1e4 * Math.Exp(3900 * ((1 / (p[0] + 273.15)) - (1 / 298.15)));
        var celsius = Domain.Interval(0, 100);
        Nodes nodes = Repeated(NodeSets.Grid(celsius, levels), readings);
        double[] measured =
        [
            .. nodes.Sample(Ohms).Zip(nodes.Sample(Noisy(_ => 1, 0.005)), (ohms, gain) => ohms * gain),
        ];
        var problem = Problem.Of(Condition.Values(nodes, measured).WithWeights(measured.Select(ohms => 1 / ohms)));
        foreach (Approximant fit in Choices(problem))
        {
            AtMost(0.15 * Ohms([0]), ErrorOf(fit, Ohms, NodeSets.Grid(celsius, 101)), fit.Report);
        }
    }

    [Fact]
    public void Four_doses_with_replicates_get_their_curve_and_no_constant()
    {
        Problem trial = ValuesOf(Noisy(Yield, 0.3), Repeated(Line(0, 50, 100, 200), 4));
        Approximant fit = Pipeline.ChooseDegree(trial).Fit;
        AtMost(0.6, ErrorOf(fit, Yield, NodeSets.Grid(Domain.Interval(0, 200), 41)));
        Trusted(fit);
    }

    [Fact]
    public void Without_replicates_they_get_a_curve()
    {
        Approximant fit = Pipeline.ChooseDegree(ValuesOf(Yield, Line(0, 50, 100, 200))).Fit;
        AtMost(1, ErrorOf(fit, Yield, NodeSets.Grid(Domain.Interval(0, 200), 41)));
    }

    [Fact]
    public void A_fit_with_no_degree_does_not_sag_inside_the_cells_of_a_factorial_design()
    {
        static double Conversion(double[] p) =>
            90
            * Math.Exp(
                -(0.4 * Math.Pow(p[0] - 0.3, 2)) - (0.7 * Math.Pow(p[1] - 0.4, 2)) - (0.7 * Math.Pow(p[2] + 0.5, 2))
            );

        Nodes cellCentres = NodeSets.Grid(Cube(3).Scaled(0.5), 2);
        for (int seed = 0; seed < 4; seed++)
        {
            Approximant fit = Pipeline.Fit(ValuesOf(Noisy(Conversion, 4, seed), NodeSets.Grid(Cube(3), 3)));

            // Three levels cannot show the height of the bell, but a fit that falls to the mean errs by half of it.
            AtMost(90.0 / 3, ErrorOf(fit, Conversion, cellCentres), seed);
        }
    }

    /// <summary>Mitscherlich's law, with a loss at high doses of fertilizer.</summary>
    private static double Yield(double[] p) => 8 - (5 * Math.Exp(-p[0] / 40)) - (0.007 * p[0]);
}
