using ScottPlot;

namespace Mvga.Plots;

/// <summary>Which colour stands for which value.</summary>
internal sealed class ColorScale(Extent extent) : IHasColorAxis
{
    /// <summary>Errors cross zero along curves, and more decades than this would spend the colours on those.</summary>
    private const int MostDecades = 5;

    public IColormap Colormap { get; set; } = new ScottPlot.Colormaps.Viridis();

    /// <summary>Whether the values are logarithms to base 10.</summary>
    public bool IsLogarithmic { get; private init; }

    public static ColorScale Linear(double[,] values) => new(Extent.Of(values.Cast<double>()));

    /// <summary>Whole decades, down from the largest of the logarithms.</summary>
    public static ColorScale Logarithmic(double[,] logarithms)
    {
        double[] shown = [.. logarithms.Cast<double>().Where(double.IsFinite).DefaultIfEmpty()];
        double high = Math.Ceiling(shown.Max());
        double low = Math.Floor(Math.Max(shown.Min(), shown.Max() - MostDecades));
        return new ColorScale(new Extent(Math.Min(low, high - 1), high)) { IsLogarithmic = true };
    }

    public ScottPlot.Range GetRange() => new(extent.Low, extent.High);

    public Color ColorOf(double value) => Colormap.GetColor((extent.Clamp(value) - extent.Low) / extent.Length);
}
