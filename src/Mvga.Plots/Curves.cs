using ScottPlot;

namespace Mvga.Plots;

/// <summary>The figures made of lines.</summary>
internal static class Curves
{
    /// <summary>Two points for each pixel of the usual width.</summary>
    private const int Steps = 1200;

    /// <summary>
    /// A band may be huge in a gap. It is cut off at this share of the curve's height beyond the curve and the data.
    /// </summary>
    private const double RoomForBand = 0.5;

    /// <summary>A fit in one variable, with its 95% band and the measured values.</summary>
    public static Drawing OverData(Approximant fit, Problem data)
    {
        Check.Dimension(data.Dimension, 1, "problem");
        var range = Extent.Of(data.Conditions.SelectMany(condition => condition.Nodes.Column(0)));
        double[] x = [.. Enumerable.Range(0, Steps + 1).Select(step => range.At((double)step / Steps))];
        double[] y = fit.Evaluate(Nodes.FromColumns(x));
        Prediction? band = fit.Report.HasStandardErrors ? fit.Predict(Nodes.FromColumns(x)) : null;

        Measurements[] sets =
        [
            .. data.Conditions.Where(Measurements.AreValues).Select(values => Measurements.Of(fit, values)),
        ];
        double[] nodes = [.. sets.SelectMany(set => set.Nodes.Column(0))];
        double[] measured = [.. sets.SelectMany(set => set.Measured)];

        Extent room = Extent.Of(y.Concat(measured)).Widened(RoomForBand);
        double[] lower = band is null ? [] : [.. band.Lower.Select(room.Clamp)];
        double[] upper = band is null ? [] : [.. band.Upper.Select(room.Clamp)];

        void Draw(Plot plot)
        {
            if (band is not null)
            {
                ScottPlot.Plottables.FillY fill = plot.Add.FillY(x, lower, upper);
                fill.FillColor = Ink.Blue.WithAlpha(0.25);
                fill.LineWidth = 0;
                fill.LegendText = "95% band";
            }

            Scatters.Mark(plot, nodes, measured);
            ScottPlot.Plottables.Scatter line = plot.Add.ScatterLine(x, y, Ink.Blue);
            line.LineWidth = 2;
            line.LegendText = "fit";

            var heights = Extent.Of([.. y, .. measured, .. lower, .. upper]);
            Scatters.Frame(plot, range, heights);
            plot.ShowLegend(EmptiestCorner([.. x, .. nodes], [.. y, .. measured], range, heights));
            plot.Legend.ShadowColor = Colors.Transparent;
            plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.7);
        }

        return new Drawing(Names.Of(fit, 0), Names.OfValue(fit), Draw);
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

        void Draw(Plot plot)
        {
            ScottPlot.Plottables.Scatter line = plot.Add.Scatter(points, Ink.Blue);
            line.LineWidth = 2;
            line.MarkerSize = 7;
            plot.Axes.Left.TickGenerator = new NumberTicks { ArePowers = true };
            plot.Axes.Bottom.TickGenerator = new NumberTicks { AreWhole = true };
            double lowestDecade = Math.Floor(points.Min(point => point.Y));
            double highestDecade = Math.Ceiling(points.Max(point => point.Y));
            plot.Axes.SetLimitsY(lowestDecade - 0.1, highestDecade + 0.1);
        }

        return new Drawing("degree", "error", Draw);
    }

    /// <summary>The corner of the frame in which a legend hides the fewest points.</summary>
    private static Alignment EmptiestCorner(double[] x, double[] y, Extent across, Extent up)
    {
        int Hidden(Alignment corner)
        {
            double left = corner is Alignment.UpperLeft or Alignment.LowerLeft ? 0 : 0.7;
            double bottom = corner is Alignment.LowerLeft or Alignment.LowerRight ? 0 : 0.8;
            var covered = new CoordinateRect(
                across.At(left),
                across.At(left + 0.3),
                up.At(bottom),
                up.At(bottom + 0.2)
            );
            return x.Zip(y).Count(point => covered.Contains(point.First, point.Second));
        }

        Alignment[] corners = [Alignment.UpperLeft, Alignment.UpperRight, Alignment.LowerRight, Alignment.LowerLeft];
        return corners.MinBy(Hidden);
    }
}
