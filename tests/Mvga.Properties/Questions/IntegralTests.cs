namespace Mvga.Properties.Questions;

public class IntegralTests
{
    private static readonly Approximant One = Fits.Of(_ => 1, Given.Square.Scaled(4), 0);
    private static readonly Approximant Quartic = Fits.Of(p => p[0] * p[0] * p[1] * p[1], Given.Square.Scaled(1.5), 4);

    [Fact]
    public void A_curve_of_degree_200_is_integrated_to_rounding()
    {
        Approximant fit = Fits.Of(p => Fits.Chebyshev(200, p[0]), Given.Cube(1), 200);
        double total = fit.Integrate(Given.Cube(1));
        Expect.Near(2.0 / (1 - (200 * 200)), total, 1e-14);
    }

    [Fact]
    public void An_interval_of_timestamps_is_integrated_to_rounding()
    {
        Domain minute = Domain.Interval(1.7e12, 1.7e12 + 6e4);
        Approximant fit = Fits.Of(p => Math.Pow((p[0] - 1.7e12) / 6e4, 5), minute, 5);
        Exact(1e4, fit.Integrate(minute));
    }

    [Fact]
    public void Intervals_combine_and_their_ends_are_the_boundary()
    {
        Approximant fit = Fits.Of(p => p[0] * p[0], Domain.Interval(0, 4), 2);
        Domain parts = Domain.Interval(0, 4) - Domain.Interval(1, 2);
        Exact(19, fit.Integrate(parts));
        Exact(1 + 4 + 16, fit.IntegrateBoundary(parts));
        Exact(2 - 4 + 8, fit.IntegrateBoundary(Flux, parts));
        Exact(16, fit.IntegrateBoundary(parts, p => p[0] > 3));
    }

    [Fact]
    public void Plane_shapes_have_their_moments()
    {
        Exact(Math.PI / 24, Quartic.Integrate(Given.Disk));
        Exact(Math.PI * Math.Pow(0.75, 3) / 24, Quartic.Integrate(Domain.Ellipse(1.5, 0.5)));
        Exact(1.0 / 3, Quartic.Integrate(Fits.Ell));
        Exact(1.0 / 180, Quartic.Integrate(Domain.Polygon(Nodes.FromColumns([0, 0, 1], [0, 1, 0]))));
        Exact((4.0 / 9) - (Math.PI / 24), Quartic.Integrate(Given.Square - Given.Disk));
        Exact(Math.PI / 96, Quartic.Integrate(Given.Disk * Domain.Box([0, 0], [2, 2])));
        Exact(Math.PI / 8, Quartic.Integrate(Operator.Partial(0, 0), Given.Disk) / 4);
    }

    [Theory]
    [InlineData(0.001)]
    [InlineData(1)]
    [InlineData(1.9999)]
    public void Two_disks_have_the_areas_of_a_lens(double distance)
    {
        double lens = (2 * Math.Acos(distance / 2)) - (distance / 2 * Math.Sqrt(4 - (distance * distance)));
        Domain other = Given.Disk.Moved(distance, 0).Rotated(0.7);
        Expect.Near(lens, One.Integrate(Given.Disk * other), 1e-12);
        Expect.Near((2 * Math.PI) - lens, One.Integrate(Given.Disk + other), 1e-12);
        Expect.Near(Math.PI - lens, One.Integrate(Given.Disk - other), 1e-12);
    }

    [Fact]
    public void Touching_and_thin_shapes_have_their_areas()
    {
        Expect.Near(0.75 * Math.PI, One.Integrate(Given.Disk - Domain.Disk(0.5).Moved(0, 0.5)), 1e-12);
        Expect.Near(Math.PI * (1 - (0.99999 * 0.99999)), One.Integrate(Given.Disk - Domain.Disk(0.99999)), 1e-13);
        Expect.Near(3, One.Integrate((Given.Square - Domain.Box([0, 0], [1, 1])).Rotated(1e-9)), 1e-12);
        Expect.Near(9.688448220547675, One.IntegrateBoundary(Domain.Ellipse(2, 1)), 1e-12);
    }

