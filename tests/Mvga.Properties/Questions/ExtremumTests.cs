namespace Mvga.Properties.Questions;

public class ExtremumTests
{
    /// <summary>
    /// The least value of (x⁴ − 16x² + 5x) / 2, and where it is taken, from the roots of its derivative.
    /// </summary>
    private const double LeastTang = -39.16616570377142;
    private const double TangPoint = -2.903534027771177;

    [Fact]
    public void A_curve_with_a_hundred_wells_gives_the_deepest()
    {
        double well = double.CosPi(61.0 / 198);
        Approximant fit = Fits.Of(
            p => Fits.Chebyshev(198, p[0]) + (1e-5 * Math.Pow(p[0] - well, 2)),
            Given.Cube(1),
            198
        );
        Extremum least = fit.Minimum(Given.Cube(1));
        Expect.Near(-1, least.Value, 1e-12);
        Expect.Near([well], least.Point, 1e-10);
        Expect.Near(least.Value, least.Bound, 1e-14);
        Assert.Equal([-1], fit.Maximum(Given.Cube(1)).Point);
    }

    [Fact]
    public void The_six_hump_camel_has_its_known_minimum_with_a_proof()
    {
        static double Camel(double x, double y) =>
            ((4 - (2.1 * x * x) + (Math.Pow(x, 4) / 3)) * x * x) + (x * y) + (4 * ((y * y) - 1) * y * y);
        Domain box = Domain.Box([-3, -2], [3, 2]);
        Extremum least = Fits.Of(p => Camel(p[0], p[1]), box, 6).Minimum(box);
        Expect.Near(-1.0316284534898774, least.Value, 1e-12);
        Expect.Near([0.0898420131, 0.7126564030], least.Point.Select(Math.Abs), 1e-6);
        Expect.Near(least.Value, least.Bound, 1e-7);
        Assert.Empty(least.Warnings);
    }

    [Fact]
    public void A_narrow_curved_valley_is_followed_to_its_end()
    {
        static double Rosenbrock(double[] p) =>
            Enumerable
                .Range(1, p.Length - 1)
                .Sum(i => (100 * Math.Pow(p[i] - (p[i - 1] * p[i - 1]), 2)) + Math.Pow(1 - p[i - 1], 2));
        Domain box = Given.Cube(4).Scaled(2);
        Extremum least = Fits.Of(Rosenbrock, box, 4).Minimum(box);
        Expect.Near(0, least.Value, 1e-10);
        Expect.Near([1, 1, 1, 1], least.Point, 1e-5);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    public void Styblinski_and_Tangs_wells_give_the_deepest(int dimension)
    {
        Domain box = Given.Cube(dimension).Scaled(5);
        Approximant fit = Fits.Of(p => p.Sum(x => (Math.Pow(x, 4) - (16 * x * x) + (5 * x)) / 2), box, 4);
        Extremum least = fit.Minimum(box);
        Expect.Near(dimension * LeastTang, least.Value, 1e-10);
        Expect.Near(Enumerable.Repeat(TangPoint, dimension), least.Point, 1e-6);
        Assert.Empty(least.Warnings);
        Expect.Near(dimension * 125, fit.Maximum(box).Value, 1e-9);
    }

    [Fact]
    public void A_plane_is_least_on_the_boundary_of_any_shape()
    {
        Approximant plane = Fits.Of(p => p[0] + (2 * p[1]) + (2 * p[2]), Given.Cube(3).Scaled(2), 1);
        Domain ball = Domain.Ball(1);
        Domain round = Domain.LevelSet(p => Given.Length(p) - 1, [-1.1, -1.1, -1.1], [1.2, 1.2, 1.2]);
        Expect.Near(-3, plane.Minimum(ball).Value, 1e-12);
        Expect.Near(3, plane.Maximum(round).Value, 1e-12);
        Expect.Near(-Math.Sqrt(5), plane.Minimum(ball * Domain.Box([-2, -2, 0], [2, 2, 2])).Value, 1e-12);
        Expect.Near(1.5, plane.Minimum(Domain.Box([0, 0, 0], [2, 2, 2]) - Domain.Ball(1.5)).Value, 1e-12);
        Expect.Near(-(2 * Math.Sqrt(2)) - 2, plane.Minimum(Given.Cube(3).Rotated(Math.PI / 4)).Value, 1e-12);
    }

    [Fact]
    public void A_well_in_a_hole_leaves_the_minimum_on_its_rim()
    {
        Approximant bowl = Fits.Of(p => Math.Pow(p[0] - 0.1, 2) + (p[1] * p[1]), Given.Square, 2);
        Extremum least = bowl.Minimum(Given.Square - Domain.Disk(0.5));
        Expect.Near(0.16, least.Value, 1e-14);
        Expect.Near([0.5, 0], least.Point, 1e-7);
        Expect.Near(0.16, least.Bound, 1e-9);
    }

    [Theory]
    [InlineData(2, 16, 1)]
    [InlineData(2, 15, 2)]
    [InlineData(3, 6, 5)]
    public void No_sampled_point_beats_the_answer(int dimension, int degree, int seed)
    {
        Domain[] domains = dimension switch
        {
            2 => [Given.Disk, Fits.Ell - Domain.Disk(0.3).Moved(-0.5, -0.5), Given.Square],
            3 => [Given.Cube(3), Domain.Ball(1), Given.Cube(3) - Domain.Ball(1)],
            _ => [Given.Cube(dimension)],
        };
        Domain domain = domains[seed % domains.Length];
        Approximant fit = Fits.Of(Fits.Rough(dimension, degree, seed), domain, degree);
        double[] values = fit.Evaluate(
            NodeSets.Random(domain, 20_000, seed).Concat(NodeSets.Boundary(domain, 100).Nodes)
        );

        Extremum least = fit.Minimum(domain);
        Extremum greatest = fit.Maximum(domain);
        Expect.AtMost(1e-12, least.Value - values.Min(), least);
        Expect.AtMost(1e-12, values.Max() - greatest.Value, greatest);
        Assert.Equal(fit.EvaluateAt(least.Point), least.Value);
        Assert.True(least.Bound <= least.Value && greatest.Value <= greatest.Bound);
        if (dimension == 2)
        {
            Expect.Near(least.Value, least.Bound, 1e-8);
        }
    }

    [Fact]
    public void A_constant_has_its_value()
    {
        Assert.Equal(0, Fits.Of(_ => 0, Given.Disk, 4).Minimum(Given.Disk).Value);
        Expect.Near(7, Fits.Of(_ => 7, Given.Cube(3), 2).Maximum(Given.Cube(3)).Value, 1e-13);
    }

    [Fact]
    public void An_extremum_beyond_the_data_warns_and_a_wrong_domain_is_refused()
    {
        Approximant fit = Fits.Of(Given.Smooth, Given.Disk, 8);
        Assert.Empty(fit.Maximum(Given.Disk).Warnings);
        Assert.Equal(WarningKind.Unsupported, Assert.Single(fit.Maximum(Domain.Disk(2)).Warnings).Kind);
        Expect.Refused(() => fit.Minimum(Given.Cube(1)), "dimension 1", "dimension 2");
        Expect.Refused(() => fit.Minimum(Given.Disk - Given.Square), "empty");
    }
}
