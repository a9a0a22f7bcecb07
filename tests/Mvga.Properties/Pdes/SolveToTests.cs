using System.Numerics;
using Xunit.Abstractions;
using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

public class SolveToTests(ITestOutputHelper output)
{
    private static Pde Trefethen => Poisson(Ell).Dirichlet(p => p[0] * p[0]);

    private static Pde Strip =>
        Poisson(Domain.Box([0, 0], [10, 1])).Dirichlet(p => p[0] < 1e-9 || p[0] > 10 - 1e-9 ? 1 : 0);

    private static Dictionary<string, Case> Cases =>
        new()
        {
            ["the paper's"] = new(
                Pde.On(Holed)
                    .Equation(Operator.Value - Operator.Laplacian.Times(p => Math.Exp(-Length(p) * Length(p))), _ => 1)
                    .Dirichlet(_ => 0),
                [0.75, 0],
                0.0681801134,
                Size: 0.6
            ),
            ["hole"] = new(Poisson(Holed, 1).Dirichlet(_ => 0), [0.75, 0], 0.0381247346, Size: 0.17),
            ["well"] = new(
                Poisson(Domain.Disk(1000) - Domain.Disk(0.1)).Dirichlet(p => Length(p) < 1 ? 40 : 50),
                [1, 0],
                42.5,
                Size: 10
            ),
            ["L"] = new(Trefethen, [0.99, 0.99], 1.0267919261073, Size: 4),
            ["keyway"] = new(
                Poisson(Disk.Moved(1, 0) - Domain.Disk(0.2), 2).Dirichlet(_ => 0),
                [1, 0],
                0.48,
                Size: 0.48
            ),
            ["NAFEMS T4"] = new(
                Poisson(Domain.Box([0, 0], [0.6, 1]))
                    .Dirichlet(_ => 100, p => p[1] < 1e-9)
                    .Neumann(_ => 0, p => p[0] < 1e-9)
                    .Robin(750, 52, _ => 0, p => p[0] > 0.6 - 1e-9 || p[1] > 1 - 1e-9),
                [0.6, 0.2],
                18.253756537,
                Size: 100
            ),
            ["Motz"] = new(
                Poisson(Domain.Box([-1, 0], [1, 1]))
                    .Dirichlet(_ => 0, p => p[1] == 0 && p[0] < 0)
                    .Dirichlet(_ => 500, p => p[0] == 1)
                    .Neumann(_ => 0, p => p[0] < 1 && (p[1] > 0 || p[0] >= 0)),
                [0, 0.5],
                176.045447,
                Size: 500
            ),
            ["strip"] = new(Strip, [5, 0.5], 3.8375879792512e-7, Size: 1),
            ["shell"] = new(
                Poisson(Domain.Ball(1) - Domain.Ball(0.5)).Dirichlet(p => Length(p) < 0.75 ? 1 : 0),
                [0, 0.48, 0.64],
                0.25,
                Size: 1
            ),
            ["squares that touch"] = new(
                Poisson(UnitSquare + UnitSquare.Moved(1, 1), 1).Dirichlet(_ => 0),
                [0.5, 0.5],
                0.0736713532815,
                Size: 0.07
            ),
        };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_known_value_is_found_with_no_hint_and_no_warning(string name)
    {
        Case known = Cases[name];
        Approximant u = known.Pde.SolveTo(1e-9);
        output.WriteLine($"{u.Report.Rank} functions, estimate {u.Report.ErrorEstimate / known.Size:0e0}");
        output.AtMost(1e-8, Math.Abs(u.EvaluateAt(known.Point) - known.Value) / known.Size);
        Trusted(u);
    }

