using System.Runtime.CompilerServices;
using Mvga.Persistence;

namespace Mvga.Plots;

/// <summary>A picture that is ready to be saved: <c>Figure.Field(fit, domain).Save("u.png")</c>.</summary>
/// <remarks>
/// Immutable; each With method returns a changed copy. The numbers are computed when the figure is made, and drawn when
/// it is saved. The figure of a fit that has warnings names them at its foot. What a fit takes on a
/// logarithmic scale is drawn on one.
/// </remarks>
public sealed class Figure
{
    private const int LeastSide = 200;
    private const int GreatestSide = 10_000;

    private readonly Page _page;

    private Figure(Page page) => _page = page;

    private Figure(Drawing drawing) => _page = new Page([drawing], Columns: 1);

    /// <summary>The bytes of the picture, with no file.</summary>
    internal byte[] ToPng(int width, int height) => _page.ToPng(width, height);

    /// <summary>
    /// The nodes of each condition in a colour and shape of their own. In more than two dimensions, their first two
    /// coordinates.
    /// </summary>
    public static Figure Nodes(Problem problem) => new(Scatters.Nodes(problem));

    /// <summary>
    /// A fit in one variable over the range of a problem's nodes, with its 95% band if it has one, and the values that
    /// the problem gives.
    /// </summary>
    public static Figure Curve(Approximant fit, Problem data)
    {
        Require.SameDimension(data.Dimension, 1);
        return Effect(fit, data, axis: 0);
    }

    /// <summary>A fit in one variable on an interval, such as the solution of an equation.</summary>
    public static Figure Curve(Approximant fit, Domain interval) =>
        new(Curves.OnInterval(NotNull(fit), interval).WarningOf(fit));

    /// <summary>
    /// The effect of one input: the fit along it with its 95% band, while the other inputs are at their medians. Each
    /// row is drawn as far from that curve as it is from the fit.
    /// </summary>
    public static Figure Effect(Approximant fit, Problem data, int axis) =>
        new(Curves.Along(NotNull(fit), data, axis).WarningOf(fit));

    /// <summary>A fit in two variables in colour, on its domain.</summary>
    public static Figure Field(Approximant fit, Domain domain) => new(Fields.OnDomain(NotNull(fit), domain));

    /// <summary>
    /// A fit in two variables in colour, where the data supports it. The colours span the measured values. Few nodes
    /// are drawn in the colour of their data, and many as dots.
    /// </summary>
    public static Figure Field(Approximant fit, Problem data) => new(Fields.OverData(NotNull(fit), data));

    /// <summary>Any quantity on a plane domain in colour, such as a derivative of a fit.</summary>
    /// <param name="values">Gives one number for each of many points at once.</param>
    /// <param name="domain">The rest of the plane is left blank.</param>
    public static Figure Field(Func<Nodes, double[]> values, Domain domain) =>
        new(Fields.OnDomain(NotNull(values), domain));

    /// <summary>
    /// The absolute difference between a fit and the true function on a plane domain, on a logarithmic colour scale.
    /// </summary>
    public static Figure Error(Approximant fit, Func<double[], double> exact, Domain domain)
    {
        ArgumentNullException.ThrowIfNull(fit);
        ArgumentNullException.ThrowIfNull(exact);
        double[] Errors(Nodes points) =>
            [.. fit.Evaluate(points).Zip(points.Sample(exact), (value, truth) => value - truth)];
        return new Figure(Fields.OfErrors(Errors, domain).OnPlaneOf(fit));
    }

    /// <summary>The size of any error or residual on a plane domain, on a logarithmic colour scale.</summary>
    public static Figure Error(Func<Nodes, double[]> errors, Domain domain) =>
        new(Fields.OfErrors(NotNull(errors), domain));

    /// <summary>The gradient of a fit in two variables, as arrows over its length in colour.</summary>
    public static Figure Vectors(Approximant fit, Domain domain)
    {
        ArgumentNullException.ThrowIfNull(fit);
        Nodes Gradients(Nodes points) =>
            Mvga.Nodes.FromColumns(
                fit.Evaluate(Operator.Partial(0), points),
                fit.Evaluate(Operator.Partial(1), points)
            );
        Drawing arrows = Arrows.OnDomain(Gradients, domain).OnPlaneOf(fit);
        return new Figure(arrows with { ColorLabel = $"|∇{Names.OfValue(fit)}|" });
    }

    /// <summary>Any vector field on a plane domain, as arrows over its length in colour.</summary>
    /// <param name="vectors">Gives one vector for each of many points at once.</param>
    /// <param name="domain">The rest of the plane is left blank.</param>
    public static Figure Vectors(Func<Nodes, Nodes> vectors, Domain domain) =>
        new(Arrows.OnDomain(NotNull(vectors), domain));

    /// <summary>
    /// A fit in three variables in colour, on the plane through a domain where one axis has a given coordinate.
    /// </summary>
    public static Figure Slice(Approximant fit, Domain domain, int axis, double at) =>
        new(Fields.Slice(NotNull(fit), domain, axis, at));

    /// <summary>A fit in three variables on the unit sphere, in colour by longitude and latitude.</summary>
    /// <param name="fit">The fit.</param>
    /// <param name="vectors">
    /// Gives a vector for each of many points of the sphere; its tangential part is drawn as arrows.
    /// </param>
    public static Figure Sphere(Approximant fit, Func<Nodes, Nodes>? vectors = null) =>
        new(Arrows.OnSphere(NotNull(fit), vectors));

