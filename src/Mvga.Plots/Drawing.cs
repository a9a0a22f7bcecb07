using Mvga.Stages.Evaluate;
using ScottPlot;

namespace Mvga.Plots;

/// <summary>One panel of a figure: what it shows, and its labels.</summary>
/// <param name="Horizontal">The label of the horizontal axis.</param>
/// <param name="Vertical">The label of the vertical axis.</param>
/// <param name="Draw">Adds the contents to a plot.</param>
internal sealed record Drawing(string Horizontal, string Vertical, Action<Plot> Draw)
{
    public string Title { get; init; } = "";

    /// <summary>The label of the colour bar, or null if there is no bar.</summary>
    public string? ColorLabel { get; init; }

    /// <summary>Why the reader should doubt what is shown; empty if there is no reason.</summary>
    public string Caution { get; init; } = "";

    public (int Width, int Height) Size { get; init; } = (720, 560);

    /// <summary>Those on which the contents have their <see cref="Places"/>.</summary>
    public (Scale Across, Scale Up) Scales { get; init; }

    public bool HasDatesAcross { get; init; }

    public bool HasDatesUp { get; init; }

    /// <summary>The same panel, saying which warnings its fit has. A picture travels without its report.</summary>
    public Drawing WarningOf(Approximant fit) => WarningOf(fit.Report.Warnings);

    public Drawing WarningOf(IEnumerable<FitWarning> warnings)
    {
        string kinds = string.Join(", ", warnings.Select(warning => warning.Kind).Distinct());
        return kinds.Length == 0 ? this : this with { Caution = $"Warning: {kinds}. See the report." };
    }

    /// <summary>The same panel, with more drawn over it.</summary>
    public Drawing Under(Action<Plot> overlay) => this with { Draw = Draw + overlay };

    /// <summary>The contents and the ticks. <see cref="Page"/> writes the labels around them.</summary>
    public Plot ToPlot()
    {
        var plot = new Plot();
        plot.RenderManager.ClearCanvasBeforeEachRender = false;
        plot.Font.Set(Lettering.UsualFamily);
        plot.Axes.Bottom.TickGenerator = TicksOn(Scales.Across, HasDatesAcross);
        plot.Axes.Left.TickGenerator = TicksOn(Scales.Up, HasDatesUp);
        Draw(plot);
        return plot;
    }

    private static Ticks TicksOn(Scale scale, bool areDates) =>
        areDates ? new DateTicks { Scale = scale } : new NumberTicks { Scale = scale };
}
