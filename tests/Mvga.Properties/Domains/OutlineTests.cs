using Mvga.Outlines;

namespace Mvga.Properties.Domains;

public class OutlineTests
{
    private static readonly double Lens = (2 * Math.PI / 3) - (Math.Sqrt(3) / 2);

    private static Dictionary<string, (Domain Domain, double Area, int Arcs, int Holes)> Shapes =>
        new()
        {
            ["annulus"] = (Domain.Disk(1000) - Domain.Disk(0.1), Math.PI * (1e6 - 0.01), 2, 1),
            ["mirrored ellipse"] = (Domain.Ellipse(1, 2).Rotated(0.4).Scaled(-1, 1), 2 * Math.PI, 1, 0),
            ["shared edge"] = (Square + Square.Moved(2, 0), 8, 4, 0),
            ["overlapping edges"] = (Square.Rotated(0.3) + Square.Moved(1, 0).Rotated(0.3), 6, 4, 0),
            ["notch"] = (Square - Domain.Box([0, 0], [1, 1]), 3, 6, 0),
            ["lens"] = (Disk * Disk.Moved(1, 0), Lens, 2, 0),
            ["crescent"] = ((Disk - Disk.Moved(-1, 0)).Moved(1e4, 0), Math.PI - Lens, 2, 0),
            ["stadium"] = (Square + Disk.Moved(1, 0) + Disk.Moved(-1, 0), 4 + Math.PI, 4, 0),
            ["four cusped corners"] = (Square - Disk, 4 - Math.PI, 12, 0),
            ["the same disk twice"] = (Disk + Disk.Rotated(1), Math.PI, 1, 0),
            ["crossed ellipses"] = (Domain.Ellipse(2, 1) * Domain.Ellipse(1, 2), 8 * Math.Atan(0.5), 4, 0),
            ["squares that touch"] = (Square + Square.Moved(2, 2), 8, 8, 0),
            ["nothing"] = (Disk - Square, 0, 0, 0),
        };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void An_outline_has_the_area_the_arcs_and_the_holes_of_its_shape(string name)
    {
        (Domain domain, double area, int arcs, int holes) = Shapes[name];
        Outline outline = domain.Shape.Outline!;
        Near(area, outline.Loops.Sum(loop => loop.Area), 1e-11 * area);
        Assert.Equal((arcs, holes), (outline.Arcs.Length, outline.Loops.Count(loop => loop.IsHole)));
    }

    [Fact]
    public void The_areas_of_a_union_and_an_intersection_add_up_to_those_of_the_parts()
    {
        static double Area(Domain domain) => domain.Shape.Outline!.Loops.Sum(loop => loop.Area);
        var random = new Random(3);
        Domain Draw() =>
            (random.Next(2) == 0 ? Disk : Square)
                .Scaled(1 + random.Next(3), 1 + random.Next(2))
                .Rotated(random.Next(2) * random.NextDouble())
                .Moved(random.Next(2), random.Next(2) / 2.0);
        for (int trial = 0; trial < 50; trial++)
        {
            Domain left = Draw() + Draw();
            Domain right = Draw();
            Near(Area(left) + Area(right), Area(left + right) + Area(left * right), 1e-10);
            Near(Area(left), Area(left - right) + Area(left * right), 1e-10);
        }
    }

    [Fact]
    public void A_cut_shrinks_the_box_in_any_dimension()
    {
        Domain square = Domain.Box([0, 0], [100, 1]) - Domain.Box([1, -1], [200, 2]);
        Domain cube = Domain.Box([0, 0, 0], [100, 1, 1]) - Domain.Box([1, -1, -1], [200, 2, 2]);
        Near([1, 1], square.High, 1e-13);
        Near([1, 1, 1], cube.High, 1e-13);
        Near([2, 2, 2], cube.Moved(1, 1, 1).High, 1e-13);
        Near([3], (Domain.Interval(0, 9) - Domain.Interval(3, 9)).High, 1e-13);
    }

    [Fact]
    public void A_polygon_may_be_closed_up_to_rounding()
    {
        double[][] vertices =
        [
            .. Enumerable.Range(0, 14).Select(i => new[] { Math.Cos(Math.Tau * i / 13), Math.Sin(Math.Tau * i / 13) }),
        ];
        Loop loop = Assert.Single(Domain.Polygon(Nodes.FromRows(vertices)).Shape.Outline!.Loops);
        Assert.Equal(13, loop.Arcs.Length);
        Near(11 * Math.PI / 13, loop.AngleAt(0), 1e-14);
    }
}
