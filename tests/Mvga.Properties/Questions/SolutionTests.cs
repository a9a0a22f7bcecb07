using Mvga.Properties.Compiling;

namespace Mvga.Properties.Questions;

/// <summary>Questions to solutions with singular terms, and their compiled forms.</summary>
public class SolutionTests
{
    private static readonly Lazy<Approximant> OnEll = new(() => Fits.Reloaded(Poisson(Fits.Ell)));

    [Fact]
    public void The_unit_square_has_its_torsion_constant()
    {
        Domain square = Domain.Box([0, 0], [1, 1]);
        Approximant u = Poisson(square);
        Integral total = u.Integrate(square);
        Assert.Empty(total.Warnings);
        Expect.Near(0.14057701495515, 4 * total, 1e-10);
        Expect.Near([0.5, 0.5], u.Maximum(square).Point, 1e-6);

        Sensitivity shares = u.Sensitivity(square);
        Assert.Empty(shares.Warnings);
        Expect.Near(0.14057701495515 / 4, shares.Mean, 1e-9);
        Expect.Near(shares.Total[0], shares.Total[1], 1e-8);
    }

    [Fact]
    public void The_L_has_its_integral_and_loses_what_its_source_gives()
    {
        Integral total = OnEll.Value.Integrate(Fits.Ell);
        Integral flux = OnEll.Value.IntegrateBoundary(Flux, Fits.Ell);
        Expect.Near(0.2140758027, total, 1e-9);
        Expect.Near(-3, flux, 1e-8);
        Assert.Empty(total.Warnings.Concat(flux.Warnings));
        Assert.Contains(OnEll.Value.Integrate(Given.Square.Scaled(1.2), 1e-3).Warnings, IsUnsupported);
    }

    [Fact]
    public void A_tiny_hole_is_resolved_and_never_entered()
    {
        // The solution is 50 + 10 log(r / 1000) / log 10⁴.
        Domain ring = Domain.Disk(1000) - Domain.Disk(0.1);
        Approximant u = Pde.On(ring)
            .Equation(Operator.Laplacian, _ => 0)
            .Dirichlet(p => Given.Length(p) < 1 ? 40 : 50)
            .SolveTo(1e-10);
        double slope = 10 / Math.Log(1e4);
        Expect.Near(Math.PI * (50e6 - 0.4 - (slope * (1e6 - 0.01) / 2)), u.Integrate(ring), 1e-2);
        Expect.Near(-2 * Math.PI * slope, u.IntegrateBoundary(Flux, ring, p => Given.Length(p) < 1), 1e-9);
        Expect.Near(40, u.Minimum(ring).Value, 1e-8);
        Assert.Contains(u.Minimum(Domain.Disk(1000)).Warnings, IsUnsupported);

        Nodes near = NodeSets.Random(Domain.Disk(0.3) - Domain.Disk(0.1), 2000).Concat(NodeSets.Random(ring, 2000));
        Expect.Near(u.Evaluate(near), u.Compile(ring, 1e-7).Evaluate(near), 1e-7);
    }

    [Fact]
    public void The_flux_at_a_crack_balances()
    {
        static bool IsHeld(double[] p) => p[1] == 0 && p[0] < 0;
        Domain plate = Domain.Box([-1, 0], [1, 1]);
        Approximant u = Pde.On(plate)
            .Equation(Operator.Laplacian, _ => 0)
            .Dirichlet(_ => 0, IsHeld)
            .Dirichlet(_ => 1, p => p[0] == 1)
            .Neumann(_ => 0, p => !IsHeld(p) && p[0] != 1)
            .SolveTo(1e-9);
        Integral flux = u.IntegrateBoundary(Flux, plate);
        Assert.Empty(flux.Warnings);
        Expect.Near(0, flux, 1e-9);
    }

    [GccTheory]
    [InlineData(1e-8)]
    public void The_compiled_L_keeps_its_tolerance_up_to_the_corner(double tolerance)
    {
        Approximant u = OnEll.Value;
        CompiledFit quick = u.Compile(Fits.Ell, tolerance);
        Nodes all = NodeSets.Random(Fits.Ell, 1000).Concat(NodeSets.Boundary(Fits.Ell, 200).Nodes);
        Nodes Within(double distance) => all.Map(p => [distance * p[0], distance * p[1]]);

        Nodes exported = all.Concat(Within(1e-2));
        Nodes corner = Within(1e-4).Concat(Within(1e-6)).Concat(Within(1e-9)).Concat(Given.Point(0, 0));
        Expect.Near(u.Evaluate(exported), quick.Evaluate(exported), tolerance);
        Expect.Near(u.Evaluate(corner), quick.Evaluate(corner), tolerance);

        double[] values = Gcc.Run(quick.ToC("u"), "u", exported.Concat(Given.Point(0.01, 0.01)));
        Expect.Near(u.Evaluate(exported), values[..^1], tolerance);
        Assert.True(double.IsNaN(values[^1]));
    }

    private static bool IsUnsupported(FitWarning warning) => warning.Kind == WarningKind.Unsupported;

    private static Operator Flux(BoundaryNodes boundary) => Operator.Directional(boundary.Normals);

    private static Approximant Poisson(Domain domain) =>
        Pde.On(domain).Equation(-Operator.Laplacian, _ => 1).Dirichlet(_ => 0).SolveTo(1e-10);
}
