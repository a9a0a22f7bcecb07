namespace Mvga.Properties.Sampling;

/// <summary>The parts under the node sets, and the graded nodes that PDEs use.</summary>
public class SamplingTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void The_tree_finds_what_trying_every_point_finds(int dimension)
    {
        double[][] points = NodeSets.Random(Cube(dimension), 300).ToRows();
        var tree = new KdTree(points);
        Assert.All(NodeSets.Random(Cube(dimension), 60, seed: 1).ToRows(), query =>
        {
            int[] ranked = [.. Enumerable.Range(0, 300).OrderBy(i => Spacing.Between(points[i], query))];
            double least = Spacing.Between(points[ranked[0]], query);
            Assert.Equal((ranked[0], -1), (tree.Nearest(query, 1.01 * least), tree.Nearest(query, 0.99 * least)));
            Assert.Equal(ranked.First(i => i % 7 == 0), tree.Nearest(query, accepts: i => i % 7 == 0));
        });
    }

    [Fact]
    public void The_order_of_the_tree_keeps_neighbours_together_along_the_widest_axis()
    {
        double[][] points = NodeSets.Random(Domain.Box([5, 0], [5.001, 1]), 200).ToRows();
        Assert.All(new KdTree(points).Order.Index(), place =>
            Assert.InRange(points.Count(other => other[1] < points[place.Item][1]) - place.Index, -6, 6)
        );
    }

    [Fact]
    public void Chances_follow_the_masses_and_none_passes_one()
    {
        Near([0.2, 0.6, 0.4, 0.8], Thinning.Chances([1, 3, 2, 4], 2), 1e-15);
        Near([1, 0.25, 1, 0.75], Thinning.Chances([100, 1, 10, 3], 3), 1e-15);
        Assert.Equal([1, 1], Thinning.Chances([1, 5], 2));
        Assert.All(Enumerable.Range(0, 20), seed =>
            Assert.Equal([3, 1], Thinning.Systematic([4, 3, 2, 1, 0], [0.2, 0.6, 0.4, 0.6, 0.2], seed))
        );
    }

    [Fact]
    public void Graded_nodes_on_an_interval_have_nearly_the_Chebyshev_density()
    {
        var graded = new GradedNodes(Domain.Interval(2, 6), degree: 40, seed: 0);
        double[] x = graded.Interior(400).Column(0);

        // The density 1/√distance to the nearer end puts √d of the nodes within a fraction d of the half-length.
        Assert.All(new[] { 0.01, 0.09, 0.49 }, d =>
            Near(Math.Sqrt(d), x.Count(node => 2 - Math.Abs(node - 4) < 2 * d) / 400.0, 0.015)
        );
        Assert.Equal([2, 6], graded.Boundary(50, 1, null).Select(piece => piece.Point[0]));
    }

    [Fact]
    public void Graded_nodes_crowd_toward_a_curved_edge_and_are_even_along_it()
    {
        var graded = new GradedNodes(Domain.Disk(3), degree: 30, seed: 0);

        // The integral of r/√(1 − r) over the outer tenth of the radius is 0.459 of the whole.
        Near(0.459, graded.Interior(600).Where(p => Length(p) > 2.7).Count / 600.0, 0.03);
        Assert.All(Spacing.ToNearest(Nodes.Of(2, graded.Boundary(60, 1, null).Select(piece => piece.Point))), gap =>
            Near(6 * Math.PI / 60, gap, 0.01)
        );
        Assert.Equal(
            (15, 25),
            (graded.Boundary(60, 1, p => p.Min() > 0).Length, graded.Boundary(60, 25, p => p.Min() > 0).Length)
        );
        Assert.Empty(graded.Boundary(60, 1, _ => false));
        Assert.Equal(4 * 31 * 3, graded.BoundaryCount());
    }

    [Fact]
    public void Graded_nodes_crowd_toward_corners()
    {
        var graded = new GradedNodes(Domain.Box([-4, -1], [4, 1]), degree: 30, seed: 0);
        double[] along =
        [
            .. graded
                .Boundary(400, 1, null)
                .Select(piece => Math.Min(Math.Abs(piece.Point[0]) / 4, Math.Abs(piece.Point[1]))),
        ];
        Assert.All(new[] { 0.04, 0.25 }, d => Near(Math.Sqrt(d), along.Count(t => 1 - t < d) / 400.0, 0.04));
        Assert.InRange(graded.Interior(1000).Where(p => Math.Abs(p[0]) > 3.6 && Math.Abs(p[1]) > 0.9).Count, 60, 130);

        // The density integrates to 4 along each of the four sides.
        Near(1, graded.BoundaryCount() / (4.0 * 31 * 4), 0.1);
    }

    [Fact]
    public void Graded_nodes_in_three_dimensions_crowd_toward_edges_only_where_there_are_any()
    {
        double[] middles =
        [
            .. new GradedNodes(Cube(3), degree: 8, seed: 0)
                .Boundary(300, 1, null)
                .Select(piece => piece.Point.Select(Math.Abs).Order().ElementAt(1)),
        ];

        // Of a face, the strip within 0.1 of an edge has 19% of the area, and 46% of the density 1/√distance.
        Near(0.46, middles.Count(t => t > 0.9) / 300.0, 0.12);
        Assert.Equal(2 * 45 * 4, new GradedNodes(Domain.Ball(1), degree: 8, seed: 0).BoundaryCount());
    }

    [Fact]
    public void Nodes_throughout_a_domain_reach_its_boundary_from_inside()
    {
        double[] radii = new GradedNodes(Disk, degree: 5, seed: 0).Throughout(100).Sample(Length);
        Assert.Equal((136, 36), (radii.Length, radii.Count(radius => radius > 1 - 1e-8)));
        Assert.True(radii.Max() < 1);
    }
}
