namespace Mvga.Properties.Warnings;

/// <summary>Differential equations that are given straight to a fit, and not stated as a Pde.</summary>
public class EquationFitTests
{
    private static readonly Operator Slope = Operator.Partial(0);
    private static readonly Operator Curvature = Operator.Partial(0, 0);
    private static readonly Nodes Span = NodeSets.Grid(Domain.Interval(0, 1), 120);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_boundary_layer_is_followed(bool isExact)
    {
        const double Peclet = 35;
        Condition ends = Condition.Values(Line(0, 1), [0, 1]);
        var layer = Problem.Of(Zero(Curvature - (Peclet * Slope), Span), isExact ? ends.AsExact() : ends);
        Approximant resolved = Pipeline.Fit(layer, 30);
        AtMost(1e-6, ErrorOf(resolved, p => (Math.Exp(Peclet * p[0]) - 1) / (Math.Exp(Peclet) - 1), Span));
        Trusted(resolved);
    }

    [Fact]
    public void A_wave_in_the_plane_is_resolved()
    {
        static double Wave(double[] p) => Math.Cos((6 * p[0]) + (8 * p[1]));
        Domain disk = Domain.Disk(1);
        Nodes inside = NodeSets.Interior(disk, 1500);
        var helmholtz = Problem.Of(
            Zero(Operator.Laplacian + (100 * Operator.Value), inside),
            Condition.Sample(Operator.Value, NodeSets.Boundary(disk, 200).Nodes, Wave)
        );
        Approximant resolved = Pipeline.Fit(helmholtz, 28);
        AtMost(1e-6, ErrorOf(resolved, Wave, inside));
        Trusted(resolved);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(28)]
    public void With_no_degree_a_fin_is_not_taken_for_zero(double rate)
    {
        double Temperature(double[] p) => Math.Exp(-rate * p[0]);
        var fin = Problem.Of(
            Zero(Curvature - (rate * rate * Operator.Value), NodeSets.Grid(Domain.Interval(0, 1), 80)),
            Condition.Sample(Operator.Value, Line(0, 1), Temperature)
        );
        Approximant fit = Pipeline.Fit(fin);
        AtMost(1e-4, ErrorOf(fit, Temperature, Span));
        Trusted(fit);
    }

    [Fact]
    public void Noisy_sensors_in_a_level_field_may_be_missed()
    {
        Domain disk = Domain.Disk(1);
        var problem = Problem.Of(
            Zero(Operator.Laplacian, NodeSets.Interior(disk, 300)),
            Condition.Sample(Operator.Value, NodeSets.Boundary(disk, 80).Nodes, Noisy(_ => 20, 0.1))
        );
        Approximant fit = Pipeline.Fit(problem, 4);
        Near(20, fit.EvaluateAt(0, 0), 0.02);
        Trusted(fit);
    }

    [Theory]
    [InlineData(15)]
    [InlineData(100)]
    public void Nodes_that_step_over_the_cone_of_a_well_still_meet_the_exact_heads(int count)
    {
        var well = Problem.Of(
            Zero(Curvature.Times(p => p[0]) + Slope, NodeSets.Grid(Domain.Interval(0.1, 100), count)),
            Condition.Values(Line(0.1, 100), [40, 50]).AsExact()
        );
        Near([40, 50], Pipeline.ChooseDegree(well).Fit.Evaluate(Line(0.1, 100)), 1e-9);
    }

    [Fact]
    public void A_light_smoothing_penalty_hides_no_swing()
    {
        Nodes crowded = Line(0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4, 0.45, 1);
        Problem smoothed = ValuesOf(Noisy(p => p[0], 0.02), crowded).And(Zero(Slope, Span).WithWeight(1e-5));
        Warns(Pipeline.Fit(smoothed, 7), WarningKind.Oscillation);
    }

    [Fact]
    public void A_smoothing_penalty_is_no_equation_to_be_solved()
    {
        static double Truth(double[] p) => Math.Sin(3 * p[0]);
        Problem readings = ValuesOf(Noisy(Truth, 0.03), NodeSets.Grid(Domain.Interval(0, 1), 20));
        Approximant fit = Pipeline.Fit(readings.And(Zero(Curvature, Span).WithWeight(1e-3)), 10);
        AtMost(0.05, ErrorOf(fit, Truth, Span));
        Trusted(fit);
    }

    [Fact]
    public void Collocation_at_few_nodes_with_a_varying_source_is_quiet()
    {
        Nodes few = NodeSets.Chebyshev(Domain.Interval(0, 1), 16);
        Condition forced = Condition.Sample(Slope + (2 * Operator.Value), few, p =>
            (6 * Math.Cos(6 * p[0])) + (2 * Math.Sin(6 * p[0]))
        );
        Approximant fit = Pipeline.Fit(Problem.Of(forced, Zero(Operator.Value, Line(0))), 16);
        AtMost(1e-9, ErrorOf(fit, p => Math.Sin(6 * p[0]), Span));
        Trusted(fit);
    }

    [Fact]
    public void Noise_on_the_boundary_is_no_reason_for_a_higher_degree()
    {
        static double Bowl(double[] p) => p.Sum(x => x * x);
        Domain cube = Domain.Box([0, 0, 0], [1, 1, 1]);
        Nodes inside = NodeSets.Grid(cube, 9);
        var poisson = Problem.Of(
            Condition.Sample(Operator.Laplacian, inside, _ => 6),
            Condition.Sample(Operator.Value, NodeSets.Boundary(cube, 60).Nodes, Noisy(Bowl, 0.03))
        );
        Approximant fit = Pipeline.Fit(poisson, 3);
        AtMost(0.1, ErrorOf(fit, Bowl, inside));
        Trusted(fit);
    }
}
