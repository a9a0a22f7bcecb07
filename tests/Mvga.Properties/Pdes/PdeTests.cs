using Xunit.Abstractions;

namespace Mvga.Properties.Pdes;

public class PdeTests(ITestOutputHelper output)
{
    private static readonly Domain Ell = Domain.Polygon(
        Nodes.FromRows([
            [0, 0],
            [2, 0],
            [2, 1],
            [1, 1],
            [1, 2],
            [0, 2],
        ])
    );
    private static readonly Domain Holed = Domain.Ellipse(1, 2) - Domain.Disk(0.5);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_smooth_solution_converges_geometrically_up_to_the_corners(bool hasHole)
    {
        Domain domain = hasHole ? Holed : Ell;
        Nodes points = Throughout(domain)
            .Concat(
                hasHole
                    ? Point(0, 2)
                    : Nodes.FromRows([
                        [0, 0],
                        [2, 0],
                        [2, 1],
                        [1, 1],
                        [1, 2],
                        [0, 2],
                    ])
            );
        Approximant[] fits =
        [
            .. new[] { 4, 8, 12, 16, 24 }.Select(degree => Poisson(domain).Dirichlet(Smooth).Solve(degree)),
        ];
        double[] errors = Array.ConvertAll(fits, fit => ErrorOf(fit, Smooth, points));
        Assert.All(errors[..3].Zip(errors[1..]), pair => AtMost(pair.First / 100, pair.Second));
        output.AtMost(1e-10, errors[^1]);
        Trusted(fits[^1]);
    }

    [Fact]
    public void A_smooth_solution_in_a_ball()
    {
        static double Exact(double[] p) => Math.Exp(p[0] - p[2]) * Math.Sin(p[1]);
        Approximant u = Pde.On(Domain.Ball(1)).Equation(Operator.Laplacian, Exact).Dirichlet(Exact).Solve(12);
        output.AtMost(1e-7, ErrorOf(u, Exact, Throughout(Domain.Ball(1))));
        Trusted(u);
    }

    [Fact]
    public void The_torsion_of_a_square_bar()
    {
        Approximant u = Pde.On(Domain.Box([0, 0], [1, 1]))
            .Equation(-Operator.Laplacian, _ => 1)
            .Dirichlet(_ => 0)
            .Solve(40);
        output.AtMost(1e-8, Math.Abs(u.EvaluateAt(0.5, 0.5) - 0.0736713532815));
        Trusted(u);
    }

    [Fact]
    public void A_reentrant_corner_is_poorly_resolved_and_the_report_makes_that_plain()
    {
        Approximant u = Pde.On(Ell).Equation(Operator.Laplacian, _ => 0).Dirichlet(p => p[0] * p[0]).Solve(40);
        output.AtMost(u.Report.FreshResiduals[1].Largest, Math.Abs(u.EvaluateAt(0.99, 0.99) - 1.0267919261073));
        HasWarning(u, WarningKind.NotConverged);
    }

    [Fact]
    public void An_offset_neither_hides_a_poor_solution_nor_spoils_a_constant_one()
    {
        Pde laplace = Pde.On(Ell).Equation(Operator.Laplacian, _ => 0);
        HasWarning(laplace.Dirichlet(p => 101_325 + (p[0] * p[0])).Solve(16), WarningKind.NotConverged);
        Trusted(laplace.Dirichlet(_ => 101_325).Solve(16));
        Trusted(laplace.Dirichlet(_ => 0).Solve(16));
    }

    [Fact]
    public void Each_kind_of_condition_holds_on_its_own_part()
    {
        Approximant u = Pde.On(Square - Domain.Disk(0.3))
            .Equation(Operator.Laplacian.Times(p => 2 + p[0]) + Operator.Partial(1), p =>
                ((2 + p[0]) * SmoothLaplacian(p)) + SmoothSlope(1, p)
            )
            .Dirichlet(Smooth, p => p[0] == -1)
            .Neumann(Flux, p => Length(p) < 0.5)
            .Neumann(p => SmoothSlope(0, p), p => p[0] == 1)
            .Robin(2, 3, (p, n) => (2 * Smooth(p)) + (3 * Flux(p, n)), p => p[1] == 1)
            .Boundary(
                edge => Operator.Directional(edge.Normals) + Operator.Value.Times(p => 2 + p[0]),
                (p, n) => Flux(p, n) + ((2 + p[0]) * Smooth(p)),
                p => p[1] == -1
            )
            .Solve(18);
        AtMost(1e-11, ErrorOf(u, Smooth, NodeSets.Halton(Square - Domain.Disk(0.3), 500)));
        Assert.Equal(
            [
                "equation",
                "Dirichlet condition",
                "Neumann condition 1",
                "Neumann condition 2",
                "Robin condition",
                "boundary condition",
            ],
            u.Report.FreshResiduals.Select(residual => residual.Name)
        );
        Trusted(u);
    }

    [Theory]
    [InlineData(1e-6, 0)]
    [InlineData(1e3, 5e4)]
    public void The_size_and_place_of_the_domain_do_not_matter(double size, double offset)
    {
        double[] Unit(double[] p) => [(p[0] - offset) / size, p[1] / size];
        Domain domain = Holed.Scaled(size).Moved(offset, 0);
        Approximant u = Pde.On(domain)
            .Equation(Operator.Laplacian, p => SmoothLaplacian(Unit(p)) / (size * size))
            .Dirichlet(p => Smooth(Unit(p)))
            .Solve(22);
        AtMost(1e-11, ErrorOf(u, p => Smooth(Unit(p)), NodeSets.Halton(domain, 500)));
        Trusted(u);
    }