    [Fact]
    public void A_fit_that_is_huge_beside_its_disk_is_integrated_within_it()
    {
        Approximant fit = Fits.Of(p => Math.Pow((p[0] * p[0]) + (p[1] * p[1]), 15), Given.Disk, 30);
        Exact(Math.PI / 16, fit.Integrate(Given.Disk));
        Exact(Math.PI / 16 * (1 - Math.Pow(0.5, 32)), fit.Integrate(Given.Disk - Domain.Disk(0.5)));
    }

    [Fact]
    public void Balls_and_shells_have_their_moments()
    {
        Approximant fit = Fits.Of(p => Math.Pow(p[0] * p[1] * p[2], 2) + p[2], Given.Cube(3), 6);
        Exact(4 * Math.PI / 945, fit.Integrate(Domain.Ball(1)));
        Exact(4 * Math.PI / 945 * (1 - Math.Pow(0.5, 9)), fit.Integrate(Domain.Ball(1) - Domain.Ball(0.5)));
        Exact((2 * Math.PI / 105) + Math.PI, fit.IntegrateBoundary(Domain.Ball(1), p => p[2] > 0));
    }

    [Theory]
    [InlineData(4, 5)]
    [InlineData(8, 3)]
    [InlineData(20, 2)]
    public void A_box_of_any_dimension_is_exact(int dimension, int degree)
    {
        Domain box = Given.Cube(dimension).Scaled(0.5).Moved([.. Enumerable.Repeat(0.5, dimension)]);
        Approximant fit = Fits.Of(p => Math.Pow(p[1], degree) + (p.Sum() * p[0]), box, degree);
        double mean = (1.0 / (degree + 1)) + (1.0 / 3) + ((dimension - 1) / 4.0);
        Exact(mean, fit.Integrate(box));

        // Each of the faces adds its own rounding.
        Expect.Near(degree + 2, fit.IntegrateBoundary(Flux, box), 2 * dimension * 1e-13);

        // With a weight, the integrand leaves the fit's space.
        Integral moment = fit.Integrate(Operator.Partial(2).Times(p => p[0] * p[3] * p[3]), box);
        Exact(1.0 / 9, moment);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void The_divergence_theorem_holds(int seed)
    {
        var random = new Random(seed);
        Domain Part()
        {
            Domain[] kinds = [Given.Disk, Given.Square, Fits.Ell];
            Domain shape = kinds[random.Next(3)].Scaled(0.2 + (0.3 * random.NextDouble()), -0.3);
            return shape.Moved(0.3 * random.NextDouble(), 0).Rotated(6 * random.NextDouble());
        }

        Approximant plane = Fits.Of(Fits.Rough(2, 9, seed), Given.Square, 9);
        Domain[] flat = [Part() + Part(), Part() + Part() - Part().Scaled(0.5), (Part() + Part()) * Domain.Disk(0.35)];
        Assert.All(flat, domain => AssertDivergence(plane, domain));

        Approximant space = Fits.Of(Fits.Rough(3, 5, seed), Given.Cube(3), 5);
        Domain hollow = Domain.Ball(0.9) - Domain.Ball(0.3).Scaled(1, 0.5, 1).Moved(0.2, 0, 0.1);
        Domain[] solid = [Domain.Ball(0.5).Scaled(1, -1.5, 0.3), Given.Cube(3).Scaled(0.5), hollow];
        AssertDivergence(space, solid[seed % 3].Rotated(seed, 0, 2));
    }

    [Fact]
    public void A_part_of_the_boundary_ends_where_the_test_changes()
    {
        Exact(2.0 / 3, Quartic.IntegrateBoundary(Given.Square, p => p[0] > 1 - 1e-9));
        Exact(4.0 / 3, Quartic.IntegrateBoundary(Flux, Given.Square, p => p[1] == -1));
        Exact(2 * Math.Acos(0.3), One.IntegrateBoundary(Given.Disk, p => p[0] > 0.3));
        Exact(Math.PI, One.IntegrateBoundary(Given.Square - Domain.Disk(0.5), p => Given.Length(p) < 0.6));
        Expect.Refused(() => One.IntegrateBoundary(Given.Disk, p => p[0] > 2), "selected part", "empty");
    }

    [Fact]
    public void Other_shapes_have_an_honest_estimate_and_report_a_missed_tolerance()
    {
        Approximant one = Fits.Of(_ => 1, Given.Cube(3).Scaled(2), 0);
        Domain round = Domain.LevelSet(p => Given.Length(p) - 1, [-1.2, -1.1], [1.1, 1.3]);
        Domain cap = Domain.Ball(1) * Domain.Box([-2, -2, 0.5], [2, 2, 2]);
        (double Expected, Func<double, Integral> Integrate)[] cases =
        [
            (Math.PI / 24, tolerance => Quartic.Integrate(round, tolerance)),
            (Math.PI / 4, tolerance => Quartic.IntegrateBoundary(round, tolerance: tolerance)),
            (5 * Math.PI / 24, tolerance => one.Integrate(cap, tolerance)),
            (1.75 * Math.PI, tolerance => one.IntegrateBoundary(cap, tolerance: tolerance)),
            (1.4 * Math.PI, tolerance => one.IntegrateBoundary(Domain.Ball(1), p => p[0] > 0.3, tolerance)),
        ];
        foreach ((double expected, Func<double, Integral> integrate) in cases)
        {
            Integral rough = integrate(1e-2);
            Assert.Empty(rough.Warnings);
            Expect.Near(expected, rough, rough.ErrorEstimate);
        }

        Integral missed = one.Integrate(cap);
        Assert.Equal(WarningKind.NotConverged, Assert.Single(missed.Warnings).Kind);
        Expect.Near(5 * Math.PI / 24, missed, missed.ErrorEstimate);
        Expect.AtMost(1e-3, missed.ErrorEstimate);
    }

    [Fact]
    public void Coefficients_that_vary_are_resolved_or_reported()
    {
        Operator bell = Operator.Value.Times(p => Math.Exp(-400 * ((p[0] * p[0]) + (p[1] * p[1]))));
        Expect.Near(Math.PI / 400, One.Integrate(bell, Given.Square.Moved(0.3, 0.1)), 1e-12);

        Integral jump = One.Integrate(Operator.Value.Times(p => Given.Length(p) < 0.7 ? 1 : 0), Given.Square);
        Assert.Equal(WarningKind.NotConverged, Assert.Single(jump.Warnings).Kind);
        Expect.Near(0.49 * Math.PI, jump, jump.ErrorEstimate);
    }

    [Fact]
    public void An_integrand_that_is_all_rounding_is_quiet()
    {
        Approximant harmonic = Fits.Of(p => (p[0] * p[0]) - (p[1] * p[1]), Given.Disk, 12);
        Integral zero = harmonic.Integrate(Operator.Laplacian, Given.Disk);
        Assert.Empty(zero.Warnings);
        Expect.Near(0, zero, 1e-12);
    }

    [Fact]
    public void A_region_without_data_warns_and_a_wrong_one_is_refused()
    {
        Approximant fit = Fits.Reloaded(Fits.Of(Given.Smooth, Given.Disk, 12));
        Assert.Empty(fit.Integrate(Given.Disk).Warnings);
        Assert.Equal(WarningKind.Unsupported, Assert.Single(fit.Integrate(Given.Square).Warnings).Kind);
        Assert.Contains("does not support", fit.IntegrateBoundary(Domain.Disk(1.5)).ToString());
        Expect.Refused(() => fit.Integrate(Domain.Ball(1)), "dimension 3", "dimension 2");
        Expect.Refused(() => fit.Integrate(Given.Disk - Domain.Disk(2)), "empty");
        Expect.Refused(() => fit.Integrate(Given.Disk, 0), "tolerance");
        Expect.Refused(() => fit.Integrate(Domain.Disk(1e100)), "not finite");
    }

    private static Operator Flux(BoundaryNodes boundary) => Operator.Directional(boundary.Normals);

    private static void AssertDivergence(Approximant fit, Domain domain)
    {
        Integral inside = fit.Integrate(Operator.Laplacian, domain);
        Integral across = fit.IntegrateBoundary(Flux, domain);
        Assert.Empty(inside.Warnings.Concat(across.Warnings));
        Expect.AtMost(1e-11, Math.Abs(inside - across), domain);
    }

    private static void Exact(double expected, double actual) =>
        Expect.Near(expected, actual, 1e-13 * Math.Max(1, expected));

    private static void Exact(double expected, Integral actual)
    {
        Assert.Empty(actual.Warnings);
        Exact(expected, actual.Value);
    }

    [Fact]
    public void Hundreds_of_holes_and_thousands_of_vertices_are_ordinary()
    {
        Approximant fit = Fits.Of(p => p[0] * p[0], Given.Square, 2);
        (Domain plate, double exact, var random) = (Given.Square, 4.0 / 3, new Random(1));
        for (int hole = 0; hole < 400; hole++)
        {
            double x = -1 + (0.1 * ((hole % 20) + 0.35 + (0.3 * random.NextDouble())));
            double y = -1 + (0.1 * ((hole / 20) + 0.35 + (0.3 * random.NextDouble())));
            plate -= Domain.Disk(0.03).Moved(x, y);
            exact -= Math.PI * 0.0009 * ((x * x) + (0.0009 / 4));
        }

        Expect.Near(exact, fit.Integrate(plate), 1e-11);

        const int Sides = 10_000;
        double moment = Sides * Math.Sin(Math.Tau / Sides) * (2 + Math.Cos(Math.Tau / Sides)) / 24;
        Expect.Near(moment, fit.Integrate(Domain.Polygon(Given.Circle(Sides))), 1e-13);
    }

    /// <summary>The pieces of the inside must agree with the arcs of the boundary, by the divergence theorem.</summary>
    [Fact]
    public void Any_chain_of_plane_shapes_has_the_area_that_its_boundary_encloses()
    {
        Approximant fit = Fits.Of(p => (p[0] * p[0]) + (p[1] * p[1]), Given.Square.Scaled(4), 2);
        for (int seed = 0; seed < 12; seed++)
        {
            // On a lattice, edges and corners coincide and circles touch.
            var random = new Random(seed);
            double Step(int least, int most) => random.Next(least, most + 1) / 4.0;
            Domain[] kinds = [Given.Square, Given.Disk, Fits.Ell];
            Domain Part() =>
                kinds[random.Next(3)]
                    .Scaled(Step(1, 3), Step(1, 3))
                    .Rotated(seed % 2 * Step(0, 6))
                    .Moved(Step(-4, 4), Step(-4, 4));
            Domain domain = Given.Square.Scaled(1.25);
            for (int step = 0; step < 10; step++)
            {
                domain = random.Next(3) == 0 ? Part() + domain : domain - Part();
            }

            Integral inside = fit.Integrate(Operator.Laplacian, domain);
            Expect.AtMost(
                1e-8,
                Math.Abs(inside - fit.IntegrateBoundary(b => Operator.Directional(b.Normals), domain)),
                seed
            );
            double share = NodeSets.Halton(Given.Square.Scaled(2.5), 4000).Where(domain.Contains).Count / 4000.0;
            Expect.AtMost(0.2, Math.Abs((25 * share) - (inside / 4)), seed);
        }
    }
}
