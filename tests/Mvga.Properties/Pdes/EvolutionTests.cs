using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

/// <summary>Equations in time: their units, their initial conditions and their growth.</summary>
public class EvolutionTests
{
    private static readonly Operator Dt = Operator.Partial(1);
    private static readonly Operator Dtt = Operator.Partial(1, 1);

    public static TheoryData<double, double> LengthsAndTimes => new() { { 1, 1 / 340.0 }, { 1e-6, 1e-12 } };

    [Theory]
    [MemberData(nameof(LengthsAndTimes))]
    public void A_standing_wave_is_right_and_quiet_in_any_units(double length, double time)
    {
        Domain tube = Domain.Box([0, 0], [length, time]);
        double Exact(double[] p) => double.SinPi(p[0] / length) * double.CosPi(p[1] / time);
        Pde sound = Pde.On(tube)
            .Equation(Dtt - (Math.Pow(length / time, 2) * Dxx), _ => 0)
            .Dirichlet(Exact, p => !tube.HighSide(1)(p))
            .Neumann(_ => 0, tube.LowSide(1))
            .Open(tube.HighSide(1));
        IsRightAndQuiet(sound, Exact);
    }

    [Theory]
    [MemberData(nameof(LengthsAndTimes))]
    public void A_cooling_rod_is_right_and_quiet_in_any_units(double length, double time)
    {
        Domain rod = Domain.Box([0, 0], [length, time]);
        double Exact(double[] p) => double.SinPi(p[0] / length) * Math.Exp(-Math.PI * Math.PI * p[1] / time / 10);
        Pde heat = Pde.On(rod)
            .Equation(Dt - (length * length / time / 10 * Dxx), _ => 0)
            .Dirichlet(Exact, p => !rod.HighSide(1)(p))
            .Open(rod.HighSide(1));
        IsRightAndQuiet(heat, Exact);
    }

    [Theory]
    [MemberData(nameof(LengthsAndTimes))]
    public void A_drifting_wave_is_right_and_quiet_in_any_units(double length, double time)
    {
        Domain river = Domain.Box([0, 0], [length, time]);
        double Exact(double[] p) => Math.Sin(5 * ((p[0] / length) - (0.7 * p[1] / time)));
        Pde transport = Pde.On(river)
            .Equation(Dt + (0.7 * length / time * Dx), _ => 0)
            .Dirichlet(Exact, p => river.LowSide(0)(p) || river.LowSide(1)(p))
            .Open(p => river.HighSide(0)(p) || river.HighSide(1)(p));
        IsRightAndQuiet(transport, Exact);
    }

    [Fact]
    public void A_missing_initial_condition_is_named_however_fast_its_transient_dies()
    {
        Pde damped = Pde.On(UnitSquare)
            .Equation(Dtt + (100 * Dt) - Dxx, _ => 0)
            .Dirichlet(p => double.SinPi(p[0]), p => p[1] < 1)
            .Open(UnitSquare.HighSide(1));
        Pde heated = Pde.On(UnitSquare)
            .Equation(Dt - (3 * Dxx), _ => 24)
            .Dirichlet(_ => 0, p => p[0] is 0 or 1)
            .Open(p => p[1] is 0 or 1);
        foreach (
            Approximant u in new[] { damped.Solve(8), damped.SolveTo(1e-4), heated.Solve(10), heated.SolveTo(1e-6) }
        )
        {
            Warns(u, WarningKind.MissingBoundaryCondition);
            Assert.Contains("along axis 1", u.Report.Warnings[0].Message);
        }

        Trusted(damped.Neumann(_ => 0, UnitSquare.LowSide(1)).Solve(24));
    }

    [Fact]
    public void A_moving_wall_does_not_hide_a_missing_initial_condition()
    {
        Approximant u = Pde.On(Polygon(0, 0, 1, 0, 1.2, 1, 0, 1))
            .Equation(Dt - (3 * Dxx), _ => 0)
            .Dirichlet(_ => 20, p => p[1] is > 0 and < 1)
            .Open(p => p[1] is <= 0 or >= 1)
            .Solve(8);
        Warns(u, WarningKind.MissingBoundaryCondition);
    }

    [Theory]
    [InlineData(0.02)]
    [InlineData(-0.02)]
    public void A_value_at_the_outflow_does_not_stand_in_for_one_at_the_inflow(double speed)
    {
        Approximant With(double side) =>
            Pde.On(UnitSquare)
                .Equation(Dt + (speed * Dx), _ => 0)
                .Dirichlet(p => Math.Sin(p[0] - (speed * p[1])), p => p[1] == 0 || p[0] == side)
                .Open(p => p[1] == 1 || p[0] == 1 - side)
                .Solve(8);

        double inflow = speed > 0 ? 0 : 1;
        Trusted(With(inflow));
        Assert.Contains($"({inflow}, 0.5)", Assert.Single(With(1 - inflow).Report.Warnings).Message);
    }

