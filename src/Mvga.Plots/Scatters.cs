using Mvga.Stages.Evaluate;
using ScottPlot;

namespace Mvga.Plots;

/// <summary>The figures made of one mark for each row.</summary>
internal static class Scatters
{
    private const double Margin = 0.05;

    public static Drawing Nodes(Problem problem)
    {
        bool isLine = problem.Dimension == 1;
        Raster? raster = isLine ? null : Raster.Around(problem);

        void Draw(Plot plot)
        {
            foreach ((int index, Condition condition) in problem.Conditions.Index())
            {
                Nodes shown = condition.Nodes.Subset(Ink.Few(condition.Nodes.Count));
                double[] heights = isLine ? [.. Enumerable.Repeat((double)index, shown.Count)] : shown.Column(1);

                // Later conditions often share the nodes of the first, so their open marks go around its dots.
                float size = (shown.Count > 1500 ? 3 : 5) + (index == 0 ? 0 : 2);
                if (shown.Count > 0)
                {
                    plot
                        .Add.Markers(shown.Column(0), heights, Ink.ShapeOf(index), size, Ink.ColorOf(index))
                        .LegendText = Lettering.Printable(condition.Name);
                }
            }

            plot.ShowLegend(Edge.Right);
            plot.Legend.FontName = Lettering.FamilyFor(
                string.Concat(problem.Conditions.Select(condition => condition.Name))
            );
            raster?.Frame(plot);
        }

        return new Drawing("x", isLine ? "condition" : "y", Draw);
    }

    /// <summary>Against one input, or against the predicted value if the axis is null.</summary>
    public static Drawing Residuals(Approximant fit, Problem data, int? axis)
    {
        Require.Axis(axis ?? 0, data.Dimension);
        Measurements[] sets = Measurements.Of(fit, data);
        Scale scale = axis is null ? sets[0].Scale : fit.Scales.Inputs[axis.Value];
        double[] places = scale.PlacesOf(
            sets.SelectMany(set => axis is null ? set.Predicted : set.Nodes.Columns[axis.Value])
        );

        // Rows of another number than the fit's are new to it, or so many that leaving one out changes nothing.
        RowResiduals[] tables = Array.ConvertAll(sets, set => fit.ResidualsOf(set.Rows));
        double[] residuals = [.. tables.SelectMany(table => table.Values)];
        double[] leftOut = [.. tables.SelectMany(table => table.LeftOut)];
        bool WasFitted(Condition rows) => fit.Report.Residuals.Any(fitted => fitted.Count == rows.Nodes.Count);
        bool areLeftOut = data.Conditions.All(rows => rows.IsBound || WasFitted(rows)) && leftOut.Any(double.IsFinite);
        if (areLeftOut)
        {
            residuals = [.. leftOut.Zip(residuals, (without, with) => double.IsFinite(without) ? without : with)];
        }

        bool areRelative = sets[0].Scale.IsLog;
        if (areRelative)
        {
            residuals =
            [
                .. residuals.Zip(sets.SelectMany(set => set.Measured), (residual, y) => residual / (y - residual)),
            ];
        }

        void Draw(Plot plot)
        {
            plot.Add.HorizontalLine(0, 1, Colors.Gray);
            Mark(plot, places, residuals);
            Frame(plot, Extent.Of(places), Extent.Of(residuals.Concat(residuals.Select(residual => -residual))));
        }

        string horizontal = axis is null ? $"predicted {QuantityOf(fit, sets[0].Rows)}" : Names.Of(fit, axis.Value);
        string vertical =
            (areRelative ? "measured / predicted − 1" : "measured − predicted") + (areLeftOut ? ", row left out" : "");
        return new Drawing(horizontal, vertical, Draw) { Scales = (scale, Scale.Linear) };
    }

    public static Drawing PredictedAgainstMeasured(Approximant fit, Problem data)
    {
        Measurements[] sets = Measurements.Of(fit, data);
        Scale scale = sets[0].Scale;
        double[] measured = scale.PlacesOf(sets.SelectMany(set => set.Measured));
        double[] predicted = scale.PlacesOf(sets.SelectMany(set => set.Predicted));
        var both = Extent.Of(measured.Concat(predicted));

        void Draw(Plot plot)
        {
            Extent diagonal = both.Widened(Margin);
            plot.Add.Line(diagonal.Low, diagonal.Low, diagonal.High, diagonal.High).Color = Colors.Gray;
            Mark(plot, measured, predicted);
            Frame(plot, both, both);
        }

        string quantity = QuantityOf(fit, sets[0].Rows);
        return new Drawing($"measured {quantity}", $"predicted {quantity}", Draw) { Scales = (scale, scale) };
    }

    public static void Mark(Plot plot, double[] across, double[] up)
    {
        if (across.Length > 0)
        {
            plot.Add.Markers(
                across,
                up,
                MarkerShape.FilledCircle,
                Ink.SizeOfMarks(across.Length),
                Ink.Orange.WithAlpha(0.7)
            );
        }
    }

    public static void Frame(Plot plot, Extent across, Extent up) =>
        plot.Axes.SetLimits(across.At(-Margin), across.At(1 + Margin), up.At(-Margin), up.At(1 + Margin));

    private static string QuantityOf(Approximant fit, Condition rows) =>
        rows.Operator == Operator.Value ? Names.OfValue(fit) : rows.Name;
}
