namespace Mvga.Properties.Sampling;

public class NodeSetTests
{
    private static Domain Holed => Domain.Ellipse(1, 2) - Domain.Disk(0.5);

    [Fact]
    public void The_same_seed_gives_the_same_nodes_and_another_gives_others()
    {
        Func<int, Nodes>[] sets =
        [
            seed => NodeSets.Interior(Holed, 20, seed),
            seed => NodeSets.Boundary(Holed, 20, seed: seed).Nodes,
            seed => NodeSets.Halton(Holed, 20, seed),
            seed => NodeSets.Random(Holed, 20, seed),
            seed => NodeSets.Sphere(20, seed),
        ];
        Assert.All(sets, set =>
        {
            Assert.Equal(20, set(1).Count);
            ComparedByContent(() => set(1), () => set(2));
        });
    }

    [Fact]
    public void The_generator_gives_the_published_first_outputs_of_SplitMix64()
    {
        Assert.Equal([0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4], new[] { Mixing.Mix(0), Mixing.Mix(0x9E3779B97F4A7C15) });
        Near(0xE220A8397B1DCDAF / Math.Pow(2, 64), Mixing.Unit(0), 2e-16);
        Assert.Equal(Mixing.Mix(7, 0.0), Mixing.Mix(7, -0.0));
        Assert.Equal(Mixing.Mix(0x3FF0000000000007), Mixing.Mix(7, 1.0));
    }

    [Fact]
    public void Interior_nodes_are_well_spaced_and_leave_no_gap()
    {
        Nodes nodes = NodeSets.Interior(Holed, 150);
        double spacing = Math.Sqrt(1.75 * Math.PI / 150);
        Assert.Equal(150, nodes.Where(p => Holed.Contains(p)).Count);
        Assert.All(Spacing.ToNearest(nodes), gap => Assert.InRange(gap / spacing, 0.5, 1.3));
        double[][] points = nodes.ToRows();
        AtMost(
            spacing,
            NodeSets.Halton(Holed, 500, seed: 3).Sample(p => points.Min(node => Spacing.Between(p, node))).Max()
        );
        Assert.Equal(0, NodeSets.Interior(Holed, 0).Count);
    }

    [Fact]
    public void Interior_nodes_are_as_even_far_from_the_origin()
    {
        Nodes nodes = NodeSets.Interior(Domain.Box([100, -51], [102, -49]), 100);
        Assert.All(Spacing.ToNearest(nodes), gap => Assert.InRange(gap / 0.2, 0.5, 1.3));
        Near([101, -50], [nodes.Column(0).Average(), nodes.Column(1).Average()], 0.05);
    }

    [Fact]
    public void Halton_points_are_the_radical_inverses_in_prime_bases()
    {
        Nodes nodes = NodeSets.Halton(Domain.Box([0, 0, 0], [8, 9, 25]), 5);
        Near(
            [4, 2, 6, 1, 5, 3, 6, 1, 4, 7, 5, 10, 15, 20, 1],
            [.. nodes.Column(0), .. nodes.Column(1), .. nodes.Column(2)],
            1e-14
        );
    }

    [Fact]
    public void Random_and_shifted_Halton_points_have_the_moments_of_a_uniform_density()
    {
        foreach (
            Nodes nodes in new[] { NodeSets.Random(Square, 4000, seed: 5), NodeSets.Halton(Square, 4000, seed: 5) }
        )
        {
            Near(
                [0, 0, 1.0 / 3, 1.0 / 3, 0],
                new Func<double[], double>[]
                {
                    p => p[0],
                    p => p[1],
                    p => p[0] * p[0],
                    p => p[1] * p[1],
                    p => p[0] * p[1],
                }.Select(f => nodes.Sample(f).Average()),
                0.03
            );
            Assert.Equal(8000, nodes.Column(0).Union(nodes.Column(1)).Count());
        }
    }

    [Fact]
    public void Grids_run_from_edge_to_edge_with_axis_0_fastest()
    {
        Assert.Equal(
            Nodes.FromColumns([1, 2, 3, 1, 2, 3], [5, 5, 5, 7, 7, 7]),
            NodeSets.Grid(Domain.Box([1, 5], [3, 7]), 3, 2)
        );
        Assert.Equal(
            Nodes.FromRows([
                [0, -1],
                [-1, 0],
                [0, 0],
                [1, 0],
                [0, 1],
            ]),
            NodeSets.Grid(Disk, 3)
        );
        Assert.Equal(Line(2), NodeSets.Grid(Domain.Interval(1, 3), 1));
        Near(
            Enumerable.Range(0, 7).Select(i => 5 - (2 * Math.Cos(Math.PI * i / 6))),
            NodeSets.Chebyshev(Domain.Interval(3, 7), 7).Column(0),
            1e-15
        );
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(6)]
    public void Padua_points_lie_on_their_Lissajous_curve(int degree)
    {
        Nodes nodes = NodeSets.Padua(Square, degree);
        Assert.Equal((degree + 1) * (degree + 2) / 2, nodes.ToRows().DistinctBy(p => (p[0], p[1])).Count());
        AtMost(
            1e-13,
            nodes
                .Sample(p => Math.Abs(Math.Cos(degree * Math.Acos(p[0])) + Math.Cos((degree + 1) * Math.Acos(p[1]))))
                .Max()
        );
    }

    [Fact]
    public void Points_on_the_sphere_are_well_spaced()
    {
        Nodes nodes = NodeSets.Sphere(200);
        Near(Enumerable.Repeat(1.0, 200), nodes.Sample(Length), 4e-16);
        Near(0, nodes.Column(2).Sum(), 1e-13);
        Assert.All(Spacing.ToNearest(nodes), gap => Assert.InRange(gap / Math.Sqrt(4 * Math.PI / 200), 0.85, 1));
    }

    [Fact]
    public void Bad_counts_and_empty_domains_are_refused()
    {
        Refused(() => NodeSets.Random(Disk, -1), "-1 points");
        Refused(() => NodeSets.Interior(Disk, -1), "-1 points");
        Refused(() => NodeSets.Interior(Disk - Square, 10), "empty");
        Refused(() => NodeSets.Sphere(int.MaxValue), "100,000,000");
        Refused(
            () => NodeSets.Random(Cube(250), 100_000_000),
            "The node set has 25,000,000,000 entries",
            "fewer nodes"
        );
        Refused(() => NodeSets.Grid(Cube(12), 1000), "about 1e36");
        Refused(() => NodeSets.Grid(Disk, 1, 2, 3), "3 counts for 2 axes");
        Refused(() => NodeSets.Grid(Disk, 2, 0), "is 0");
        Refused(() => NodeSets.Padua(Disk, 3), "rectangle");
        Refused(() => NodeSets.Padua(Cube(3), 3), "rectangle");
        Refused(() => NodeSets.Padua(Square, -1), "degree is -1");
    }
}
