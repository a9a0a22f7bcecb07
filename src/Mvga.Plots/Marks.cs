using ScottPlot;

namespace Mvga.Plots;

/// <summary>The figures made of points and lines.</summary>
internal static class Marks
{
    private const int MostPoints = 5000;

    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart.</summary>
    private static readonly Color[] Palette = Array.ConvertAll(
        ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"],
        Color.FromHex
    );

    private static readonly MarkerShape[] Shapes =
    [
        MarkerShape.FilledCircle,
        MarkerShape.OpenSquare,
        MarkerShape.Eks,
        MarkerShape.OpenDiamond,
        MarkerShape.OpenTriangleUp,
    ];

    /// <summary>As many as can be told apart in a picture, evenly through the list.</summary>
    public static T[] Few<T>(T[] items) =>
        items.Length <= MostPoints
            ? items
            :
            [
                .. Enumerable
                    .Range(0, MostPoints)
                    .Select(i => items[(int)(i * (items.Length - 1L) / (MostPoints - 1))]),
            ];

    public static Drawing Nodes(Problem problem)
    {
        bool isLine = problem.Dimension == 1;
        Coordinates[][] sets =
        [
            .. problem.Conditions.Select(
                (condition, index) =>
                    Array.ConvertAll(Few(condition.Nodes.ToRows()), node => new Coordinates(
                        node[0],
                        isLine ? index : node[1]
                    ))
            ),
        ];
        return new Drawing("x", isLine ? "condition" : "y", (plot, _) =>
        {
            foreach ((int index, Coordinates[] set) in sets.Index().Where(entry => entry.Item.Length > 0))
            {
                float size = (set.Length > 1500 ? 3 : 5) + (index == 0 ? 0 : 2);
                plot.Add.Markers(set, Shapes[index % Shapes.Length], size, Palette[index % Palette.Length]).LegendText =
                    problem.Conditions[index].Name;
            }

            plot.ShowLegend(Edge.Right);
            if (!isLine)
            {
                Raster
                    .Around(
                        sets.SelectMany(set => set).Select(node => node.X),
                        sets.SelectMany(set => set).Select(node => node.Y)
                    )
                    .Frame(plot);
            }
        });
    }

    public static Drawing Curve(Approximant fit, Problem data)
    {
        Check.Dimension(data.Dimension, 1, "problem");
        double[] all = [.. data.Conditions.SelectMany(condition => condition.Nodes.Column(0))];
        var range = Raster.Around(all, all);
        double[] x = [.. Enumerable.Range(0, 1201).Select(i => range.Left + ((range.Right - range.Left) * i / 1200))],
            y = fit.Evaluate(Mvga.Nodes.FromColumns(x));
        Coordinates[] given = Few([
            .. data
                .Conditions.Where(condition => condition.Operator == Operator.Value)
                .SelectMany(condition =>
                    condition.Nodes.Column(0).Zip(condition.Data, (node, value) => new Coordinates(node, value))
                ),
        ]);
        return new Drawing("x", "u", (plot, _) =>
        {
            if (given.Length > 0)
            {
                plot.Add.Markers(given, MarkerShape.OpenCircle, 6, Palette[1]).LegendText = "data";
            }

            ScottPlot.Plottables.Scatter line = plot.Add.ScatterLine(x, y, Palette[0]);
            (line.LineWidth, line.LegendText) = (2, FormattableString.Invariant($"degree {fit.Space.Degree}"));
            plot.ShowLegend(Edge.Right);
        });
    }

    public static Drawing Convergence(int[] degrees, double[] errors)
    {
        Check.That(degrees.Length == errors.Length, $"There are {degrees.Length} degrees for {errors.Length} errors.");
        Coordinates[] points =
        [
            .. degrees
                .Zip(errors, (degree, error) => new Coordinates(degree, Math.Log10(error)))
                .Where(point => double.IsFinite(point.Y)),
        ];
        Check.That(
            points.Length > 0,
            $"There is nothing to draw: none of the {errors.Length} errors is finite and above 0."
        );
        return new Drawing("degree", "error", (plot, _) =>
        {
            ScottPlot.Plottables.Scatter line = plot.Add.Scatter(points, Palette[0]);
            (line.LineWidth, line.MarkerSize) = (2, 7);
            plot.Axes.Left.TickGenerator = Drawing.PowersOfTen();
            plot.Axes.Bottom.TickGenerator = new ScottPlot.TickGenerators.NumericAutomatic { IntegerTicksOnly = true };
            plot.Axes.SetLimitsY(
                Math.Floor(points.Min(point => point.Y)) - 0.1,
                Math.Ceiling(points.Max(point => point.Y)) + 0.1
            );
        });
    }
}
