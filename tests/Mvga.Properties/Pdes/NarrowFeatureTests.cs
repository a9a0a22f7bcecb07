using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

/// <summary>Patches, holes and hollows that are narrow, as they stand or as the equation sees them.</summary>
public class NarrowFeatureTests
{
    [Theory]
    [InlineData(0.003, 0)]
    [InlineData(0.002, 0.37)]
    [InlineData(0.0007, -0.5)]
    public void Both_edges_of_a_narrow_patch_of_flux_are_found(double halfWidth, double centre)
    {
        // The potential of a line of sources on the edge of a half plane.
        static double Primitive(double x, double y) =>
            x == 0 ? 0 : (x * Math.Log(double.Hypot(x, y))) - x + (y <= 0 ? 0 : y * Math.Atan(x / y));
        double Exact(double[] p) =>
            (Primitive(p[0] - centre - halfWidth, p[1]) - Primitive(p[0] - centre + halfWidth, p[1]))
            / (Math.PI * halfWidth);

        Domain plate = Domain.Box([-1, 0], [1, 1]);
        Func<double[], bool> bottom = plate.LowSide(1);
        Approximant u = Poisson(plate)
            .Neumann(p => Math.Abs(p[0] - centre) <= halfWidth ? 1 / halfWidth : 0, bottom)
            .Dirichlet(Exact, p => !bottom(p))
            .SolveTo(1e-6);
        AtMost(1e-6, ErrorOf(u, Exact, Nodes.FromColumns([centre - halfWidth, centre, 0.9], [0, 0, 0.1])));
        Trusted(u);
    }

    [Theory]
    [InlineData(0.01)]
    public void A_well_in_a_strongly_anisotropic_aquifer_is_resolved(double ratio)
    {
        double Exact(double[] p) => Math.Log((p[0] * p[0]) + (p[1] * p[1] / ratio));
        Domain aquifer = Domain.Box([-1, -1], [1, 1]) - Domain.Disk(0.1);
        Approximant u = Pde.On(aquifer)
            .Equation(Operator.Partial(0, 0) + (ratio * Operator.Partial(1, 1)), _ => 0)
            .Dirichlet(Exact)
            .SolveTo(1e-5);
        AtMost(1e-4, ErrorOf(u, Exact, NodeSets.Halton(aquifer, 300)));
        Trusted(u);
    }

    [Theory]
    [InlineData(0.1, 2)]
    public void A_duct_or_a_flat_hollow_leaves_the_solution_determined(double width, double height)
    {
        static double Exact(double[] p) => p[0] + (p[1] * p[2]);
        Domain cube = Domain.Box([-1, -1, -1], [1, 1, 1]);
        Domain block = cube - cube.Scaled(width, width, height);
        Approximant u = Poisson(block).Dirichlet(Exact).SolveTo(1e-6);
        AtMost(1e-6, ErrorOf(u, Exact, NodeSets.Boundary(block, 500).Nodes));
        Trusted(u);
    }

    [Theory]
    [InlineData(0.7, 0.23)]
    public void A_hot_spot_on_the_face_of_a_cube_is_noticed(double x, double y)
    {
        Domain cube = Domain.Box([0, 0, 0], [1, 1, 1]);
        bool IsHot(double[] p) => p[2] < 1e-9 && Math.Abs(p[0] - x) < 0.02 && Math.Abs(p[1] - y) < 0.02;
        Approximant u = Poisson(cube).Dirichlet(p => IsHot(p) ? 100 : 20).Solve(6);
        Estimates(100 - u.EvaluateAt(x, y, 0), u);
        Warns(u, WarningKind.NotConverged);
    }

    [Fact]
    public void A_narrow_patch_in_the_coefficient_of_a_boundary_condition_is_found()
    {
        // Without the patch u is ½ there. With it, u is the flux of about 30 over the coefficient.
        Func<double[], bool> top = UnitSquare.HighSide(1);
        Operator Cooling(BoundaryNodes wall) =>
            Operator.Value.Times(p => p[1] < 1e-9 && Math.Abs(p[0] - 0.37) < 0.002 ? 1e5 : 0)
            + Operator.Directional(wall.Normals);

        Approximant u = Poisson(UnitSquare, 1)
            .Dirichlet(_ => 0, top)
            .Boundary(Cooling, (_, _) => 0, p => !top(p))
            .SolveTo(1e-3);
        Near(0, u.EvaluateAt(0.37, 0), 1e-3);
    }

    [Theory]
    [InlineData(0.002, 0.7)]
    [InlineData(0.005, 2)]
    public void A_narrow_smooth_peak_on_a_circle_is_met_or_told(double width, double angle)
    {
        double Rim(double[] p) =>
            p[1] + (0.1 / (1 + Math.Pow(Math.IEEERemainder(Math.Atan2(p[1], p[0]) - angle, Math.Tau) / width, 2)));
        Approximant u = Poisson(Domain.Disk(1)).Dirichlet(Rim).SolveTo(1e-3);
        double error = ErrorOf(u, Rim, Point(Math.Cos(angle), Math.Sin(angle)));
        Assert.True(error <= 1e-3 || !u.Report.Warnings.IsEmpty, $"The error is {error}.");
        AtMost(2 * u.Report.ErrorEstimate!.Value, error);
    }
}
