using System.Text;
using Mvga.Persistence;
using ScottPlot;

namespace Mvga.Plots;

/// <summary>A picture that is ready to be saved: <c>Figure.Field(fit, domain).Save("u.png")</c>.</summary>
/// <remarks>Immutable; each With method returns a changed copy. The numbers are computed when the figure is made, and drawn when it is saved.</remarks>
public sealed class Figure
{
    private readonly Drawing _drawing;

    private Figure(Drawing drawing) => _drawing = drawing;

    /// <summary>The nodes of each condition in a colour and shape of their own. In more than two dimensions, their first two coordinates.</summary>
    public static Figure Nodes(Problem problem) => new(Marks.Nodes(problem));

    /// <summary>A fit in one variable over the range of a problem's nodes, with the values that the problem gives.</summary>
    public static Figure Curve(Approximant fit, Problem data) => new(Marks.Curve(NotNull(fit), data));

    /// <summary>A fit in two variables in colour, on its domain.</summary>
    public static Figure Field(Approximant fit, Domain domain) => Field(NotNull(fit).Evaluate, domain);

    /// <summary>A fit in two variables in colour, where the data supports it, with the nodes as dots.</summary>
    public static Figure Field(Approximant fit, Problem data) => new(Maps.Supported(NotNull(fit), data));

    /// <summary>Any quantity on a plane domain in colour, such as a derivative of a fit.</summary>
    /// <param name="values">Gives one number for each of many points at once.</param>
    /// <param name="domain">The rest of the plane is left blank.</param>
    public static Figure Field(Func<Nodes, double[]> values, Domain domain) =>
        new(Maps.Field(NotNull(values), domain, isLogarithmic: false));

    /// <summary>The absolute difference between a fit and the true function on a plane domain, on a logarithmic colour scale.</summary>
    public static Figure Error(Approximant fit, Func<double[], double> exact, Domain domain)
    {
        _ = (NotNull(fit), NotNull(exact));
        return Error(
            points => [.. fit.Evaluate(points).Zip(points.Sample(exact), (value, truth) => value - truth)],
            domain
        );
    }

    /// <summary>The size of any error or residual on a plane domain, on a logarithmic colour scale.</summary>
    public static Figure Error(Func<Nodes, double[]> errors, Domain domain) =>
        new(Maps.Field(NotNull(errors), domain, isLogarithmic: true));

    /// <summary>The gradient of a fit in two variables, as arrows over its length in colour.</summary>
    public static Figure Vectors(Approximant fit, Domain domain)
    {
        _ = NotNull(fit);
        return Vectors(
                points =>
                    Mvga.Nodes.FromColumns(
                        fit.Evaluate(Operator.Partial(0), points),
                        fit.Evaluate(Operator.Partial(1), points)
                    ),
                domain
            )
            .WithColorLabel("|∇u|");
    }

    /// <summary>Any vector field on a plane domain, as arrows over its length in colour.</summary>
    /// <param name="vectors">Gives one vector for each of many points at once.</param>
    /// <param name="domain">The rest of the plane is left blank.</param>
    public static Figure Vectors(Func<Nodes, Nodes> vectors, Domain domain) =>
        new(Maps.Vectors(NotNull(vectors), domain));

    /// <summary>A fit in three variables in colour, on the plane through a domain where one axis has a given coordinate.</summary>
    public static Figure Slice(Approximant fit, Domain domain, int axis, double at) =>
        new(Maps.Slice(NotNull(fit), domain, axis, at));

    /// <summary>A fit in three variables on the unit sphere, in colour by longitude and latitude.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="vectors">Gives a vector for each of many points of the sphere; its tangential part is drawn as arrows.</param>
    public static Figure Sphere(Approximant fit, Func<Nodes, Nodes>? vectors = null) =>
        new(Maps.Sphere(NotNull(fit), vectors));

    /// <summary>Errors against degrees, on a logarithmic scale, where geometric convergence is a straight line. Errors that are 0 or infinite are left out.</summary>
    public static Figure Convergence(IEnumerable<int> degrees, IEnumerable<double> errors) =>
        new(Marks.Convergence([.. NotNull(degrees)], [.. NotNull(errors)]));

    /// <summary>The same figure with a title above it.</summary>
    public Figure WithTitle(string title) => new(_drawing with { Title = NotNull(title) });

    /// <summary>The same figure with other labels on its axes.</summary>
    public Figure WithAxisLabels(string horizontal, string vertical) =>
        new(_drawing with { Horizontal = NotNull(horizontal), Vertical = NotNull(vertical) });

    /// <summary>The same figure with another label on its colour bar, if it has one.</summary>
    public Figure WithColorLabel(string label) => new(_drawing with { ColorLabel = NotNull(label) });

    /// <summary>Writes a PNG or an SVG file, as the path's extension says. A failed write leaves any old file whole.</summary>
    /// <param name="path">Ends in .png or .svg.</param>
    /// <param name="width">In pixels; by default one that suits the figure.</param>
    /// <param name="height">In pixels; likewise.</param>
    public void Save(string path, int? width = null, int? height = null)
    {
        (int across, int up) = (width ?? _drawing.Size.Width, height ?? _drawing.Size.Height);
        string extension = Path.GetExtension(NotNull(path)).ToUpperInvariant();
        Check.That(extension is ".PNG" or ".SVG", $"The path '{path}' must end in .png or .svg.");
        Check.That(
            Math.Min(across, up) >= 200 && Math.Max(across, up) <= 10_000,
            $"The size is {across} by {up}; each side must be from 200 to 10,000 pixels."
        );
        using Plot plot = _drawing.ToPlot();
        byte[] bytes =
            extension == ".PNG"
                ? plot.GetImageBytes(across, up, ImageFormat.Png)
                : Encoding.UTF8.GetBytes(plot.GetSvgXml(across, up));
        AtomicFile.Write(path, stream => stream.Write(bytes));
    }

    /// <summary>The title, or else the labels of the axes.</summary>
    public override string ToString() =>
        $"figure of {(_drawing.Title.Length > 0 ? _drawing.Title : $"{_drawing.Vertical} against {_drawing.Horizontal}")}";

    private static T NotNull<T>(
        T value,
        [System.Runtime.CompilerServices.CallerArgumentExpression(nameof(value))] string name = ""
    )
        where T : class => value ?? throw new ArgumentNullException(name);
}
