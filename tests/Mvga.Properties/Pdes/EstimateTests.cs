using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using Mvga.Testing;
using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

/// <summary>Problems that once came out wrong in silence, or with the wrong advice.</summary>
public class EstimateTests
{
    private static readonly Operator Biharmonic = Operator.Laplacian * Operator.Laplacian;

    [Fact]
    public void A_small_hole_is_noticed()
    {
        Approximant u = Poisson(Domain.Disk(1000) - Domain.Disk(0.1)).Dirichlet(p => Length(p) < 1 ? 40 : 50).Solve(10);
        Estimates(10, u);
        Assert.Contains("SolveTo", Assert.Single(u.Report.Warnings).Message);
    }

    [Theory]
    [InlineData(0.05, 10)]
    [InlineData(0.05, 20)]
    [InlineData(0.01, 12)]
    public void A_small_source_is_noticed(double radius, int degree)
    {
        Approximant u = Pde.On(Disk)
            .Equation(-Operator.Laplacian, p => Length(p) < radius ? 1 : 0)
            .Dirichlet(_ => 0)
            .Solve(degree);
        Estimates(Math.Abs(u.EvaluateAt(0, 0) - (radius * radius * (1 - (2 * Math.Log(radius))) / 4)), u);
        Assert.Contains("source jumps", Assert.Single(u.Report.Warnings).Message);
    }

    [Fact]
    public void A_cantilever_plate_has_its_error_estimated_and_SolveTo_mends_it()
    {
        const double Nu = 0.3;
        Pde Free(Pde pde, int n, Func<double[], bool> side) =>
            pde.Boundary(_ => Operator.Partial(n, n) + (Nu * Operator.Partial(1 - n, 1 - n)), (_, _) => 0, side)
                .Boundary(
                    _ => Operator.Partial(n, n, n) + ((2 - Nu) * Operator.Partial(n, 1 - n, 1 - n)),
                    (_, _) => 0,
                    side
                );

        Pde clamped = Pde.On(UnitSquare)
            .Equation(Biharmonic, _ => 1)
            .Dirichlet(_ => 0, p => p[1] == 0)
            .Neumann(_ => 0, p => p[1] == 0);
        Pde plate = Free(Free(clamped, 1, p => p[1] == 1), 0, p => p[0] is 0 or 1)
            .And(Zero(Operator.Partial(0, 1), Nodes.FromColumns([0, 1], [1, 1])).AsExact());
        Approximant u = plate.Solve(20);
        Estimates(Math.Abs(u.EvaluateAt(0.5, 1) - 0.1291), u);
        Warns(u, WarningKind.NotConverged);
        Near(0.1291, plate.SolveTo(1e-2).EvaluateAt(0.5, 1), 0.0013);
    }

    /// <summary>The deflection is r⁴/64 and a sum of 1, r², log r and r² log r, which the terms of the hole hold.</summary>
    [Fact]
    public void A_plate_on_a_thin_post_is_told_that_SolveTo_would_help_and_it_does()
    {
        const double Post = 0.02;
        Pde plate = Pde.On(Disk - Domain.Disk(Post)).Equation(Biharmonic, _ => 64).Dirichlet(_ => 0).Neumann(_ => 0);
        Assert.Contains("SolveTo", Assert.Single(plate.Solve(12).Report.Warnings).Message);

        static double[] Terms(double r) => [1, r * r, Math.Log(r), r * r * Math.Log(r)];
        static double[] Slopes(double r) => [0, 2 * r, 1 / r, r + (2 * r * Math.Log(r))];
        var shares = CreateMatrix
            .DenseOfRowArrays(Terms(1), Slopes(1), Terms(Post), Slopes(Post))
            .Solve(-CreateVector.Dense([1, 4, Math.Pow(Post, 4), 4 * Math.Pow(Post, 3)]));
        Near(Math.Pow(0.5, 4) + Vectors.Dot([.. shares], Terms(0.5)), plate.SolveTo(1e-8).EvaluateAt(0, 0.5), 1e-9);
    }