    /// <summary>Measured less predicted values, in any dimension. A good fit leaves no pattern in them.</summary>
    /// <remarks>
    /// For the fit's own problem they are <see cref="RowResiduals.LeftOut"/>, where that is known. On a logarithmic
    /// scale they are relative.
    /// </remarks>
    /// <param name="fit">The fit.</param>
    /// <param name="data">
    /// Its values are shown, or its first condition if it has none. Of very many rows, a sample and the worst.
    /// </param>
    /// <param name="axis">
    /// The input to draw them against; by default they are drawn against the predicted value.
    /// </param>
    public static Figure Residuals(Approximant fit, Problem data, int? axis = null) =>
        new(Scatters.Residuals(NotNull(fit), data, axis).WarningOf(fit));

    /// <summary>
    /// The fit's values at the nodes against the data, in any dimension. A good fit keeps to the diagonal.
    /// </summary>
    public static Figure PredictedAgainstMeasured(Approximant fit, Problem data) =>
        new(Scatters.PredictedAgainstMeasured(NotNull(fit), data).WarningOf(fit));

    /// <summary>
    /// Errors against degrees, on a logarithmic scale, where geometric convergence is a straight line. Errors that are
    /// 0 or infinite are left out.
    /// </summary>
    public static Figure Convergence(IEnumerable<int> degrees, IEnumerable<double> errors) =>
        new(Curves.Convergence([.. NotNull(degrees)], [.. NotNull(errors)]));

    /// <summary>
    /// Each input's share of the variance, alone and in all, as bars from the input that matters most down.
    /// </summary>
    public static Figure Sensitivities(Sensitivity shares) => new(Bars.Of(NotNull(shares)).WarningOf(shares.Warnings));

    /// <summary>Several figures as one, in rows from the top left. Each keeps its own title and labels.</summary>
    /// <param name="figures">At least one.</param>
    /// <param name="columns">
    /// How many stand side by side; by default up to three, and more for a sheet of over nine.
    /// </param>
    public static Figure Sheet(IEnumerable<Figure> figures, int? columns = null)
    {
        Drawing[] panels = [.. NotNull(figures).SelectMany(figure => NotNull(figure)._page.Panels)];
        Require.That(panels.Length > 0, $"There are 0 figures; a sheet needs at least 1.");
        Require.That(columns is null or > 0, $"The number of columns is {columns}; it must be at least 1.");
        int suitable = panels.Length <= 3 ? panels.Length : (int)Math.Ceiling(Math.Sqrt(panels.Length));
        return new Figure(new Page(panels, Math.Min(columns ?? suitable, panels.Length)));
    }

    /// <summary>The same figure with a title above it.</summary>
    public Figure WithTitle(string title)
    {
        ArgumentNullException.ThrowIfNull(title);
        return _page.Panels.Length == 1
            ? WithEachPanel(panel => panel with { Title = title })
            : new Figure(_page with { Title = title });
    }

    /// <summary>The same figure with other labels on its axes.</summary>
    public Figure WithAxisLabels(string horizontal, string vertical)
    {
        ArgumentNullException.ThrowIfNull(horizontal);
        ArgumentNullException.ThrowIfNull(vertical);
        return WithEachPanel(panel => panel with { Horizontal = horizontal, Vertical = vertical });
    }

    /// <summary>The same figure with another label on its colour bar, if it has one.</summary>
    public Figure WithColorLabel(string label)
    {
        ArgumentNullException.ThrowIfNull(label);
        return WithEachPanel(panel => panel.ColorLabel is null ? panel : panel with { ColorLabel = label });
    }

    /// <summary>
    /// The same figure with dates on the axes that count days from 30 December 1899, as tables are read.
    /// </summary>
    public Figure WithDates(bool horizontal, bool vertical) =>
        WithEachPanel(panel => panel with { HasDatesAcross = horizontal, HasDatesUp = vertical });

    /// <summary>
    /// Writes a PNG or an SVG file, as the path's extension says. A failed write leaves any old file whole.
    /// </summary>
    /// <param name="path">Ends in .png or .svg.</param>
    /// <param name="width">In pixels; by default one that suits the figure.</param>
    /// <param name="height">In pixels; likewise.</param>
    public void Save(string path, int? width = null, int? height = null)
    {
        int across = width ?? Math.Min(_page.Size.Width, GreatestSide);
        int up = height ?? Math.Min(_page.Size.Height, GreatestSide);
        string extension = Path.GetExtension(NotNull(path)).ToUpperInvariant();
        Require.That(extension is ".PNG" or ".SVG", $"The path '{path}' must end in .png or .svg.");
        Require.That(
            Math.Min(across, up) >= LeastSide && Math.Max(across, up) <= GreatestSide,
            $"The size is {across} by {up}; each side must be from {LeastSide} to {GreatestSide:N0} pixels."
        );
        byte[] bytes = extension == ".PNG" ? _page.ToPng(across, up) : _page.ToSvg(across, up);
        AtomicFile.Write(path, stream => stream.Write(bytes));
    }

    /// <summary>The title, or else the labels of the axes.</summary>
    public override string ToString()
    {
        static string Subject(Drawing panel) =>
            panel.Title.Length > 0 ? panel.Title : $"{panel.Vertical} against {panel.Horizontal}";

        string subjects = string.Join("; ", _page.Panels.Select(Subject));
        return $"figure of {(_page.Title.Length > 0 ? _page.Title : subjects)}";
    }

    private Figure WithEachPanel(Converter<Drawing, Drawing> change) =>
        new(_page with { Panels = Array.ConvertAll(_page.Panels, change) });

    private static T NotNull<T>(T value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class => value ?? throw new ArgumentNullException(name);
}
