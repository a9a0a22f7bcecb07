namespace Mvga.Properties.Geometry;

public class BoundaryTests
{
    private static readonly Dictionary<string, (Domain Domain, double Boundary, double Volume)> Measures = new()
    {
        ["annulus"] = (Domain.Disk(2) - Disk, 6 * Math.PI, 3 * Math.PI),
        ["ellipse"] = (Domain.Ellipse(1, 2).Rotated(0.4).Moved(3, 1), 9.688448220547675, 2 * Math.PI),
        ["rectangle"] = (Domain.Box([1, 2], [4, 3]), 8, 3),
        ["triangle"] = (Domain.Polygon(Nodes.FromRows([[1, 1], [5, 1], [1, 4]])), 12, 6),
        ["squares that share an edge"] = (Square + Square.Moved(2, 0), 12, 8),
        ["squares that overlap along two edges"] = (Square + Square.Moved(1, 0), 10, 6),
        ["notched square"] = (Square - Domain.Box([0, 0], [1, 1]), 8, 3),
        ["level-set circle"] = (Domain.LevelSet(p => Length(p) - 1, [-2, -1.5], [1.5, 1.5]), 2 * Math.PI, Math.PI),
        ["ball"] = (Domain.Ball(2), 16 * Math.PI, 32 * Math.PI / 3),
        ["box"] = (Domain.Box([1, 1, 1], [2, 3, 4]).Scaled(-2), 88, 48),
        ["level-set half ball"] = (Domain.LevelSet(p => Length(p) - 1, [-1.2, -1.2, 0], [1.2, 1.2, 1.2]), 3 * Math.PI, 2 * Math.PI / 3),
    };

    public static TheoryData<string> Names => [.. Measures.Keys];

    /// <summary>By the divergence theorem, the integral of x · n over the boundary is the dimension times the volume.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void The_pieces_of_a_boundary_add_up_to_its_size_and_enclose_the_volume(string name)
    {
        (Domain domain, double boundary, double volume) = Measures[name];
        SurfacePoint[] rim = Rim.Of(domain.Shape, 1200, seed: 0);
        Assert.InRange(rim.Length, 300, 2500);
        Near(1, rim.Sum(piece => piece.Measure) / boundary, 0.02);
        Near(1, rim.Sum(piece => piece.Measure * Vectors.Dot(piece.Point, piece.Normal)) / (domain.Dimension * volume), 0.02);
    }

    [Fact]
    public void Normals_are_exact_on_an_ellipse_and_point_into_a_hole()
    {
        BoundaryNodes boundary = NodeSets.Boundary(Domain.Ellipse(1, 2) - Domain.Disk(0.5), 100), hole = boundary.Where(p => Length(p) < 0.6), rim = boundary.Where(p => Length(p) > 0.6);
        Assert.InRange(hole.Nodes.Count, 24, 25);
        Near(Flat(hole.Nodes.Map(p => [-2 * p[0], -2 * p[1]])), Flat(hole.Normals), 1e-15);
        Near(Flat(rim.Nodes.Map(p => Vectors.Unit([p[0], p[1] / 4]))), Flat(rim.Normals), 1e-15);
    }

    [Fact]
    public void Normals_of_a_smooth_level_set_have_twelve_digits()
    {
        BoundaryNodes boundary = NodeSets.Boundary(Domain.LevelSet(p => Math.Cosh(2 * p[0]) + Math.Exp(p[1] * p[1]) - 4, [-1.5, -2], [2, 1.5]), 30);
        Near(Flat(boundary.Nodes.Map(p => Vectors.Unit([Math.Sinh(2 * p[0]), p[1] * Math.Exp(p[1] * p[1])]))), Flat(boundary.Normals), 1e-12);
    }

    [Fact]
    public void Normals_of_a_level_set_stay_right_beside_a_kink()
    {
        SurfacePoint[] rim = Rim.Of(Domain.LevelSet(p => Math.Abs(p[0]) + Math.Abs(p[1]) - 1, [-1.5, -1.5], [1.5, 1.5]).Shape, 2000, seed: 1);
        Near(rim.SelectMany(piece => piece.Point).Select(x => Math.Sign(x) / Math.Sqrt(2)), rim.SelectMany(piece => piece.Normal), 1e-8);
    }

    [Fact]
    public void Nodes_on_a_curve_are_evenly_spaced()
    {
        Assert.All(Spacing.ToNearest(NodeSets.Boundary(Domain.Ellipse(1, 2), 50).Nodes), gap => Near(9.688448 / 50, gap, 0.004));
        Assert.All(Spacing.ToNearest(NodeSets.Boundary(Domain.LevelSet(p => Length(p) - 1, [-2, -2], [2, 2]), 20).Nodes), gap => Assert.InRange(gap, 0.25, 0.37));
    }

    [Fact]
    public void A_selected_part_gets_all_the_nodes()
    {
        BoundaryNodes side = NodeSets.Boundary(Square, 10, p => p[0] == 1 && p[1] > 0.99);
        Assert.Equal(Nodes.FromRows([.. Enumerable.Repeat(new[] { 1.0, 0 }, 10)]), side.Normals);
        Assert.All(Spacing.ToNearest(side.Nodes), gap => Near(0.001, gap, 2e-5));
    }

    [Fact]
    public void An_interval_has_its_ends_for_a_boundary()
    {
        Assert.Equal(BoundaryNodes.Of(Line(0, 3, 1, 2), Line(-1, 1, 1, -1)), NodeSets.Boundary(Domain.Interval(0, 3) - Domain.Interval(1, 2), 50));
        Near([-0.5, 0.5], NodeSets.Boundary(Domain.LevelSet(p => (p[0] * p[0]) - 0.25, [-1], [1]), 50).Nodes.Column(0), 1e-15);
    }

    [Fact]
    public void A_small_domain_far_from_the_origin_has_its_whole_boundary() =>
        Near(2 * Math.PI, Rim.Of(Disk.Moved(5e8, 4e9).Shape, 200, seed: 0).Sum(piece => piece.Measure), 1e-9);

    [Fact]
    public void Boundary_nodes_from_elsewhere_get_unit_normals()
    {
        var boundary = BoundaryNodes.Of(Point(1, 2), Point(3, -4));
        Near([0.6, -0.8], boundary.Normals.Row(0), 2e-16);
        Assert.Equal("boundary of 1 node in 2-D", boundary.ToString());
        Assert.Equal((0, 2), (boundary.Where(_ => false).Nodes.Count, boundary.Where(_ => false).Normals.Dimension));
    }

    [Fact]
    public void Impossible_boundaries_are_refused()
    {
        Refused(() => NodeSets.Boundary(Disk, 10, p => p[0] > 2), "The selected part of the boundary of disk of radius 1 is empty");
        Refused(() => NodeSets.Boundary(Disk - Square, 10), "The boundary of", "empty");
        Refused(() => BoundaryNodes.Of(Point(1, 2), Point(0, 0)), "node 0 has length 0");
        Refused(() => BoundaryNodes.Of(Point(1, 2), Point(1)), "1-D", "2-D");
        Refused(() => BoundaryNodes.Of(Line(1, 2), Line(1)), "1 node", "2 nodes");
    }

    private static IEnumerable<double> Flat(Nodes nodes) => nodes.ToRows().SelectMany(row => row);
}