    [Fact]
    public void Too_few_conditions_for_the_order_are_named_even_if_the_part_is_open()
    {
        Pde plate = Pde.On(UnitSquare).Equation(Biharmonic, _ => 1).Dirichlet(_ => 0).Neumann(_ => 0, p => p[1] < 1);
        Warns(plate.Solve(14), WarningKind.MissingBoundaryCondition);
        Warns(plate.Open(p => p[1] == 1).SolveTo(1e-6), WarningKind.MissingBoundaryCondition);
        Warns(
            Pde.On(Domain.Interval(0, 1)).Equation(Biharmonic, _ => 1).Dirichlet(_ => 0).Solve(8),
            WarningKind.MissingBoundaryCondition
        );
    }

    [Fact]
    public void A_resonance_is_named_when_it_harms_and_only_then()
    {
        Approximant square = Pde.On(UnitSquare)
            .Equation(Operator.Laplacian + (19.7 * Operator.Value), _ => -1)
            .Dirichlet(_ => 0)
            .Solve(9);
        Estimates(41.335 - square.EvaluateAt(0.5, 0.5), square);
        Warns(square, WarningKind.NearResonance);

        const double K = 2.4048;
        Pde drum = Pde.On(Disk).Equation(Operator.Laplacian + (K * K * Operator.Value), _ => -1).Dirichlet(_ => 0);
        Warns(drum.Solve(9), WarningKind.NearResonance);
        Approximant fine = drum.Solve(20);
        Near(((1 / SpecialFunctions.BesselJ(0, K)) - 1) / (K * K), fine.EvaluateAt(0, 0), 1e-5);
        Trusted(fine);
    }

    [Fact]
    public void A_leading_coefficient_that_jumps_is_named_and_a_steep_one_is_not()
    {
        static Approximant Wall(Func<double, double> k) =>
            Pde.On(Domain.Interval(0, 1))
                .Equation(Operator.Laplacian.Times(p => k(p[0])), _ => 0)
                .Dirichlet(p => 100 * p[0])
                .Solve(10);
        Assert.Contains("jumps near (0.5)", Assert.Single(Wall(x => x < 0.5 ? 1 : 10).Report.Warnings).Message);
        Trusted(Wall(x => 2 + Math.Tanh(1000 * (x - 0.5))));
        Operator inclusion = Operator.Laplacian.Times(p => Length(p) < 0.05 ? 5 : 1);
        Warns(
            Pde.On(Square).Equation(inclusion, _ => 0).Dirichlet(p => p[0]).SolveTo(1e-6),
            WarningKind.RoughCoefficient
        );
    }

    [Fact]
    public void The_end_of_time_can_be_left_open_but_an_initial_condition_cannot()
    {
        static Pde Evolution(Operator inTime) =>
            Pde.On(UnitSquare)
                .Equation(inTime - (0.1 * Operator.Partial(0, 0)), _ => 0)
                .Dirichlet(p => double.SinPi(p[0]), p => p[1] < 1);
        Warns(Evolution(Operator.Partial(1)).Solve(14), WarningKind.MissingBoundaryCondition);
        Approximant heat = Evolution(Operator.Partial(1)).Open(UnitSquare.HighSide(1)).Solve(14);
        Near(Math.Exp(-0.1 * Math.PI * Math.PI), heat.EvaluateAt(0.5, 1), 1e-9);
        Trusted(heat);
        Assert.Single(Evolution(Operator.Partial(1, 1)).Open(UnitSquare.HighSide(1)).Solve(14).Report.Warnings);

        Approximant growth = Pde.On(Domain.Interval(0, 1))
            .Equation(Operator.Partial(0) - Operator.Value, _ => 0)
            .Dirichlet(_ => 1, p => p[0] == 0)
            .Open(p => p[0] == 1)
            .Solve(14);
        Near(Math.E, growth.EvaluateAt(1), 1e-13);
        Trusted(growth);
    }

    [Fact]
    public void A_fault_of_the_statement_is_not_blamed_on_the_degree()
    {
        static void Says(string cause, Pde pde)
        {
            Assert.Contains(cause, Assert.Single(pde.Solve(16).Report.Warnings).Message);
            Assert.Contains(cause, Assert.Single(pde.SolveTo(1e-6).Report.Warnings).Message);
        }

        static Pde SimplySupported(Operator op) =>
            Pde.On(Domain.Interval(0, 1))
                .Equation(op, _ => 1)
                .Dirichlet(_ => 0)
                .Boundary(_ => Operator.Laplacian, (_, _) => 0);

        Says("all 5 conditions", SimplySupported(Biharmonic).And(Zero(Operator.Value, Line(0.5)).AsExact()));
        Says("buckling load", SimplySupported(Biharmonic + (Math.PI * Math.PI * Operator.Laplacian)));
        Pde channel = Pde.On(UnitSquare)
            .Equation(Operator.Laplacian - (20 * Operator.Partial(0)), _ => 0)
            .Dirichlet(p => double.SinPi(p[1]), p => p[0] < 1);
        Says("such as a zero slope", channel.Open(UnitSquare.HighSide(0)));
        Trusted(channel.Neumann(_ => 0, UnitSquare.HighSide(0)).Solve(20));
    }

