using System.Xml.Linq;
using Mvga.Plots;
using SkiaSharp;

namespace Mvga.Properties.Pdes;

public sealed class FigureTests : IDisposable
{
    private static readonly Problem Plane = ValuesOf(Smooth, NodeSets.Halton(Disk, 100));
    private static readonly Approximant Flat = Pipeline.Fit(Plane, 5),
        Solid = Pipeline.Fit(ValuesOf(Smooth, NodeSets.Halton(Domain.Ball(1), 200)), 4);

    private static readonly Dictionary<string, Func<Figure>> Figures = new()
    {
        ["nodes"] = () => Figure.Nodes(Plane),
        ["curve"] = () =>
            Figure.Curve(Pipeline.Fit(ValuesOf(Length, Line(-1, 0, 1, 2)), 2), ValuesOf(Length, Line(-1, 0, 1, 2))),
        ["field"] = () => Figure.Field(Flat, Disk),
        ["constant field"] = () => Figure.Field(points => points.Sample(_ => 1), Disk),
        ["supported field"] = () => Figure.Field(Flat, Plane),
        ["error"] = () => Figure.Error(Flat, Smooth, Disk),
        ["vectors"] = () => Figure.Vectors(Flat, Disk),
        ["slice"] = () => Figure.Slice(Solid, Domain.Ball(1), 2, 0.5),
        ["sphere"] = () => Figure.Sphere(Solid, points => points.Map(p => [-p[1], p[0], 0])),
        ["convergence"] = () => Figure.Convergence([1, 2, 3, 4], [1, 1e-3, 1e-6, 0]),
    };

    private readonly TemporaryFolder _folder = new();

    public static TheoryData<string> Names => [.. Figures.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(Names))]
    public void Every_figure_is_drawn_in_colour_as_PNG_and_with_its_labels_as_SVG(string name)
    {
        Figure figure = Figures[name]().WithTitle("A & B").WithAxisLabels("east", "north");
        using SKBitmap picture = Drawn(figure);
        Assert.Equal((500, 400), (picture.Width, picture.Height));
        Assert.InRange(picture.Pixels.Count(IsColoured), 100, 500 * 400);
        figure.Save(_folder.PathOf("figure.svg"));
        string text = XDocument.Load(_folder.PathOf("figure.svg")).Root!.Value;
        Assert.All(new[] { "A & B", "east", "north" }, label => Assert.Contains(label, text));
    }

    [Fact]
    public void A_field_is_masked_to_its_domain_at_equal_aspect_and_the_right_way_up()
    {
        using SKBitmap picture = Drawn(Figure.Field(points => points.Column(1), Disk - Domain.Disk(0.4)));
        (int X, int Y)[] ring =
        [
            .. from x in Enumerable.Range(0, 400)
            from y in Enumerable.Range(0, 400)
            where IsColoured(picture.GetPixel(x, y))
            select (x, y),
        ];
        (int top, int bottom) = (ring.Min(pixel => pixel.Y), ring.Max(pixel => pixel.Y));
        int middle = ring.Min(pixel => pixel.X) + ((bottom - top) / 2);
        Near(1, ring.Length / (0.84 * Math.PI * Math.Pow((bottom - top) / 2.0, 2)), 0.04);
        Assert.False(IsColoured(picture.GetPixel(middle, (top + bottom) / 2)));
        Assert.True(picture.GetPixel(middle, top + 5).Green > picture.GetPixel(middle, bottom - 5).Green + 150);
    }

    [Fact]
    public void Figures_that_cannot_be_drawn_are_refused()
    {
        Refused(() => Figure.Field(Solid, Domain.Ball(1)), "3");
        Refused(() => Figure.Curve(Flat, Plane), "2");
        Refused(() => Figure.Slice(Solid, Domain.Ball(1), 3, 0), "3");
        Refused(() => Figure.Convergence([1, 2], [1]), "2", "1");
        Assert.Contains(
            ".png or .svg",
            Assert.Throws<ArgumentException>(() => Figure.Nodes(Plane).Save(_folder.PathOf("figure.jpg"))).Message
        );
    }

    private static bool IsColoured(SKColor pixel) =>
        Math.Max(Math.Abs(pixel.Red - pixel.Green), Math.Abs(pixel.Green - pixel.Blue)) > 20;

    private SKBitmap Drawn(Figure figure)
    {
        figure.Save(_folder.PathOf("figure.png"), 500, 400);
        return SKBitmap.Decode(_folder.PathOf("figure.png"));
    }
}