    /// <summary>
    /// By the maximum principle, the error of a solution that meets the equation is that on the boundary.
    /// </summary>
    [Theory]
    [InlineData("plate")]
    [InlineData("U")]
    [InlineData("square hole")]
    [InlineData("slot")]
    [InlineData("crescent")]
    public void No_cut_crosses_a_domain_with_holes_or_bays(string name)
    {
        double[][] centers =
        [
            [-0.5, -0.5],
            [0.5, -0.5],
            [-0.5, 0.4],
            [0.5, 0.4],
        ];
        Domain domain = name switch
        {
            "plate" => centers.Aggregate(Square, (plate, center) => plate - Domain.Disk(0.2).Moved(center)),
            "U" => Square - Domain.Box([-0.3, -0.4], [0.3, 2]),
            "square hole" => Square - Square.Scaled(0.3).Rotated(0.2),
            "slot" => Square - Domain.Box([-0.5, -0.04], [0.5, 0.04]),
            _ => Disk - Domain.Disk(0.8).Moved(0.5, 0),
        };
        Approximant u = Poisson(domain, 1).Dirichlet(_ => 0).SolveTo(1e-8);
        Trusted(u);
        AtMost(1e-9, ErrorOf(u, _ => 0, NodeSets.Boundary(domain, 500).Nodes));

        // The mean of u over a circle is known from its centre; a cut through the circle would spoil that.
        foreach (double[] center in NodeSets.Halton(domain, 60).ToRows())
        {
            double radius = 0.6 * domain.Shape.Outline!.DistanceTo(new Complex(center[0], center[1]));
            double mean = u.Evaluate(Circle(48).Map(p => Vectors.Add(center, radius, p))).Average();
            Near(u.EvaluateAt(center) - (radius * radius / 4), mean, 1e-9);
        }
    }

    [Theory]
    [InlineData(1e-6, 0.7, 0)]
    [InlineData(-300, 2.5, 4e6)]
    public void Moving_turning_or_rescaling_the_problem_changes_nothing(double scale, double angle, double shift)
    {
        var factor = Complex.FromPolarCoordinates(scale, angle);
        Complex Unit(double[] p) => new Complex(p[0] - shift, p[1]) / factor;
        Complex point = (new Complex(0.99, 0.99) * factor) + shift;
        Approximant u = Poisson(Ell.Rotated(angle).Scaled(scale).Moved(shift, 0))
            .Dirichlet(p => Math.Pow(Unit(p).Real, 2))
            .SolveTo(1e-9);
        Near(1.0267919261073, u.EvaluateAt(point.Real, point.Imaginary), 4e-9);
        Trusted(u);
    }

    [Fact]
    public void An_anisotropic_equation_is_the_Laplacian_on_a_sheared_domain()
    {
        // With x = 2X + Y and y = Y, the Laplacian in X and Y is 5 ∂xx + 2 ∂xy + ∂yy.
        Operator op = (5 * Operator.Partial(0, 0)) + (2 * Operator.Partial(0, 1)) + Operator.Partial(1, 1);
        Approximant u = Pde.On(Polygon(0, 0, 4, 0, 5, 1, 3, 1, 4, 2, 2, 2))
            .Equation(op, _ => 0)
            .Dirichlet(p => Math.Pow((p[0] - p[1]) / 2, 2))
            .SolveTo(1e-9);
        Near(1.0267919261073, u.EvaluateAt(2.97, 0.99), 4e-9);
        Trusted(u);
    }

    [Fact]
    public void Lower_order_terms_and_varying_coefficients_keep_the_accuracy_at_a_corner()
    {
        // If v is harmonic, u = v / g meets g Δu + 2 ∇g · ∇u + u Δg = 0. Here g = 2 + sin x.
        Operator op =
            Operator.Laplacian.Times(p => 2 + Math.Sin(p[0]))
            + Operator.Partial(0).Times(p => 2 * Math.Cos(p[0]))
            - Operator.Value.Times(p => Math.Sin(p[0]));
        Approximant u = Pde.On(Ell)
            .Equation(op, _ => 0)
            .Dirichlet(p => p[0] * p[0] / (2 + Math.Sin(p[0])))
            .SolveTo(1e-8);
        Near(1.0267919261073 / (2 + Math.Sin(0.99)), u.EvaluateAt(0.99, 0.99), 2e-8);
        Trusted(u);
    }

