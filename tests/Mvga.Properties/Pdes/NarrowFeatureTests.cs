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
    [InlineData(0.04)]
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
    [InlineData(0.5, 0.1)]
    public void A_duct_or_a_flat_hollow_leaves_the_solution_determined(double width, double height)
    {
        static double Exact(double[] p) => p[0] + (p[1] * p[2]);
        Domain cube = Domain.Box([-1, -1, -1], [1, 1, 1]);
        Domain block = cube - cube.Scaled(width, width, height);
        Approximant u = Poisson(block).Dirichlet(Exact).SolveTo(1e-6);
        AtMost(1e-6, ErrorOf(u, Exact, NodeSets.Boundary(block, 500).Nodes));
        Trusted(u);
    }
}
