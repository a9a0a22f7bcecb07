using Mvga.Stages.Evaluate;
using ScottPlot;

namespace Mvga.Plots;

/// <summary>Which colour stands for which place on a scale.</summary>
internal sealed class ColorScale(Extent extent, Scale scale) : IHasColorAxis
{
    /// <summary>Errors cross zero along curves, and more decades than this would spend the colours on those.</summary>
    private const int MostDecades = 5;

    public IColormap Colormap { get; set; } = new ScottPlot.Colormaps.Viridis();

    public Scale Scale => scale;

    public static ColorScale Spanning(double[,] places, Scale scale) => new(Extent.Of(places.Cast<double>()), scale);

    /// <summary>Whole decades, down from the largest of the logarithms.</summary>
    public static ColorScale Logarithmic(double[,] logarithms)
    {
        double[] shown = [.. logarithms.Cast<double>().Where(double.IsFinite).DefaultIfEmpty()];
        double high = Math.Ceiling(shown.Max());
        double low = Math.Floor(Math.Max(shown.Min(), shown.Max() - MostDecades));
        return new ColorScale(new Extent(Math.Min(low, high - 1), high), Places.Logarithmic);
    }

    public ScottPlot.Range GetRange() => new(extent.Low, extent.High);

    public Color ColorOf(double place) => Colormap.GetColor((extent.Clamp(place) - extent.Low) / extent.Length);
}
