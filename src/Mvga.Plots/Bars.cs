using ScottPlot;

namespace Mvga.Plots;

/// <summary>The figure of Sobol's indices.</summary>
internal static class Bars
{
    private const int PixelsPerInput = 34;
    private const int LongestName = 28;

    /// <summary>The bar of an input's own share lies over that of its total share, which is never shorter.</summary>
    public static Drawing Of(Sensitivity shares)
    {
        int[] upwards =
        [
            .. Enumerable.Range(0, shares.Total.Length).OrderByDescending(axis => shares.Total[axis]).Reverse(),
        ];
        double[] places = [.. Enumerable.Range(0, upwards.Length).Select(place => (double)place)];
        string[] names = Array.ConvertAll(upwards, axis => Shortened(shares.InputNames[axis]));

        void Add(Plot plot, IReadOnlyList<double> indices, Color color, string legend)
        {
            List<Bar> bars =
            [
                .. upwards.Select(
                    (axis, place) =>
                        new Bar
                        {
                            Position = place,
                            Value = indices[axis],
                            FillColor = color,
                            LineWidth = 0,
                            Size = 0.7,
                        }
                ),
            ];
            ScottPlot.Plottables.BarPlot series = plot.Add.Bars(bars);
            series.Horizontal = true;
            series.LegendText = legend;
        }

        void Draw(Plot plot)
        {
            Add(plot, shares.Total, Ink.Orange, "with other inputs");
            Add(plot, shares.FirstOrder, Ink.Blue, "alone");
            plot.Axes.Left.SetTicks(places, names);
            plot.Axes.Left.TickLabelStyle.FontName = Lettering.FamilyFor(string.Concat(names));
            plot.Axes.SetLimits(0, 1.02, -0.6, places.Length - 0.4);
            plot.ShowLegend(Alignment.LowerRight);
            plot.Legend.ShadowColor = Colors.Transparent;
        }

        return new Drawing("share of the variance", "", Draw)
        {
            Size = (720, Math.Max(360, 100 + (PixelsPerInput * names.Length))),
        };
    }

    private static string Shortened(string name) =>
        Lettering.Printable(name.Length <= LongestName ? name : $"{name[..LongestName]}…");
}
