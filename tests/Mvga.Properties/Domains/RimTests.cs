namespace Mvga.Properties.Domains;

public class RimTests
{
    private static Dictionary<string, (Domain Domain, double Boundary, double Volume)> Measures =>
        new()
        {
            ["annulus"] = (Domain.Disk(2) - Disk, 6 * Math.PI, 3 * Math.PI),
            ["ellipse"] = (Domain.Ellipse(1, 2).Rotated(0.4).Moved(3, 1), 9.688448220547675, 2 * Math.PI),
            ["rectangle"] = (Domain.Box([1, 2], [4, 3]), 8, 3),
            ["triangle"] = (
                Domain.Polygon(
                    Nodes.FromRows([
                        [1, 1],
                        [5, 1],
                        [1, 4],
                    ])
                ),
                12,
                6
            ),
            ["squares that share an edge"] = (Square + Square.Moved(2, 0), 12, 8),
            ["squares that overlap along two edges"] = (Square + Square.Moved(1, 0), 10, 6),
            ["notched square"] = (Square - Domain.Box([0, 0], [1, 1]), 8, 3),
            ["level-set circle"] = (Domain.LevelSet(p => Length(p) - 1, [-2, -1.5], [1.5, 1.5]), 2 * Math.PI, Math.PI),
            ["ball"] = (Domain.Ball(2), 16 * Math.PI, 32 * Math.PI / 3),
            ["box"] = (Domain.Box([1, 1, 1], [2, 3, 4]).Scaled(-2), 88, 48),
            ["level-set half ball"] = (
                Domain.LevelSet(p => Length(p) - 1, [-1.2, -1.2, 0], [1.2, 1.2, 1.2]),
                3 * Math.PI,
                2 * Math.PI / 3
            ),
        };

    public static TheoryData<string> Names => [.. Measures.Keys];

    /// <summary>
    /// By the divergence theorem, the integral of x · n over the boundary is the dimension times the volume.
    /// </summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void The_pieces_of_a_boundary_add_up_to_its_size_and_enclose_the_volume(string name)
    {
        (Domain domain, double boundary, double volume) = Measures[name];
        SurfacePoint[] rim = Rim.Of(domain.Shape, 600, seed: 0);
        Assert.InRange(rim.Length, 150, 1250);
        Near(1, rim.Sum(piece => piece.Measure) / boundary, 0.03);
        Near(
            1,
            rim.Sum(piece => piece.Measure * Vectors.Dot(piece.Point, piece.Normal)) / (domain.Dimension * volume),
            0.03
        );
    }

    [Fact]
    public void Normals_of_a_smooth_level_set_have_twelve_digits()
    {
        SurfacePoint[] rim = Rim.Of(
            Domain.LevelSet(p => Math.Cosh(2 * p[0]) + Math.Exp(p[1] * p[1]) - 4, [-1.5, -2], [2, 1.5]).Shape,
            60,
            seed: 0
        );
        Near(
            rim.Select(piece => piece.Point)
                .SelectMany(p => Vectors.Unit([Math.Sinh(2 * p[0]), p[1] * Math.Exp(p[1] * p[1])])),
            rim.SelectMany(piece => piece.Normal),
            1e-12
        );
    }

    [Fact]
    public void Normals_of_a_level_set_stay_right_beside_a_kink()
    {
        // The first line along each axis passes through the middle of the box, 0.002 from a corner.
        SurfacePoint[] rim = Rim.Of(
            Domain.LevelSet(p => Math.Abs(p[0]) + Math.Abs(p[1]) - 1, [-1.5, -1.504], [1.504, 1.5]).Shape,
            40,
            seed: 0
        );
        Near(
            rim.SelectMany(piece => piece.Point).Select(x => Math.Sign(x) / Math.Sqrt(2)),
            rim.SelectMany(piece => piece.Normal),
            1e-8
        );
    }

    [Fact]
    public void A_small_domain_far_from_the_origin_has_its_whole_boundary() =>
        Near(2 * Math.PI, Rim.Of(Disk.Moved(5e8, 4e9).Shape, 200, seed: 0).Sum(piece => piece.Measure), 1e-9);

    [Fact]
    public void A_small_part_is_searched_more_finely_until_it_has_enough_points()
    {
        Assert.InRange(Rim.Of(Disk.Shape, 40, seed: 0, p => p[0] > 0.99).Length, 10, 39);
        Assert.Equal(
            [-0.5, 0.5],
            Rim.Of(Domain.LevelSet(p => Math.Abs(p[0]) - 0.5, [-1], [1]).Shape, 40, seed: 0)
                .Select(piece => piece.Point[0])
        );
        Assert.Equal(
            [0, 3, 1, 2],
            Rim.Of((Domain.Interval(0, 3) - Domain.Interval(1, 2)).Shape, 40, seed: 0).Select(piece => piece.Point[0])
        );
    }

    [Fact]
    public void Points_on_a_curve_are_evenly_spread_and_traced_in_order()
    {
        Near(
            [-1, -0.5, -1, 0.5, 1, -0.5, 1, 0.5, -0.5, -1, 0.5, -1, -0.5, 1, 0.5, 1],
            Square.Shape.Surface(8, 0).SelectMany(piece => piece.Point),
            0
        );
        Near(
            [1, 1, -1, 1, -1, -1, 1, -1],
            Domain.Disk(Math.Sqrt(2)).Shape.Surface(4, 0).SelectMany(piece => piece.Point),
            1e-15
        );
        Assert.Equal(
            12,
            Domain
                .Polygon(
                    Nodes.FromRows([
                        [0, 0],
                        [8, 0],
                        [8, 2],
                        [0, 2],
                    ])
                )
                .Shape.Surface(10, 0)
                .Count()
        );
        var blob = Domain.LevelSet(Smooth, [0, 0], [1, 1]);
        Assert.Equal(
            [true, true, false, false, false],
            new[] { Disk, Square - Disk, Disk + blob, blob, Domain.Ball(1) }.Select(domain => domain.Shape.IsTraced)
        );
    }

    [Fact]
    public void A_chart_carries_a_piece_of_surface_there_and_back()
    {
        AffineMap chart = Domain.Ellipse(2, 3).Rotated(1).Moved(4, 5).Shape.Chart;
        SurfacePoint back = chart.Undo(chart.Apply(new SurfacePoint([1, 2], [0.6, 0.8], 7)));
        Near(
            [1, 2, 0.6, 0.8, 7, 25],
            [.. back.Point, .. back.Normal, back.Measure, Vectors.SquaredDistance([1, 2], [4, 6])],
            1e-14
        );
    }

    [Fact]
    public void Points_on_a_ball_have_the_moments_of_a_sphere() =>
        Near(
            [0, 1.0 / 3, 0],
            new Func<double[], double>[] { p => p[2], p => p[2] * p[2], p => p[0] * p[1] }.Select(f =>
                Domain.Ball(1).Shape.Surface(100, 0).Average(piece => f(piece.Point))
            ),
            1e-3
        );

    [Fact]
    public void A_point_just_inside_is_inside_and_near() =>
        Assert.All(Rim.Of(Disk.Shape, 5, seed: 0), piece =>
            Assert.InRange(1 - Length(Rim.JustInside(Disk.Shape, piece)), 1e-10, 1e-8)
        );
}
