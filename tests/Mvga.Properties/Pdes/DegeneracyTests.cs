using MathNet.Numerics;
using static Mvga.Properties.Pdes.Posed;

namespace Mvga.Properties.Pdes;

/// <summary>Equations whose highest derivatives drop out somewhere, or differ by the units of their axes.</summary>
public class DegeneracyTests
{
    private static readonly Operator Polar =
        Dxx + Dx.Times(p => 1 / p[0]) + Operator.Partial(1, 1).Times(p => 1 / (p[0] * p[0]));

    [Theory]
    [InlineData(1e-3)]
    [InlineData(100)]
    public void Polar_coordinates_serve_at_any_radius(double radius)
    {
        Domain quarter = Domain.Box([0, 0], [radius, Math.PI / 2]);
        double Saddle(double[] p) => Math.Pow(p[0] / radius, 2) * Math.Sin(2 * p[1]);
        Pde sector = Pde.On(quarter).Equation(Polar, _ => 0).Dirichlet(Saddle, p => p[0] > 0).Open(quarter.LowSide(0));
        IsRightAndQuiet(sector, Saddle);

        Domain ring = Domain.Box([radius, 0], [2 * radius, Math.PI]);
        double Potential(double[] p) => ((p[0] / radius) + (radius / p[0])) * Math.Cos(p[1]) / 2.5;
        Pde cylinder = Pde.On(ring)
            .Equation(Polar, _ => 0)
            .Dirichlet(Potential, ring.HighSide(0))
            .Neumann(_ => 0, p => !ring.HighSide(0)(p));
        IsRightAndQuiet(cylinder, Potential);
    }

    [Theory]
    [InlineData(1e-6)]
    [InlineData(1e6)]
    public void The_unit_of_one_axis_plays_no_part(double height)
    {
        Domain slab = Domain.Box([0, 0], [1, height]);
        double Exact(double[] p) => double.CosPi(p[0]) * Math.Cosh(Math.PI * p[1] / height) / Math.Cosh(Math.PI);
        Pde pde = Pde.On(slab)
            .Equation(Dxx + (height * height * Operator.Partial(1, 1)), _ => 0)
            .Dirichlet(Exact, slab.HighSide(1))
            .Neumann(_ => 0, p => !slab.HighSide(1)(p));
        IsRightAndQuiet(pde, Exact);
    }

    [Fact]
    public void The_centre_of_a_cooling_ball_can_be_left_open()
    {
        static double Exact(double[] p) => Trig.Sinc(p[0]) * Math.Exp(-0.1 * Math.PI * Math.PI * p[1]);
        Pde ball = Pde.On(UnitSquare)
            .Equation(Operator.Partial(1) - (0.1 * Dxx) - Dx.Times(p => 0.2 / p[0]), _ => 0)
            .Dirichlet(Exact, p => p[1] == 0 || p[0] == 1)
            .Open(p => p[0] == 0 || p[1] == 1);
        IsRightAndQuiet(ball, Exact);
    }

    /// <summary>The fin of concave parabolic profile, (x² u′)′ = s (s + 1) u, has the solution xˢ.</summary>
    [Theory]
    [InlineData(0.25, 1)]
    [InlineData(0.5, 0.05)]
    public void A_root_at_a_degenerate_end_shows_in_the_estimate(double power, double length)
    {
        Domain fin = Domain.Interval(0, length);
        Operator conduction = Dxx.Times(p => p[0] * p[0]) + Dx.Times(p => 2 * p[0]);
        Pde pde = Pde.On(fin)
            .Equation(conduction - (power * (power + 1) * Operator.Value), _ => 0)
            .Dirichlet(_ => 1, fin.HighSide(0))
            .Open(fin.LowSide(0));
        KnowsItsErrorAtZero(pde, within: 3);
    }

    /// <summary>A flow that converges on 0 and decays, x u′ = s u, has the solution |x|ˢ.</summary>
    [Theory]
    [InlineData(0.25)]
    [InlineData(0.5)]
    public void A_cusp_at_a_turning_point_shows_in_the_estimate(double power)
    {
        Pde pde = Pde.On(Domain.Interval(-1, 2))
            .Equation(Dx.Times(p => p[0]) - (power * Operator.Value), _ => 0)
            .Dirichlet(p => Math.Pow(Math.Abs(p[0]), power));
        KnowsItsErrorAtZero(pde, within: 10);
        Assert.DoesNotContain("Remove", pde.Solve(20).Report.ToString());
    }

    [Fact]
    public void A_flow_that_spreads_from_a_turning_point_needs_no_condition()
    {
        Pde pde = Pde.On(Domain.Interval(-1, 1))
            .Equation(Dx.Times(p => p[0]) + Operator.Value, p => Math.Cos(p[0]))
            .Open(_ => true);
        IsRightAndQuiet(pde, p => Trig.Sinc(p[0] / Math.PI));
    }

    /// <summary>For a problem whose solution is 0 at 0, and about 1 at most.</summary>
    private static void KnowsItsErrorAtZero(Pde pde, double within)
    {
        foreach (Approximant u in new[] { pde.Solve(40), pde.SolveTo(1e-2) })
        {
            double error = Math.Abs(u.EvaluateAt(0));
            Assert.InRange(u.Report.ErrorEstimate!.Value, error, within * error);
            Assert.True(error <= 1e-2 || !u.Report.Warnings.IsEmpty, $"The error is {error}, with no warning.");
        }
    }
}
