using ScottPlot;

namespace Mvga.Plots;

/// <summary>A rectangle cut into small cells, each of which gets the colour of a value at its centre.</summary>
internal sealed record Raster(double Left, double Right, double Bottom, double Top)
{
    private const int Cells = 360;

    /// <summary>Past this ratio of sides the axes are taken to have different units, and equal aspect would leave only a sliver.</summary>
    private const double MostOblong = 12;

    public static Raster Around(Domain domain, int across = 0, int up = 1) =>
        new(domain.Low[across], domain.High[across], domain.Low[up], domain.High[up]);

    public static Raster Around(IEnumerable<double> across, IEnumerable<double> up)
    {
        (double Low, double High) Range(IEnumerable<double> values) =>
            values.Min() < values.Max() ? (values.Min(), values.Max()) : (values.Min() - 1, values.Max() + 1);
        return new Raster(Range(across).Low, Range(across).High, Range(up).Low, Range(up).High);
    }

    /// <summary>The centres of a grid of cells, row after row from the top.</summary>
    public double[][] Centers(int columns = Cells, int rows = Cells) =>
        [
            .. from row in Enumerable.Range(0, rows)
            from column in Enumerable.Range(0, columns)
            select new[]
            {
                Left + ((Right - Left) * (column + 0.5) / columns),
                Top - ((Top - Bottom) * (row + 0.5) / rows),
            },
        ];

    /// <summary>The value in each cell whose centre stands for a point, and NaN, which stays blank, in the others.</summary>
    public double[,] Sample(Func<double[], double[]?> pointOf, Func<Nodes, double[]> values)
    {
        (int Cell, double[] Point)[] shown =
        [
            .. Centers().Select((center, cell) => (cell, pointOf(center)!)).Where(entry => entry.Item2 is not null),
        ];
        Check.That(shown.Length > 0, $"There is nothing to draw: no point of the picture lies in the domain.");
        double[] found = values(Nodes.FromRows(Array.ConvertAll(shown, entry => entry.Point)));
        Check.That(found.Length == shown.Length, $"The function gave {found.Length} values for {shown.Length} points.");
        double[] cells = [.. Enumerable.Repeat(double.NaN, Cells * Cells)];
        for (int i = 0; i < shown.Length; i++)
        {
            cells[shown[i].Cell] = double.IsFinite(found[i]) ? found[i] : double.NaN;
        }

        double[,] grid = new double[Cells, Cells];
        Buffer.BlockCopy(cells, 0, grid, 0, cells.Length * sizeof(double));
        return grid;
    }

    public void Paint(Plot plot, double[,] values, string label, bool isLogarithmic = false)
    {
        ScottPlot.Plottables.Heatmap map = plot.Add.Heatmap(values);
        (map.Colormap, map.Rectangle) = (
            new ScottPlot.Colormaps.Viridis(),
            new CoordinateRect(Left, Right, Bottom, Top)
        );
        double[] shown = [.. values.Cast<double>().Where(double.IsFinite).DefaultIfEmpty()];
        (double low, double high) = isLogarithmic
            ? (Math.Floor(Math.Max(shown.Min(), shown.Max() - 5)), Math.Ceiling(shown.Max()))
            : (shown.Min(), shown.Max());
        double spare = high - low > 1e-9 * Math.Abs(high) ? 0 : Math.Max(Math.Abs(high) / 10, high == 0 ? 1 : 0);
        map.ManualRange = new ScottPlot.Range(low - spare, high + spare);
        ScottPlot.Panels.ColorBar bar = plot.Add.ColorBar(map);
        (bar.Label, bar.Axis.TickGenerator) = (label, isLogarithmic ? Drawing.PowersOfTen() : Drawing.Numbers());
        plot.HideGrid();
        Frame(plot);
    }

    /// <summary>Shows the rectangle with a small margin, at equal aspect.</summary>
    public void Frame(Plot plot)
    {
        double width = Right - Left,
            height = Top - Bottom;
        plot.Axes.SetLimits(
            Left - (0.03 * width),
            Right + (0.03 * width),
            Bottom - (0.03 * height),
            Top + (0.03 * height)
        );
        if (Math.Max(width / height, height / width) <= MostOblong)
        {
            plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
        }
    }
}
