using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace Mvga.Plots;

/// <summary>What a figure shows, and its labels.</summary>
/// <param name="Horizontal">The label of the horizontal axis.</param>
/// <param name="Vertical">The label of the vertical axis.</param>
/// <param name="Draw">Adds the contents to a plot, given the label for any colour bar.</param>
internal sealed record Drawing(string Horizontal, string Vertical, Action<Plot, string> Draw)
{
    public string Title { get; init; } = "";

    public string ColorLabel { get; init; } = "u";

    public (int Width, int Height) Size { get; init; } = (720, 560);

    /// <summary>Ticks for an axis that holds logarithms to base 10.</summary>
    public static NumericAutomatic PowersOfTen() =>
        new() { IntegerTicksOnly = true, LabelFormatter = power => FormattableString.Invariant($"1e{power:0}") };

    /// <summary>Ticks that read the same in every locale, and stay distinct however small or large the numbers are.</summary>
    public static NumericAutomatic Numbers() =>
        new() { LabelFormatter = number => (number + 0.0).ToString("G10", CultureInfo.InvariantCulture) };

    public static string AxisName(int axis) => $"{"xyz"[axis]}";

    public Plot ToPlot()
    {
        var plot = new Plot();
        plot.Axes.Bottom.TickGenerator = Numbers();
        plot.Axes.Left.TickGenerator = Numbers();
        Draw(plot, ColorLabel);
        plot.Title(Title);
        plot.XLabel(Horizontal);
        plot.YLabel(Vertical);
        return plot;
    }
}
