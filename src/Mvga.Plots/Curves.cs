using Mvga.Expansions;
using Mvga.Stages.Evaluate;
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

    /// <summary>A fit in one variable, from the lowest point of a domain to the highest.</summary>
    public static Drawing OnInterval(Approximant fit, Domain domain)
    {
        Require.SameDimension(domain.Dimension, 1);
        DomainSample.ShapeFor(fit, domain);
        double[] x = Abscissas(fit, 0, [domain.Low[0], domain.High[0]]);
        double[] across = fit.Scales.Inputs[0].PlacesOf(x);
        double[] up = fit.Scales.Value.PlacesOf(fit.Evaluate(Nodes.FromColumns(x)));
        void Draw(Plot plot)
        {
            plot.Add.ScatterLine(across, up, Ink.Blue).LineWidth = 2;
            Scatters.Frame(plot, Extent.Of(across), Extent.Of(up));
        }

        return new Drawing(Names.Of(fit, 0), Names.OfValue(fit), Draw)
        {
            Scales = (fit.Scales.Inputs[0], fit.Scales.Value),
        };
    }

    /// <summary>
    /// A fit along one input with its 95% band, the others being at their medians. Each measured value is moved there
    /// by the fit, so that it stands as far from the curve as it does from the fit.
    /// </summary>
    public static Drawing Along(Approximant fit, Problem data, int axis)
    {
        Measurements[] sets = Measurements.OfValues(fit, data);
        Require.Axis(axis, data.Dimension);
        (Scale input, Scale value) = (fit.Scales.Inputs[axis], fit.Scales.Value);
        double[] Coordinates(int along) => [.. data.Conditions.SelectMany(condition => condition.Nodes.Columns[along])];
        double Median(double[] numbers) => numbers.Order().ElementAt(numbers.Length / 2);
        double[] medians = [.. Enumerable.Range(0, data.Dimension).Select(Coordinates).Select(Median)];
        Nodes Line(double[] x) =>
            new([.. medians.Select((median, other) => other == axis ? x : Array.ConvertAll(x, _ => median))]);

        Nodes curve = Line(Abscissas(fit, axis, Coordinates(axis)));
        double[] x = input.PlacesOf(curve.Columns[axis]);
        double[] y = value.PlacesOf(fit.Evaluate(curve));
        Prediction? band = fit.Report.HasStandardErrors ? fit.Predict(curve) : null;

        double[] coordinates = [.. sets.SelectMany(set => set.Nodes.Columns[axis])];
        double[] misfits = Vectors.Add(
            value.PlacesOf(sets.SelectMany(set => set.Measured)),
            -1,
            value.PlacesOf(sets.SelectMany(set => set.Predicted))
        );
        double[] nodes = input.PlacesOf(coordinates);
        double[] moved = Vectors.Add(value.PlacesOf(fit.Evaluate(Line(coordinates))), 1, misfits);

        // With the data's whole range in view, the panels of several inputs can be compared.
        double[] shown = [.. y, .. moved, .. value.PlacesOf(sets.SelectMany(set => set.Measured))];
        Extent room = Extent.Of(shown).Widened(RoomForBand);
        double[] lower = [.. value.PlacesOf(band?.Lower ?? []).Select(room.Clamp)];
        double[] upper = [.. value.PlacesOf(band?.Upper ?? []).Select(room.Clamp)];

        void Draw(Plot plot)
        {
            Scatters.Mark(plot, nodes, moved);
            if (band is not null)
            {
                ScottPlot.Plottables.FillY fill = plot.Add.FillY(x, lower, upper);
                fill.FillColor = Ink.Blue.WithAlpha(0.25);
                fill.LineWidth = 0;
                fill.LegendText = "95% band";
            }

            ScottPlot.Plottables.Scatter line = plot.Add.ScatterLine(x, y, Ink.Blue);
            line.LineWidth = 2;
            line.LegendText = "fit";

            var range = Extent.Of(x);
            var heights = Extent.Of([.. shown, .. lower, .. upper]);
            Scatters.Frame(plot, range, heights);
            plot.ShowLegend(EmptiestCorner([.. x, .. nodes], [.. y, .. moved], range, heights));
            plot.Legend.ShadowColor = Colors.Transparent;
            plot.Legend.BackgroundColor = Colors.White.WithAlpha(0.7);
        }

        string others = data.Dimension > 1 ? ", other inputs at their medians" : "";
        return new Drawing(Names.Of(fit, axis), Names.OfValue(fit) + others, Draw) { Scales = (input, value) };
    }

    public static Drawing Convergence(int[] degrees, double[] errors)
    {
        Require.That(
            degrees.Length == errors.Length,
            $"There are {degrees.Length} degrees for {errors.Length} errors."
        );
        Coordinates[] points =
        [
            .. degrees
                .Zip(errors, (degree, error) => new Coordinates(degree, Math.Log10(error)))
                .Where(point => double.IsFinite(point.Y)),
        ];
        Require.That(
            points.Length > 0,
            $"There is nothing to draw: none of the {errors.Length} errors is finite and above 0."
        );

        void Draw(Plot plot)
        {
            ScottPlot.Plottables.Scatter line = plot.Add.Scatter(points, Ink.Blue);
            line.LineWidth = 2;
            line.MarkerSize = 7;
            plot.Axes.Bottom.TickGenerator = new NumberTicks { AreWhole = true };
            double lowestDecade = Math.Floor(points.Min(point => point.Y));
            double highestDecade = Math.Ceiling(points.Max(point => point.Y));
            plot.Axes.SetLimitsY(lowestDecade - 0.1, highestDecade + 0.1);
        }

        return new Drawing("degree", "error", Draw) { Scales = (Scale.Linear, Places.Logarithmic) };
    }

    /// <summary>Even steps along an axis across some coordinates, and a few more in each piece, however thin.</summary>
    private static double[] Abscissas(Approximant fit, int axis, double[] coordinates)
    {
        const int StepsInPiece = 16;

        static IEnumerable<double> Across(Extent extent, int steps) =>
            Enumerable.Range(0, steps + 1).Select(step => extent.Clamp(extent.At((double)step / steps)));

        Scale scale = fit.Scales.Inputs[axis];
        var range = Extent.Of(scale.PlacesOf(coordinates));
        IEnumerable<double> inPieces = new Cell([range.Low], [range.High])
            .CutAt(fit.Breaks)
            .SelectMany(piece => Across(new Extent(piece.Low[0], piece.High[0]), StepsInPiece));
        return [.. Across(range, Steps).Concat(inPieces).Order().Select(place => scale.NumberAt(place))];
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