    [Fact]
    public void A_cavity_in_three_dimensions_has_terms_for_a_reaction_too()
    {
        static double Exact(double[] p) => Math.Exp(-Length(p)) / Length(p);
        Domain shell = Domain.Ball(1) - Domain.Ball(0.4);
        Approximant u = Pde.On(shell)
            .Equation(Operator.Laplacian - Operator.Value, _ => 0)
            .Dirichlet(Exact)
            .SolveTo(1e-6);
        AtMost(2e-6, ErrorOf(u, Exact, NodeSets.Halton(shell, 200)));
        Trusted(u);
    }

    [Fact]
    public void Corners_and_jumps_have_finite_values_and_a_hole_is_not_supported()
    {
        Approximant u = Trefethen.SolveTo(1e-9);
        Nodes corners = Nodes.FromColumns([0, 2, 2, 1, 1, 0], [0, 0, 1, 1, 2, 2]);
        AtMost(1e-8, ErrorOf(u, p => p[0] * p[0], corners));
        Near(4, u.Evaluate(Operator.Partial(0), Point(2, 0))[0], 1e-6);
        Assert.All(u.Evaluate(Operator.Laplacian, corners), value => Assert.True(double.IsFinite(value)));
        Assert.All(u.IsSupported(NodeSets.Grid(Ell, 41)), Assert.True);
        Near([0.5, 1, 0], Strip.SolveTo(1e-9).Evaluate(Nodes.FromColumns([0, 0, 1e-7], [0, 1e-7, 0])), 1e-8);

        Approximant holed = Poisson(Holed, 1).Dirichlet(_ => 0).SolveTo(1e-9);
        Assert.Equal(
            [true, true, false, false],
            holed.IsSupported(Nodes.FromColumns([0.75, 0.5, 0.2, 0], [0, 0, 0, 0]))
        );
    }

    [Theory]
    [InlineData("L")]
    [InlineData("hole")]
    [InlineData("shell")]
    public void A_solution_is_saved_whole_and_has_no_monomials(string name)
    {
        Approximant u = Cases[name].Pde.SolveTo(1e-6);
        using var stream = new MemoryStream();
        u.Save(stream);
        stream.Position = 0;
        var loaded = Approximant.Load(stream);
        Nodes points = NodeSets.Halton(Cases[name].Pde.Domain, 20);
        Assert.Equal(u.Evaluate(Operator.Partial(0, 1), points), loaded.Evaluate(Operator.Partial(0, 1), points));
        Assert.Equal(u.Report.ToString(), loaded.Report.ToString());
        Assert.Contains("singular", Assert.ThrowsAny<Exception>(u.ToMonomials).Message);
    }

    [Fact]
    public void Data_that_is_zero_up_to_rounding_has_no_breaks()
    {
        static double Exact(double[] p) => Math.Log(Length(p));
        Pde ring = Poisson(Disk - Domain.Disk(0.5));
        Pde[] statements =
        [
            ring.Dirichlet(Exact),
            ring.Dirichlet(Exact, Disk.IsOnBoundary).Dirichlet(Exact, p => Length(p) < 0.7),
        ];
        foreach (Approximant u in statements.Select(pde => pde.SolveTo(1e-6)))
        {
            Near(Math.Log(0.75), u.EvaluateAt(0, 0.75), 1e-12);
            Assert.InRange(u.Report.Rank, 1, 100);
        }
    }