    [Fact]
    public void Intervals_level_sets_and_clamped_plates_are_solved()
    {
        Approximant spring = Pde.On(Domain.Interval(0, 4))
            .Equation(Operator.Laplacian + Operator.Value, _ => 0)
            .Dirichlet(_ => 0, p => p[0] < 1)
            .Neumann(_ => Math.Cos(4), p => p[0] > 1)
            .Solve(24);
        AtMost(1e-13, ErrorOf(spring, p => Math.Sin(p[0]), NodeSets.Grid(Domain.Interval(0, 4), 50)));

        var blob = Domain.LevelSet(
            p => Math.Pow(p[0], 4) + (p[1] * p[1]) - (p[0] * p[1]) - 1,
            [-1.5, -1.5],
            [1.5, 1.5]
        );
        AtMost(
            1e-11,
            ErrorOf(
                Poisson(blob).Robin(1, 1, (p, n) => Smooth(p) + Flux(p, n)).Solve(20),
                Smooth,
                NodeSets.Halton(blob, 500)
            )
        );

        Approximant plate = Pde.On(Disk)
            .Equation(Operator.Laplacian * Operator.Laplacian, _ => 64)
            .Dirichlet(_ => 0)
            .Neumann(_ => 0)
            .Solve(20);
        AtMost(1e-10, ErrorOf(plate, p => Math.Pow(1 - (Length(p) * Length(p)), 2), Throughout(Disk)));
    }

    [Fact]
    public void A_missing_condition_and_a_pure_Neumann_problem_get_warnings()
    {
        HasWarning(
            Poisson(Holed).Dirichlet(Smooth, p => Length(p) > 0.6).Solve(10),
            WarningKind.MissingBoundaryCondition
        );
        Pde floating = Poisson(Disk).Neumann(Flux);
        Warns(floating.Solve(16), WarningKind.Undetermined);
        AtMost(
            1e-12,
            ErrorOf(floating.And(Condition.Values(Point(0, 0), [0]).AsExact()).Solve(18), Smooth, Throughout(Disk))
        );
    }

    [Fact]
    public void Fresh_residuals_show_what_too_few_nodes_hide()
    {
        Approximant u = Pde.On(Square)
            .Equation(Operator.Laplacian, p => Math.Sin(9 * p[0] * p[1]))
            .Dirichlet(_ => 0)
            .WithNodeCounts(20, 16)
            .Solve(10);
        AtMost(1e-10, u.Report.Residuals[0].Largest);
        Assert.InRange(u.Report.FreshResiduals[0].Largest, 0.1, double.MaxValue);
        HasWarning(u, WarningKind.NotConverged);
    }

    [Fact]
    public void The_builder_is_immutable_and_its_nodes_and_weights_can_be_overridden()
    {
        Pde pde = Poisson(Disk).Dirichlet(Smooth);
        Problem before = pde.ToProblem(5),
            counted = pde.WithNodeCounts(70, 30).WithWeights(2, 3).ToProblem(5);
        Assert.Equal(
            [(70, 2), (30, 3)],
            counted.Conditions.Select(condition => (condition.Nodes.Count, condition.Weights[0]))
        );
        Assert.Equal(
            [Point(0, 0), Circle(5)],
            pde.WithNodes(Point(0, 0), BoundaryNodes.Of(Circle(5), Circle(5)))
                .ToProblem(5)
                .Conditions.Select(condition => condition.Nodes)
        );
        Assert.NotEqual(before, pde.WithSeed(1).ToProblem(5));
        Assert.Equal(before, pde.ToProblem(5));
    }

    [Fact]
    public void Mistakes_are_refused()
    {
        Refused(() => Pde.On(Disk).Dirichlet(Smooth).Solve(5), "no equation");
        Refused(() => Poisson(Disk).Equation(Operator.Value, Smooth), "already");
        Refused(() => Poisson(Disk - Square).Dirichlet(Smooth).Solve(5), "empty");
        Refused(() => Poisson(Disk).Dirichlet(Smooth, p => p[0] > 2).Solve(5), "selects no point");
        Refused(() => Poisson(Disk).Dirichlet(p => Math.Sqrt(p[0])).Solve(5), "Dirichlet condition is NaN at (");
        Refused(() => Poisson(Disk).Robin(0, 0, Smooth), "not both 0");
        Refused(() => Poisson(Disk).Dirichlet(Smooth).Solve(int.MaxValue), "2147483647");
    }

    private static Pde Poisson(Domain domain) => Pde.On(domain).Equation(Operator.Laplacian, SmoothLaplacian);

    private static double Flux(double[] p, double[] normal) =>
        (normal[0] * SmoothSlope(0, p)) + (normal[1] * SmoothSlope(1, p));

    private static Nodes Throughout(Domain domain) =>
        NodeSets.Random(domain, 1000, seed: 5).Concat(NodeSets.Boundary(domain, 200, seed: 5).Nodes);
}
