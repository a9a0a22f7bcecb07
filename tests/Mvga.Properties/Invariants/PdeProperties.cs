using Mvga.Testing;
using static Mvga.Properties.Invariants.Drawn;

namespace Mvga.Properties.Invariants;

/// <summary>Elliptic equations on random shapes, with solutions that are made up first.</summary>
public class PdeProperties
{
    [Fact]
    public void A_polynomial_solution_comes_back_under_any_boundary_condition() =>
        Holds(
            "The solution is the polynomial",
            1e-9,
            given =>
            {
                FitCase test = given with { Dimension = 2, Degree = given.Degree + 2 };
                KnownPolynomial truth = Polynomial(test);
                double At(Operator op, double[] p) => truth.Evaluate(op, Point(p))[0];
                double Slope(double[] p, double[] normal) => At(Operator.Directional(Point(normal)), p);

                var random = new Random(test.Seed);
                Operator op =
                    Operator.Value.Times(p => 1.5 + Math.Sin(3 * p[0]))
                    + (random.NextDouble() * Operator.Partial(1))
                    - (Operator.Laplacian / (1 + random.Next(5)));
                Domain domain = ShapeOf(test);
                Pde inside = Pde.On(domain).Equation(op, p => At(op, p));
                Pde posed = random.Next(3) switch
                {
                    0 => inside.Dirichlet(p => At(Operator.Value, p)),
                    1 => inside.Neumann(Slope),
                    _ => inside.Robin(2, 1, (p, normal) => (2 * At(Operator.Value, p)) + Slope(p, normal)),
                };
                Nodes points = NodeSets.Random(domain, 30, test.Seed);
                return LargestError(truth.Evaluate(Operator.Value, points), posed.Solve(test.Degree).Evaluate(points));
            },
            count: 4
        );

    /// <summary>The estimate may be generous, but a solution that is not a polynomial must not be much worse than it.</summary>
    [Fact]
    public void The_error_is_within_three_times_its_estimate() =>
        Holds(
            "The estimate covers the error",
            3,
            test =>
            {
                double k = 1 + (test.Seed % 4);
                double Exact(double[] p) => Math.Exp(k * p[0] / 2) * Math.Cos(k * p[1]);
                Domain domain = ShapeOf(test);
                Approximant u = Pde.On(domain)
                    .Equation(Operator.Laplacian, p => -0.75 * k * k * Exact(p))
                    .Dirichlet(Exact)
                    .Solve(4 + test.Degree);
                return ErrorOf(u, Exact, NodeSets.Random(domain, 200, test.Seed)) / u.Report.ErrorEstimate!.Value;
            },
            count: 4
        );

    /// <summary>An ellipse, a triangle or a box with a hole, turned at random, and within the unit disk.</summary>
    internal static Domain ShapeOf(FitCase test)
    {
        var random = new Random(test.Seed + 1);
        double size = 0.4 + (0.3 * random.NextDouble());
        Domain shape = random.Next(3) switch
        {
            0 => Domain.Ellipse(0.9, size),
            1 => Domain.Polygon(Nodes.FromColumns([-0.7, 0.7, size - 0.5], [-0.5, -0.5, size])),
            _ => Domain.Box([-0.7, -size], [0.7, size]) - Domain.Disk(size / 3),
        };
        return shape.Rotated(Math.Tau * random.NextDouble());
    }
}