    [Fact]
    public void Details_far_smaller_than_the_domain_get_terms_of_their_own()
    {
        // The Poisson kernel of a source just below the square is a narrow bump on its lower side.
        static double Bump(double[] p) => 0.01 * (p[1] + 0.01) / (Math.Pow(p[0] - 0.4, 2) + Math.Pow(p[1] + 0.01, 2));
        Approximant u = Poisson(UnitSquare).Dirichlet(Bump).SolveTo(1e-8);
        AtMost(1e-8, ErrorOf(u, Bump, Nodes.FromColumns([0.4, 0.41, 0.5], [0, 0.003, 0.5])));
        Trusted(u);

        // Around an electrode of half-width a on an insulated wall, u is the real part of acosh(z / a).
        const double A = 0.002;
        static double Electrode(double[] p) =>
            Math.Acosh((double.Hypot(p[0] - A, p[1]) + double.Hypot(p[0] + A, p[1])) / (2 * A));
        static bool IsInsulated(double[] p) => p[1] == 0 && Math.Abs(p[0]) > A;
        Approximant v = Poisson(Domain.Box([-1, 0], [1, 1]))
            .Dirichlet(p => p[1] == 0 ? 0 : Electrode(p), p => !IsInsulated(p))
            .Neumann(_ => 0, IsInsulated)
            .SolveTo(1e-8);
        AtMost(7e-8, ErrorOf(v, Electrode, Nodes.FromColumns([0, 0.003, 0.5], [0.001, 0, 0.5])));
        Trusted(v);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void A_smooth_outline_gets_charges_as_a_level_set_and_as_a_polygon(int vertices)
    {
        static double Radius(double angle) => 1 + (0.15 * Math.Cos(3 * angle)) + (0.1 * Math.Sin(5 * angle));
        Domain blob =
            vertices == 0
                ? Domain.LevelSet(p => Length(p) - Radius(Math.Atan2(p[1], p[0])), [-1.3, -1.3], [1.3, 1.3])
                : Domain.Polygon(Circle(vertices).Map(p => Vectors.Times(Radius(Math.Atan2(p[1], p[0])), p)));
        Approximant u = Poisson(blob).Dirichlet(p => -Math.Log(Length(p))).SolveTo(vertices == 0 ? 1e-5 : 1e-3);
        Near(0.065568017354495, Reloaded(u).EvaluateAt(0, 0), vertices == 0 ? 1e-8 : 1e-4);
        Trusted(u);
    }

    [Fact]
    public void Other_equations_get_a_higher_degree_alone()
    {
        Approximant u = Pde.On(Disk)
            .Equation(Operator.Laplacian * Operator.Laplacian, _ => 64)
            .Dirichlet(_ => 0)
            .Neumann(_ => 0)
            .SolveTo(1e-10);
        Near(0.5625, u.EvaluateAt(0.3, 0.4), 1e-10);
        Assert.NotNull(u.ToMonomials());
        Trusted(u);
    }

    [Fact]
    public void A_tolerance_out_of_reach_gives_the_best_result_with_a_warning()
    {
        Approximant u = Trefethen.SolveTo(1e-17);
        Near(1.0267919261073, u.EvaluateAt(0.99, 0.99), 1e-12);
        Assert.Contains("double precision", Assert.Single(u.Report.Warnings).Message);
        Refused(() => Trefethen.SolveTo(1e-3, FitOptions.Default.WithLoss(Loss.Huber)), "Huber");
        Refused(() => Trefethen.And(Zero(Operator.Value, Point(1, 1)).AsLowerBound()), "bounds");
        Refused(() => Trefethen.SolveTo(0), "tolerance is 0");
        Refused(() => Trefethen.SolveTo(double.NaN), "tolerance is NaN");
        Refused(() => Pde.On(Disk).SolveTo(1e-3), "no equation");
        Refused(() => Poisson(Disk - Square).Dirichlet(_ => 0).SolveTo(1e-3), "empty");
        Refused(() => Poisson(Disk).Dirichlet(_ => 0, p => p[0] > 2).SolveTo(1e-3), "selects no point");
        Assert.ThrowsAny<OperationCanceledException>(() =>
            Trefethen.SolveTo(1e-9, FitOptions.Default.WithCancellation(new CancellationToken(true)))
        );
    }

    [Fact]
    public void An_exact_value_pins_an_insulated_problem()
    {
        Pde floating = Poisson(Domain.Disk(2) - Disk).Neumann((p, normal) => Length(p) < 1.5 ? 0 : 0.75 * normal[0]);
        Warns(floating.SolveTo(1e-9), WarningKind.Undetermined);
        Approximant u = floating.And(Condition.Values(Point(0, 1), [3]).AsExact()).SolveTo(1e-9);
        Near([3, 5], u.Evaluate(Nodes.FromColumns([0, 1], [1, 0])), 1e-12);
        Trusted(u);
    }

    private sealed record Case(Pde Pde, double[] Point, double Value, double Size);
}
