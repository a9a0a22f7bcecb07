using System.Xml.Linq;
using Mvga.Plots;
using Mvga.Properties.Questions;
using SkiaSharp;

namespace Mvga.Properties.Pictures;

public sealed class FigureTests : IDisposable
{
    private static readonly Problem Plane = ValuesOf(Smooth, NodeSets.Halton(Disk, 100));
    private static readonly Problem ThreeLevels = ValuesOf(Smooth, NodeSets.Grid(Square, 11, 3));
    private static readonly Problem Slopes = Problem.Of(
        Condition.Sample(Operator.Partial(0), NodeSets.Halton(Square, 20), p => p[1]),
        Condition.Sample(Operator.Partial(1), NodeSets.Halton(Square, 20), p => p[0])
    );
    private static readonly Approximant Flat = Pipeline.Fit(Plane, 5),
        Solid = Pipeline.Fit(ValuesOf(Smooth, NodeSets.Halton(Domain.Ball(1), 200)), 4);

    private static readonly Dictionary<string, Func<Figure>> Figures = new()
    {
        ["nodes"] = () => Figure.Nodes(Plane),
        ["curve"] = () =>
            Figure.Curve(Pipeline.Fit(ValuesOf(Length, Line(-1, 0, 1, 2)), 2), ValuesOf(Length, Line(-1, 0, 1, 2))),
        ["pieces"] = () => Figure.Curve(PieceTests.Pieces(p => Math.Abs(p[0]), 1, -1, 0, 1), Cube(1)),
        ["effect"] = () => Figure.Effect(Flat, Plane, axis: 1),
        ["field"] = () => Figure.Field(Flat, Disk),
        ["constant field"] = () => Figure.Field(points => points.Sample(_ => 1), Disk),
        ["supported field"] = () => Figure.Field(Flat, Plane),
        ["error"] = () => Figure.Error(Flat, Smooth, Disk),
        ["vectors"] = () => Figure.Vectors(Flat, Disk),
        ["slice"] = () => Figure.Slice(Solid, Domain.Ball(1), 2, 0.5),
        ["sphere"] = () => Figure.Sphere(Solid, points => points.Map(p => [-p[1], p[0], 0])),
        ["residuals"] = () => Figure.Residuals(Flat, Plane),
        ["residuals against an input"] = () => Figure.Residuals(Flat, Plane, axis: 1),
        ["predicted against measured"] = () => Figure.PredictedAgainstMeasured(Flat, Plane),
        ["sensitivities"] = () => Figure.Sensitivities(Flat.Sensitivity(Square.Scaled(0.5, 0.5))),
        ["sheet"] = () => Figure.Sheet([Figure.Nodes(Plane), Figure.Field(Flat, Disk)]),
        ["rank-deficient field"] = () => Figure.Field(Pipeline.Fit(ThreeLevels, 4), ThreeLevels),
        ["field of slopes alone"] = () => Figure.Field(Pipeline.Fit(Slopes, 2), Slopes),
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
        using SKBitmap picture = Drawn(Figure.Field(points => points.Column(1), Disk - Domain.Disk(0.4)), width: 600);

        // The colour bar stands right of pixel 480.
        (int X, int Y)[] ring =
        [
            .. from x in Enumerable.Range(0, 480)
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
    public void The_picture_of_a_doubtful_fit_says_so_and_that_of_a_sound_one_does_not()
    {
        Approximant doubtful = Pipeline.Fit(ThreeLevels, 4);
        Figure[] figures =
        [
            Figure.Field(doubtful, Square),
            Figure.Residuals(doubtful, ThreeLevels),
            Figure.Sheet([Figure.Nodes(Plane), Figure.Error(doubtful, Smooth, Square)]),
        ];
        Assert.All(figures, figure => Assert.Single(TextsOf(figure), text => text.Contains("RankDeficient")));
        Assert.DoesNotContain(TextsOf(Figure.Residuals(Flat, Plane)), text => text.Contains("Warning"));
    }

    [Fact]
    public void The_names_of_a_fit_label_its_figures()
    {
        Approximant named = Flat.WithNames(["east", "north"], "height");
        Assert.Superset(
            new HashSet<string> { "east", "north", "height" },
            TextsOf(Figure.Field(named, Plane)).ToHashSet()
        );
        Assert.Contains("north", TextsOf(Figure.Sensitivities(named.Sensitivity(Square))));
    }

    [Fact]
    public void Inputs_of_unlike_units_fill_the_frame()
    {
        Problem data = ValuesOf(p => p[0] * p[1], NodeSets.Halton(Domain.Box([0, 5], [1, 11]), 200));
        using SKBitmap picture = Drawn(Figure.Field(Pipeline.Fit(data, 2), data));
        Assert.InRange(picture.Pixels.Count(IsColoured), 0.45 * 500 * 400, 500 * 400);
    }

    [Fact]
    public void Very_many_nodes_leave_the_field_in_view()
    {
        Problem data = ValuesOf(p => p[0], NodeSets.Halton(Square, 40_000));
        using SKBitmap picture = Drawn(Figure.Field(Pipeline.Fit(data, 1), data));
        Assert.InRange(picture.Pixels.Count(IsColoured), 0.4 * 500 * 400, 500 * 400);
    }

    [Theory]
    [InlineData(1.7e12, 5000, false, "1700000002000")]
    [InlineData(0, 1e-9, false, "4e-10")]
    [InlineData(0, 3e20, false, "2e20")]
    [InlineData(45352, 400, true, "2025-01")]
    [InlineData(45352, 0.1, true, "01:00")]
    public void Ticks_tell_their_places_apart(double start, double length, bool areDates, string label)
    {
        Problem data = ValuesOf(p => (p[0] - start) / length, Line(start, start + (length / 2), start + length));
        Assert.Contains(label, TextsOf(Figure.Curve(Pipeline.Fit(data, 1), data).WithDates(areDates, false)));
    }

    [Theory]
    [InlineData(1e-9, 1e3, "1e-6")]
    [InlineData(-2000, -0.5, "-100")]
    [InlineData(1, 30, "5")]
    [InlineData(300, 400, "340")]
    public void A_logarithmic_scale_is_drawn_as_one(double low, double high, string label)
    {
        Domain range = Domain.Interval(low, high);
        Approximant fit = ScaleTests.OnLogs(
            p => Math.Log(Math.Abs(p[0])),
            range,
            1,
            AxisScale.Linear,
            AxisScale.Logarithmic
        );
        Assert.Contains(label, TextsOf(Figure.Curve(fit, range)));

        // The logarithm is then a straight line through the middle of its own box.
        using SKBitmap picture = Drawn(Figure.Curve(fit, range));
        int[] ink = [.. picture.Pixels.Index().Where(pixel => IsColoured(pixel.Item)).Select(pixel => pixel.Index)];
        Near((ink.Min() + ink.Max()) / 2.0 / 500, ink.Average() / 500, 3);
    }

    [Fact]
    public void Residuals_are_left_out_only_for_the_rows_that_were_fitted()
    {
        Approximant bounded = Pipeline.Fit(Plane.And(Condition.Values(Point(0, 0), [-9]).AsLowerBound()), 5);
        Assert.Contains(TextsOf(Figure.Residuals(bounded, Plane)), text => text.Contains("left out"));
        Assert.DoesNotContain(TextsOf(Figure.Residuals(Flat, ThreeLevels)), text => text.Contains("left out"));
    }

    [Fact]
    public void Colours_span_the_data_even_where_the_fit_does_not()
    {
        Problem data = ValuesOf(p => 70 * p[0] * p[1], NodeSets.Grid(Square, 5));
        Assert.Superset(
            new HashSet<string> { "-60", "60" },
            TextsOf(Figure.Field(Pipeline.Fit(data, 1), data)).ToHashSet()
        );
    }

    [Fact]
    public void A_title_in_Arabic_is_drawn_in_its_own_letters()
    {
        // In a font that lacked them, any two words of one length would be the same row of boxes.
        using SKBitmap first = Drawn(Figure.Nodes(Plane).WithTitle("درجة"));
        using SKBitmap second = Drawn(Figure.Nodes(Plane).WithTitle("سرعة"));
        Assert.NotEqual(first.Bytes, second.Bytes);
    }

    [Fact]
    public void Markup_and_control_characters_stay_text_in_SVG() =>
        Assert.Contains("<b> &amp; ]]>", TextsOf(Figure.Nodes(Plane).WithTitle("<b>\u0001&amp; ]]>")));

    [Fact]
    public void Figures_that_cannot_be_drawn_are_refused()
    {
        Refused(() => Figure.Field(Solid, Domain.Ball(1)), "3");
        Refused(() => Figure.Curve(Flat, Plane), "2");
        Refused(() => Figure.Slice(Solid, Domain.Ball(1), 3, 0), "3");
        Refused(() => Figure.Residuals(Flat, Plane, axis: 2), "Axis 2");
        Refused(() => Figure.Sheet([]), "0 figures");
        Refused(() => Figure.Convergence([1, 2], [1]), "2", "1");
        Assert.Contains(
            ".png or .svg",
            Assert.Throws<ArgumentException>(() => Figure.Nodes(Plane).Save(_folder.PathOf("figure.jpg"))).Message
        );
    }

    private static bool IsColoured(SKColor pixel) =>
        Math.Max(Math.Abs(pixel.Red - pixel.Green), Math.Abs(pixel.Green - pixel.Blue)) > 20;

    private string[] TextsOf(Figure figure)
    {
        figure.Save(_folder.PathOf("figure.svg"));
        IEnumerable<XElement> elements = XDocument.Load(_folder.PathOf("figure.svg")).Descendants();
        return [.. elements.Where(element => element.Name.LocalName == "text").Select(text => text.Value.Trim())];
    }

    private SKBitmap Drawn(Figure figure, int width = 500)
    {
        figure.Save(_folder.PathOf("figure.png"), width, 400);
        return SKBitmap.Decode(_folder.PathOf("figure.png"));
    }
}
