namespace Mvga.Properties.Sampling;

public class BoundaryTests
{
    [Fact]
    public void Normals_are_exact_on_an_ellipse_and_point_into_a_hole()
    {
        BoundaryNodes boundary = NodeSets.Boundary(Domain.Ellipse(1, 2) - Domain.Disk(0.5), 100),
            hole = boundary.Where(p => Length(p) < 0.6),
            rim = boundary.Where(p => Length(p) > 0.6);
        Assert.InRange(hole.Nodes.Count, 24, 25);
        Near(Flat(hole.Nodes.Map(p => [-2 * p[0], -2 * p[1]])), Flat(hole.Normals), 1e-15);
        Near(Flat(rim.Nodes.Map(p => Vectors.Unit([p[0], p[1] / 4]))), Flat(rim.Normals), 1e-15);
    }

    [Fact]
    public void Nodes_on_a_curve_are_evenly_spaced()
    {
        Assert.All(Spacing.ToNearest(NodeSets.Boundary(Domain.Ellipse(1, 2), 50).Nodes), gap =>
            Near(9.688448 / 50, gap, 0.004)
        );
        Assert.All(
            Spacing.ToNearest(NodeSets.Boundary(Domain.LevelSet(p => Length(p) - 1, [-2, -2], [2, 2]), 20).Nodes),
            gap => Assert.InRange(gap, 0.25, 0.37)
        );
    }

    [Fact]
    public void A_selected_part_gets_all_the_nodes()
    {
        BoundaryNodes side = NodeSets.Boundary(Square, 10, p => p[0] == 1 && p[1] > 0);
        Assert.Equal(Nodes.FromRows([.. Enumerable.Repeat(new[] { 1.0, 0 }, 10)]), side.Normals);
        Assert.All(Spacing.ToNearest(side.Nodes), gap => Near(0.1, gap, 0.005));
    }

    [Fact]
    public void An_interval_has_its_ends_for_a_boundary()
    {
        Assert.Equal(
            BoundaryNodes.Of(Line(0, 3, 1, 2), Line(-1, 1, 1, -1)),
            NodeSets.Boundary(Domain.Interval(0, 3) - Domain.Interval(1, 2), 50)
        );
        Near(
            [-0.5, 0.5],
            NodeSets.Boundary(Domain.LevelSet(p => (p[0] * p[0]) - 0.25, [-1], [1]), 50).Nodes.Column(0),
            1e-15
        );
    }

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
        Refused(
            () => NodeSets.Boundary(Disk, 10, p => p[0] > 2),
            "The selected part of the boundary of disk of radius 1 is empty"
        );
        Refused(() => NodeSets.Boundary(Disk - Square, 10), "The boundary of", "empty");
        Refused(() => BoundaryNodes.Of(Point(1, 2), Point(0, 0)), "node 0 has length 0");
        Refused(() => BoundaryNodes.Of(Point(1, 2), Point(1)), "1-D", "2-D");
        Refused(() => BoundaryNodes.Of(Line(1, 2), Line(1)), "1 node", "2 nodes");
    }

    private static IEnumerable<double> Flat(Nodes nodes) => nodes.ToRows().SelectMany(row => row);
}