    [Fact]
    public void A_reaction_that_grows_is_not_taken_for_a_missing_condition()
    {
        Pde reactor = Pde.On(UnitSquare)
            .Equation(Dt - (0.1 * Dxx) - (10 * Operator.Value), _ => 0)
            .Dirichlet(p => double.SinPi(p[0]), p => p[1] < 1)
            .Open(UnitSquare.HighSide(1));
        Approximant u = reactor.Solve(24);
        Near(Math.Exp(10 - (0.1 * Math.PI * Math.PI)), u.EvaluateAt(0.5, 1), 1e-6);
        Trusted(u);
        Assert.Contains("Raise the degree", Assert.Single(reactor.Solve(8).Report.Warnings).Message);
    }

    [Fact]
    public void A_flow_that_leaves_by_both_ends_needs_no_condition_at_either()
    {
        Domain strip = Domain.Box([-1, 0], [1, 1]);
        Approximant u = Pde.On(strip)
            .Equation(Dt + Dx.Times(p => p[0]), _ => 0)
            .Dirichlet(p => p[0], strip.LowSide(1))
            .Open(p => p[1] > 0)
            .Solve(12);
        Near(0.5 / Math.E, u.EvaluateAt(0.5, 1), 1e-9);
        Trusted(u);
    }

    [Fact]
    public void Fast_growth_is_followed_or_else_told_to_take_shorter_intervals()
    {
        static Pde Growth(double rate) =>
            Pde.On(Domain.Interval(0, 1))
                .Equation(Dx - (rate * Operator.Value), _ => 0)
                .Dirichlet(_ => 1, p => p[0] == 0)
                .Open(p => p[0] == 1);

        Approximant u = Growth(22).SolveTo(1e-4);
        Near(1, u.EvaluateAt(1) / Math.Exp(22), 1e-4);
        Trusted(u);
        Assert.Contains("shorter intervals", Assert.Single(Growth(40).Solve(40).Report.Warnings).Message);
        Assert.Contains("shorter intervals", Assert.Single(Growth(40).SolveTo(1e-4).Report.Warnings).Message);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(1e4)]
    public void A_slab_that_is_heated_for_long_is_right_and_quiet(double fourier)
    {
        Domain slab = Domain.Box([0, 0], [1, fourier]);
        Approximant u = Pde.On(slab)
            .Equation(Dt - Dxx, _ => 0)
            .Dirichlet(p => p[0] * p[0] / 2, slab.LowSide(1))
            .Neumann(_ => 0, slab.LowSide(0))
            .Neumann(_ => 1, slab.HighSide(0))
            .Open(slab.HighSide(1))
            .Solve(8);
        Near(1, u.EvaluateAt(1, fourier) / (fourier + 0.5), 1e-12);
        Trusted(u);
    }

    [Fact]
    public void Values_at_the_end_of_time_are_named_as_the_fault()
    {
        Pde rod = Pde.On(Domain.Box([0, 0], [1, 0.2])).Equation(Dt - Dxx, _ => 0).Dirichlet(p => double.SinPi(p[0]));
        Assert.Contains("2 conditions hold at the ends", Assert.Single(rod.Solve(16).Report.Warnings).Message);
    }

    [Theory]
    [InlineData(0.55)]
    [InlineData(0.9)]
    public void An_initial_state_that_is_known_only_in_part_is_told(double known)
    {
        bool IsOpen(double[] p) => UnitSquare.HighSide(1)(p) || (UnitSquare.LowSide(1)(p) && p[0] > known);
        Pde rod = Pde.On(UnitSquare)
            .Equation(Dt - (0.1 * Dxx), _ => 0)
            .Dirichlet(p => double.SinPi(p[0]), p => !IsOpen(p))
            .Open(IsOpen);
        Warns(rod.Solve(12), WarningKind.MissingBoundaryCondition);
    }

    [Fact]
    public void A_diffusivity_that_steps_in_time_is_no_wall_of_two_materials()
    {
        Approximant u = Pde.On(UnitSquare)
            .Equation(Dt - Dxx.Times(p => p[1] < 0.5 ? 0.02 : 0.022), _ => 0)
            .Dirichlet(p => double.SinPi(p[0]), p => !UnitSquare.HighSide(1)(p))
            .Open(UnitSquare.HighSide(1))
            .Solve(16);
        Near(Math.Exp(-0.021 * Math.PI * Math.PI), u.EvaluateAt(0.5, 1), 1e-3);
        Trusted(u);
    }
}
