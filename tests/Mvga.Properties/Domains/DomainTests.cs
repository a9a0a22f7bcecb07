namespace Mvga.Properties.Domains;

public class DomainTests
{
    private static readonly double[][] Ell =
    [
        [0, 0],
        [2, 0],
        [2, 1],
        [1, 1],
        [1, 2],
        [0, 2],
    ];

    private static Dictionary<string, (Domain Domain, Func<double[], bool> Contains)> Shapes =>
        new()
        {
            ["[-1, 2]"] = (Domain.Interval(-1, 2), p => p[0] > -1 && p[0] < 2),
            ["[0, 2] × [-1, 1]"] = (Domain.Box([0, -1], [2, 1]), p => Math.Abs(p[0] - 1) < 1 && Math.Abs(p[1]) < 1),
            ["ellipse of radii 1 and 2"] = (Domain.Ellipse(1, 2), p => Length([p[0], p[1] / 2]) < 1),
            ["ball of radius 2 moved by (1, 0, 0.5)"] = (Domain.Ball(2).Moved(1, 0, 0.5), p =>
                Length([p[0] - 1, p[1], p[2] - 0.5]) < 2
            ),
            ["polygon of 6 vertices"] = (Polygon(Ell), InEll),
            ["polygon of 6 vertices scaled by (-1)"] = (Polygon([.. Ell.Reverse(), Ell[^1]]).Scaled(-1), p =>
                InEll([-p[0], -p[1]])
            ),
            ["polygon of 6 vertices rotated by 1.5708 scaled by (0.5, 1)"] = (
                Polygon(Ell).Rotated(Math.PI / 2).Scaled(0.5, 1),
                p => InEll([p[1], -2 * p[0]])
            ),
            ["polygon of 3 vertices moved by (-1, -2)"] = (
                Polygon([
                        [1, 1],
                        [3, 2],
                        [2, 4],
                    ])
                    .Moved(-1, -2),
                p => p[1] > (p[0] / 2) - 1 && p[1] < (3 * p[0]) - 1 && p[1] < 4 - (2 * p[0])
            ),
            ["[0, 1] × [0, 2] × [0, 1] rotated by 1.5708"] = (
                Domain.Box([0, 0, 0], [1, 2, 1]).Rotated(Math.PI / 2, 1, 2),
                p => p[0] is > 0 and < 1 && p[1] is > -1 and < 0 && p[2] is > 0 and < 2
            ),
            ["level set in [-2, 2] × [0, 2]"] = (Domain.LevelSet(p => p[0] - p[1], [-2, 0], [2, 2]), p =>
                p[0] < p[1] && p[0] > -2 && p[1] is > 0 and < 2
            ),
            ["(disk of radius 1 + [0, 2] × [0, 2])"] = (Disk + Domain.Box([0, 0], [2, 2]), p =>
                Length(p) < 1 || (p.Min() > 0 && p.Max() < 2)
            ),
            ["(disk of radius 1 - [0, 2] × [0, 2])"] = (Disk - Domain.Box([0, 0], [2, 2]), p =>
                Length(p) < 1 && p.Min() < 0
            ),
            ["(disk of radius 1 * [0, 2] × [0, 2])"] = (Disk * Domain.Box([0, 0], [2, 2]), p =>
                Length(p) < 1 && p.Min() > 0
            ),
        };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_domain_holds_the_points_that_its_formula_does(string name)
    {
        (Domain domain, Func<double[], bool> contains) = Shapes[name];
        var random = new Random(1);
        double[][] points =
        [
            .. Enumerable
                .Range(0, 600)
                .Select(_ =>
                    Enumerable.Range(0, domain.Dimension).Select(_ => (6 * random.NextDouble()) - 3).ToArray()
                ),
        ];
        Assert.Equal(name, domain.ToString());
        Assert.Equal(points.Select(contains), points.Select(point => domain.Contains(point)));
        Assert.All(points.Where(contains), point =>
            Assert.All(point.Index(), x => Assert.InRange(x.Item, domain.Low[x.Index], domain.High[x.Index]))
        );
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Normals_point_from_inside_to_outside(string name)
    {
        (Domain domain, Func<double[], bool> contains) = Shapes[name];
        SurfacePoint[] rim = Rim.Of(domain.Shape, 40, seed: 1);
        Assert.InRange(rim.Length, domain.Dimension == 1 ? 2 : 10, 100);
        Assert.All(rim, piece =>
        {
            bool IsInsideAt(double step) => contains([.. piece.Point.Zip(piece.Normal, (x, n) => x + (step * n))]);
            Near(1, Length(piece.Normal), 1e-14);
            Assert.True(IsInsideAt(-1e-11) && !IsInsideAt(1e-11));
        });
    }

    [Fact]
    public void Boxes_around_domains_are_tight()
    {
        static double[] Corners(Domain domain) => [.. domain.Low, .. domain.High];
        Assert.Equal([2, 2, 4, 6], Corners(Domain.Ellipse(1, 2).Moved(3, 4)));
        Assert.Equal([-1, -1, 2, 2], Corners(Disk + Polygon(Ell)));
        Assert.Equal([-1, -1, 1, 1], Corners(Disk - Polygon(Ell)));
        Assert.Equal([0, 0, 1, 1], Corners(Disk * Polygon(Ell)));
        Near([-Math.Sqrt(2), -Math.Sqrt(2), Math.Sqrt(2), Math.Sqrt(2)], Corners(Square.Rotated(Math.PI / 4)), 1e-15);
    }

    [Fact]
    public void A_thin_slanted_part_of_a_large_box_is_still_filled()
    {
        Domain sliver = Domain.Box([-1, -1e-6], [1, 1e-6]).Rotated(0.7);
        Assert.Equal(50, NodeSets.Halton(Square * sliver, 50).Count);
        Assert.Equal(50, NodeSets.Halton(sliver - Domain.Disk(0.5), 50).Count);
    }

    [Fact]
    public void Exact_boundary_points_are_inside()
    {
        Assert.True(Square.Contains(-1, 1) && Disk.Contains(0, 1) && Domain.LevelSet(p => p[0], [-1], [1]).Contains(0));
        Assert.All(Ell.Append([1.5, 1]).Append([1, 1.5]).Append([0.5, 1]), point =>
            Assert.True(Polygon(Ell).Contains(point))
        );
        Assert.All(new double[][] { [-1, 1], [3, 1], [-1, 2], [1, 3], [2, 1.5], [-1, 0] }, point =>
            Assert.False(Polygon(Ell).Contains(point))
        );
    }

    [Fact]
    public void Domains_compare_by_how_they_were_built()
    {
        Assert.Equal("no domain", default(Domain).ToString());
        ComparedByContent(
            () => Domain.Disk(1),
            () => Domain.Disk(2),
            () => Domain.Ball(1),
            () => Domain.Disk(1).Moved(1, 0),
            () => Domain.Disk(1).Moved(2, 0),
            () => Cube(2),
            () => Domain.Box([-1, -1], [1, 2]),
            () => Polygon(Ell),
            () => Polygon(Ell[..^1]),
            () => Disk + Square,
            () => Disk * Square,
            () => Disk + Disk,
            () => Domain.LevelSet(Smooth, [0, 0], [1, 1]),
            () => Domain.LevelSet(Length, [0, 0], [1, 1])
        );
    }

    [Theory]
    [InlineData("vertex 0 meets the edge from vertex 2", 0, 0, 1, 1, 1, 0, 0, 1)]
    [InlineData("vertex 0 meets the edge from vertex 2", 0, 0, 4, 0, 4, 4, 2, 0, 0, 4)]
    [InlineData("vertex 0 meets the edge from vertex 2", 2, 0, 0, 4, 0, 0, 4, 0, 4, 4)]
    [InlineData("vertex 0 meets the edge from vertex 3", 4, 4, 2, 0, 0, 4, 0, 0, 4, 0)]
    [InlineData("vertex 0 meets the edge from vertex 1", 0, 0, 4, 0, 2, 0, 2, 2)]
    [InlineData("vertex 0 meets the edge from vertex 1", 2, 0, 4, 0, 0, 0, 2, 2)]
    [InlineData("2 distinct vertices", 0, 0, 1, 1, 1, 1)]
    [InlineData("one line", 0, 0, 1, 1, 3, 3)]
    public void A_polygon_that_is_not_simple_is_refused(string message, params int[] coordinates) =>
        Refused(
            () => Polygon([.. coordinates.Chunk(2).Select(vertex => new double[] { vertex[0], vertex[1] })]),
            message
        );

    [Fact]
    public void Bad_domains_are_refused()
    {
        Refused(() => Domain.Interval(1, 1), "empty", "from 1 to 1");
        Refused(() => Domain.Box([0, 0], [1]), "has 2", "has 1");
        Refused(() => Domain.Box([], []), "dimension is 0");
        Refused(() => Domain.Box([double.NaN], [1]), "low corner");
        Refused(() => Domain.Box([0], [double.NaN]), "high corner");
        Refused(() => Domain.Ellipse(1, -2), "radius is -2");
        Refused(() => Domain.Polygon(Line(1, 2, 3)), "dimension 1");
        Refused(() => Disk + Domain.Ball(1), "dimension 2 and 3");
        Refused(() => Square * Square.Moved(2, 0), "empty");
        Refused(() => Domain.LevelSet(p => Math.Sqrt(p[0]), [-1], [1]).Contains(-0.5), "NaN at (-0.5)");
    }

    [Fact]
    public void Bad_moves_and_points_are_refused()
    {
        Refused(() => Disk.Moved(1), "1 offsets for 2 axes");
        Refused(() => Disk.Scaled(1, 2, 3), "3 factors for 2 axes");
        Refused(() => Disk.Scaled(1, 0), "index 1 is 0");
        Refused(() => Disk.Rotated(1, 2), "Axis 2");
        Refused(() => Domain.Interval(0, 1).Rotated(1), "Axis 1");
        Refused(() => Disk.Rotated(1, 1, 1), "both are 1");
        Refused(() => Disk.Rotated(double.NaN), "angle is NaN");
        Refused(() => Disk.Contains(1), "dimension 1", "dimension 2");
        Refused(() => Disk.Contains(1, double.NaN), "coordinate at index 1");
    }

    private static Domain Polygon(double[][] vertices) => Domain.Polygon(Nodes.FromRows(vertices));

    private static bool InEll(double[] p) => p.Min() > 0 && p.Max() < 2 && p.Min() < 1;
}
