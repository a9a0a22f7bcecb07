using Mvga.Stages.Evaluate;
using ScottPlot;

namespace Mvga.Plots;

/// <summary>A rectangle cut into small cells, each of which gets the colour of a value at its centre.</summary>
/// <param name="Across">The range of the horizontal axis.</param>
/// <param name="Up">The range of the vertical axis.</param>
/// <param name="MostOblong">
/// Up to this ratio of its sides the rectangle keeps its shape; past it, it fills the frame.
/// </param>
internal sealed record Raster(Extent Across, Extent Up, double MostOblong)
{
    /// <summary>A domain has a shape, unless equal scales would leave only a sliver of it.</summary>
    public const double OblongShape = 12;

    /// <summary>
    /// The columns of a table may have any units, so they get equal scales only where that costs little room.
    /// </summary>
    public const double OblongData = 1.25;

    private const int Cells = 360;
    private const double Margin = 0.03;

    /// <summary>Those on which the rectangle has its <see cref="Places"/>.</summary>
    public (Scale Across, Scale Up) Scales { get; private init; }

    /// <summary>On the scales of a fit, if there is one.</summary>
    public static Raster Around(Domain domain, Approximant? fit = null, int across = 0, int up = 1) =>
        Around(axis => [domain.Low[axis], domain.High[axis]], OblongShape, fit, across, up);

    /// <summary>
    /// Around the first two coordinates of the nodes. Second derivatives are the mark of a PDE, whose nodes have a
    /// shape.
    /// </summary>
    public static Raster Around(Problem problem, Approximant? fit = null) =>
        Around(
            axis => problem.Conditions.SelectMany(condition => condition.Nodes.Columns[axis]),
            problem.InnerProduct.Order >= 2 ? OblongShape : OblongData,
            fit,
            across: 0,
            up: 1
        );

    /// <summary>The centres of a grid of cells in the user's units, row after row from the top.</summary>
    public double[][] Centers(int columns = Cells, int rows = Cells)
    {
        double[][] centers = new double[rows * columns][];
        for (int cell = 0; cell < centers.Length; cell++)
        {
            (int row, int column) = Math.DivRem(cell, columns);
            centers[cell] =
            [
                Scales.Across.NumberAt(Across.At((column + 0.5) / columns)),
                Scales.Up.NumberAt(Up.At(1 - ((row + 0.5) / rows))),
            ];
        }

        return centers;
    }

    /// <summary>
    /// The value in each cell whose centre stands for a point, and NaN, which stays blank, in the others.
    /// </summary>
    public double[,] Sample(Func<double[], double[]?> pointOf, Func<Nodes, double[]> values)
    {
        List<int> cells = [];
        List<double[]> points = [];
        foreach ((int cell, double[] center) in Centers().Index())
        {
            if (pointOf(center) is { } point)
            {
                cells.Add(cell);
                points.Add(point);
            }
        }

        Require.That(points.Count > 0, $"There is nothing to draw: no point of the picture lies in the domain.");
        double[] found = values(Nodes.FromRows([.. points]));
        Require.That(
            found.Length == points.Count,
            $"The function gave {found.Length} values for {points.Count} points."
        );

        double[] all = [.. Enumerable.Repeat(double.NaN, Cells * Cells)];
        foreach ((int cell, double value) in cells.Zip(found))
        {
            all[cell] = double.IsFinite(value) ? value : double.NaN;
        }

        double[,] grid = new double[Cells, Cells];
        Buffer.BlockCopy(all, 0, grid, 0, all.Length * sizeof(double));
        return grid;
    }

    /// <summary>A panel of the cells, with the bar that explains their colours.</summary>
    public Drawing Painted(double[,] places, ColorScale scale) =>
        new("x", "y", plot => Paint(plot, places, scale)) { Scales = Scales, ColorLabel = "u" };

    /// <summary>Shows the rectangle with a small margin.</summary>
    public void Frame(Plot plot)
    {
        Extent across = Across.Widened(Margin);
        Extent up = Up.Widened(Margin);
        plot.Axes.SetLimits(across.Low, across.High, up.Low, up.High);
        if (
            Scales.Across.IsLog == Scales.Up.IsLog
            && Math.Max(Across.Length / Up.Length, Up.Length / Across.Length) <= MostOblong
        )
        {
            plot.Axes.Rules.Add(new ScottPlot.AxisRules.SquareZoomOut(plot.Axes.Bottom, plot.Axes.Left));
        }
    }

    private static Raster Around(
        Func<int, IEnumerable<double>> coordinates,
        double mostOblong,
        Approximant? fit,
        int across,
        int up
    )
    {
        Scale ScaleOf(int axis) => fit?.Scales.Inputs[axis] ?? Scale.Linear;
        Extent ExtentOf(int axis) => Extent.Of(ScaleOf(axis).PlacesOf(coordinates(axis)));
        return new Raster(ExtentOf(across), ExtentOf(up), mostOblong) { Scales = (ScaleOf(across), ScaleOf(up)) };
    }

    private void Paint(Plot plot, double[,] values, ColorScale scale)
    {
        // ScottPlot cannot draw a heat map without a single number.
        if (values.Cast<double>().Any(double.IsFinite))
        {
            ScottPlot.Plottables.Heatmap map = plot.Add.Heatmap(values);
            map.Colormap = scale.Colormap;
            map.ManualRange = scale.GetRange();
            map.Rectangle = new CoordinateRect(Across.Low, Across.High, Up.Low, Up.High);
        }

        IAxis bar = plot.Add.ColorBar(scale).Axis;
        bar.TickGenerator = new NumberTicks { Scale = scale.Scale };
        bar.TickLabelStyle.FontName = Lettering.UsualFamily;
        plot.HideGrid();
        Frame(plot);
    }
}