    [Fact]
    public void The_estimate_keeps_to_its_budget_and_its_failure_leaves_the_solution()
    {
        Approximant u = Poisson(Domain.Polygon(Circle(1000)), 1).Dirichlet(_ => 0).Solve(10);
        Near(0.25, u.EvaluateAt(0, 0), 1e-5);
        Estimates(0.25 - u.EvaluateAt(0, 0), u);

        int calls = 0;
        Approximant alone = Pde.On(Disk)
            .Equation(-Operator.Laplacian, _ => ++calls < 5000 ? 4 : throw new IOException("No more."))
            .Dirichlet(_ => 0)
            .Solve(4);
        Near(1, alone.EvaluateAt(0, 0), 1e-12);
        Assert.Contains("could not be estimated. No more.", Assert.Single(alone.Report.Warnings).Message);
    }

    [Fact]
    public void A_cut_box_is_solved_as_well_as_the_square_that_is_left()
    {
        Domain cut = Domain.Box([0, 0], [100, 1]) - Domain.Box([1, -1], [200, 2]);
        Near(0.0736713532815, Poisson(cut, 1).Dirichlet(_ => 0).Solve(20).EvaluateAt(0.5, 0.5), 2e-6);
    }

    [Fact]
    public void Sides_are_selected_at_any_scale_and_a_fixed_tolerance_is_blamed_for_its_overlap()
    {
        const double Size = 1e-6;
        Domain tiny = UnitSquare.Scaled(Size);
        Approximant Bar(Func<int, Func<double[], bool>> low, Func<int, Func<double[], bool>> high) =>
            Poisson(tiny)
                .Dirichlet(_ => 0, low(0))
                .Dirichlet(_ => 1, high(0))
                .Neumann(_ => 0, low(1))
                .Neumann(_ => 0, high(1))
                .Solve(20);

        Approximant u = Bar(tiny.LowSide, tiny.HighSide);
        Near(0.25, u.EvaluateAt(Size / 4, Size / 2), 1e-13);
        Trusted(u);
        Approximant blurred = Bar(axis => p => p[axis] < 1e-9, axis => p => p[axis] > Size - 1e-9);
        Assert.Contains("LowSide", Assert.Single(blurred.Report.Warnings).Message);
        Domain ball = Domain.Ball(Size);
        Assert.Equal(
            [true, false],
            new[] { 1, 0.9999 }.Select(r => ball.IsOnBoundary([0, 0.6 * r * Size, 0.8 * r * Size]))
        );
    }

    /// <summary>Seeds that leave the remainder 9 by 20 give polygons with holes.</summary>
    [Fact]
    public void The_estimate_is_honest_over_generated_polygons_and_holes()
    {
        foreach (PdeScenario scenario in Enumerable.Range(0, 4).Select(i => PdeScenario.FromSeed((20 * i) + 9)))
        {
            Approximant u = scenario.Solve();
            Trial trial = scenario.Judge(u);
            Assert.True(
                u.Report.ErrorEstimate / trial.Error is > 0.1 and < 10,
                $"{u.Report.ErrorEstimate} for {trial}"
            );
        }
    }

    /// <summary>A wire without its initial velocity, whose basis overflows at the degree that is asked for.</summary>
    [Fact]
    public void A_missing_condition_is_named_even_if_it_ruins_the_basis() =>
        Warns(PdeScenario.FromSeed(50197).Solve(), WarningKind.MissingBoundaryCondition);

    [Fact]
    public void A_slice_of_the_census_has_nothing_silently_wrong()
    {
        var census = Census.Of(Enumerable.Range(40, 20).Select(seed => PdeScenario.FromSeed(seed).Run()));
        Assert.True(census is { SilentlyWrong: 0, NeedlesslyWarned: 0, Right: > 0, Warned: > 0 }, census.ToString());
    }
}
