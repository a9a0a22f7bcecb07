using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

/// <summary>Problems that magnify a residual through a function which a low degree cannot follow.</summary>
public class HiddenGainTests
{
    private static readonly Domain Rod = Domain.Interval(0, 1);

    [Theory]
    [InlineData(28.3, 1e-2)]
    [InlineData(47.134, 1e-2)]
    [InlineData(78.5399, 1e-3)]
    public void A_loose_tolerance_does_not_step_over_a_high_resonance(double k, double tolerance)
    {
        double Exact(double[] p) =>
            (p[0] * (1 - p[0])) + (2 / (k * k) * (1 - (Math.Cos(k * (p[0] - 0.5)) / Math.Cos(k / 2))));
        Approximant u = Pde.On(Rod)
            .Equation(Dxx + (k * k * Operator.Value), p => k * k * p[0] * (1 - p[0]))
            .Dirichlet(_ => 0)
            .SolveTo(tolerance);
        Nodes points = NodeSets.Grid(Rod, 501);
        AtMost(tolerance * points.Sample(Exact).Max(Math.Abs), ErrorOf(u, Exact, points));
        Trusted(u);
    }

    [Fact]
    public void A_drum_near_a_high_resonance_is_right_or_told()
    {
        const double K = 14.94;
        Pde drum = Pde.On(Domain.Disk(1))
            .Equation(Operator.Laplacian + (K * K * Operator.Value), p => K * K * (1 - (p[0] * p[0]) - (p[1] * p[1])))
            .Dirichlet(_ => 0);
        double centre = 1 + (4 / (K * K) * (1 - (1 / MathNet.Numerics.SpecialFunctions.BesselJ(0, K))));
        Near(1, drum.SolveTo(1e-2).EvaluateAt(0, 0) / centre, 1e-2);
        Assert.Single(drum.Solve(10).Report.Warnings);
    }

    [Theory]
    [InlineData(50)]
    [InlineData(200)]
    public void An_insulated_inflow_is_told(double peclet)
    {
        Pde swapped = Pde.On(Rod)
            .Equation(Dx - (1 / peclet * Dxx), p => p[0])
            .Neumann(_ => 0, Rod.LowSide(0))
            .Dirichlet(_ => 0, Rod.HighSide(0));
        Assert.Single(swapped.SolveTo(1e-2).Report.Warnings);
    }

    [Theory]
    [InlineData(10, 1e-9)]
    [InlineData(40, 1e-6)]
    [InlineData(60, 1e-6)]
    [InlineData(70, 1e-9)]
    public void Eigenvalues_in_a_flow_are_warned_of_just_if_they_miss_the_tolerance(double speed, double tolerance)
    {
        Pde flow = Pde.On(Rod).Equation((speed * Dx) - Dxx, _ => 0).Dirichlet(_ => 0);
        foreach ((int index, Mode mode) in flow.Modes(4, tolerance).Index())
        {
            double exact = Math.Pow((index + 1) * Math.PI, 2) + (speed * speed / 4);
            bool isWarned = !mode.Function.Report.Warnings.IsEmpty;
            Assert.Equal(speed > 50, isWarned);
            Assert.True(isWarned || Math.Abs(mode.Value - exact) <= tolerance * exact);
        }
    }

    [Fact]
    public void Fluxes_that_do_not_balance_are_named_though_a_value_is_pinned()
    {
        Pde heated = Poisson(UnitSquare, 1).Neumann(_ => 0).And(Condition.Values(Point(0.5, 0.5), [0]).AsExact());
        Assert.Contains("must balance", Assert.Single(heated.Solve(12).Report.Warnings).Message);
    }

    [Fact]
    public void A_column_near_a_higher_buckling_load_shows_its_waves()
    {
        const double K = 15.7;
        Approximant u = Pde.On(Rod)
            .Equation((Dxx * Dxx) + (K * K * Dxx), _ => 0)
            .Dirichlet(p => p[0])
            .Boundary(_ => Dxx, (p, _) => 0.001 * K * K * p[0])
            .SolveTo(1e-3);
        AtMost(
            1e-3,
            ErrorOf(u, p => p[0] + (0.001 * (p[0] - (Math.Sin(K * p[0]) / Math.Sin(K)))), NodeSets.Grid(Rod, 101))
        );
        Trusted(u);
    }

    [Fact]
    public void A_small_seed_of_growth_is_not_lost()
    {
        Approximant u = Pde.On(Rod)
            .Equation(Dx - (20 * Operator.Value), p => 1 - (20 * p[0]))
            .Dirichlet(_ => 1e-6, Rod.LowSide(0))
            .Open(Rod.HighSide(0))
            .SolveTo(1e-2);
        Near(1, u.EvaluateAt(1) / (1 + (1e-6 * Math.Exp(20))), 1e-2);
    }

    [Fact]
    public void A_state_that_is_bound_in_a_well_is_found()
    {
        static double Depth(double[] p) => 16 - (256 * p[0] * p[0]);
        Approximant u = Pde.On(Domain.Interval(-1, 1))
            .Equation(Dxx + Operator.Value.Times(Depth), p => Depth(p) * p[0])
            .Dirichlet(p => p[0] + 1e-4)
            .SolveTo(1e-2);
        Near(1e-4 * Math.Exp(8), u.EvaluateAt(0), 1e-2);
    }

    [Fact]
    public void A_string_that_is_forced_at_its_own_pitch_is_told()
    {
        Domain wire = Domain.Box([0, 0], [1, 100]);
        Pde forced = Pde.On(wire)
            .Equation(Operator.Partial(1, 1) - Dxx, p => 0.01 * double.SinPi(p[0]) * double.CosPi(p[1]))
            .Dirichlet(p => p[0], p => !wire.HighSide(1)(p))
            .Neumann(_ => 0, wire.LowSide(1))
            .Open(wire.HighSide(1));
        Approximant u = forced.Solve(8);
        Warns(u, WarningKind.NotConverged);
        Estimates(0.01 * 100 / Math.Tau, u);
    }

    [Fact]
    public void A_small_layer_is_held_to_a_loose_tolerance()
    {
        Approximant u = Pde.On(Rod).Equation((300 * Dx) - Dxx, _ => 300).Dirichlet(p => 1.02 * p[0]).SolveTo(1e-2);
        AtMost(1e-2, ErrorOf(u, p => p[0] + (0.02 * Math.Exp(300 * (p[0] - 1))), NodeSets.Grid(Rod, 501)));
    }
}
