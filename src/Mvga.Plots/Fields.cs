using Mvga.Expansions;
using Mvga.Stages.Evaluate;
using ScottPlot;

namespace Mvga.Plots;

/// <summary>The figures that show a quantity in colour.</summary>
internal static class Fields
{
    /// <summary>Up to this many nodes are drawn as discs in the colour of their data; more become dots.</summary>
    private const int MostDiscs = 400;

    /// <summary>More dots than this would hide the field under them.</summary>
    private const int MostDots = 1500;

    /// <summary>The colour that errors get when all of them are exactly 0.</summary>
    private const double BelowRounding = 1e-17;

    public static Drawing OnDomain(Func<Nodes, double[]> values, Domain domain) =>
        OnDomain(values, domain, grid => ColorScale.Spanning(grid, Scale.Linear));

    public static Drawing OfErrors(Func<Nodes, double[]> errors, Domain domain) =>
        OnDomain(points => Logarithms(errors(points)), domain, ColorScale.Logarithmic) with
        {
            ColorLabel = "absolute error",
        };

    /// <summary>A fit in two variables on its domain.</summary>
    public static Drawing OnDomain(Approximant fit, Domain domain)
    {
        Require.SameDimension(domain.Dimension, 2);
        DomainSample.ShapeFor(fit, domain);
        return OfFit(fit, Raster.Around(domain, fit), point => domain.Contains(point) ? point : null).OnPlaneOf(fit);
    }

    /// <summary>A fit in colour, at the point that each cell of a raster stands for.</summary>
    public static Drawing OfFit(Approximant fit, Raster raster, Func<double[], double[]?> pointOf)
    {
        double[,] grid = raster.Sample(pointOf, points => fit.Scales.Value.PlacesOf(fit.Evaluate(points)));
        return raster.Painted(grid, ColorScale.Spanning(grid, fit.Scales.Value)).WarningOf(fit) with
        {
            ColorLabel = Names.OfValue(fit),
        };
    }

    /// <summary>
    /// The fit where the data supports it, under its nodes. The colours span the data, if that is of values.
    /// </summary>
    public static Drawing OverData(Approximant fit, Problem data)
    {
        Require.SameDimension(data.Dimension, 2);
        Measurements[] sets = Measurements.OfValues(fit, data);
        var raster = Raster.Around(data, fit);
        double[,] grid = raster.Sample(point => point, points => SupportedPlaces(fit, points));
        bool isBlank = !grid.Cast<double>().Any(double.IsFinite);

        double[] measured = fit.Scales.Value.PlacesOf(
            data.Conditions.Where(Measurements.AreValues).SelectMany(rows => rows.Data)
        );
        bool isOfValues =
            measured.Length > 0 && data.Conditions.All(rows => rows.IsBound || rows.Operator == Operator.Value);
        var scale = new ColorScale(
            Extent.Of(isOfValues ? measured : measured.Concat(grid.Cast<double>())),
            fit.Scales.Value
        );

        Nodes nodes = data.Conditions.Select(condition => condition.Nodes).Aggregate((all, next) => all.Concat(next));
        Nodes dots = nodes.Subset(Ink.Few(nodes.Count, MostDots));
        void Draw(Plot plot)
        {
            plot.Add.Markers(
                raster.Scales.Across.PlacesOf(dots.Columns[0]),
                raster.Scales.Up.PlacesOf(dots.Columns[1]),
                MarkerShape.FilledCircle,
                size: dots.Count <= MostDiscs ? 4 : 2,
                Colors.Black.WithAlpha(0.6)
            );

            // Discs must leave the field in view, if there is one.
            foreach (Measurements set in measured.Length <= MostDiscs || isBlank ? sets : [])
            {
                DrawDiscs(plot, set, raster, scale);
            }
        }

        return raster.Painted(grid, scale).Under(Draw).OnPlaneOf(fit) with
        {
            ColorLabel = Names.OfValue(fit),
            Title = isBlank ? "The data supports no value between the nodes" : "",
        };
    }

    public static Drawing Slice(Approximant fit, Domain domain, int axis, double at)
    {
        Require.SameDimension(domain.Dimension, 3);
        DomainSample.ShapeFor(fit, domain);
        Require.Axis(axis, 3);
        int across = axis == 0 ? 1 : 0;
        int up = axis == 2 ? 1 : 2;

        double[]? InSpace(double[] place)
        {
            double[] point = [.. place[..axis], at, .. place[axis..]];
            return domain.Contains(point) ? point : null;
        }

        return OfFit(fit, Raster.Around(domain, fit, across, up), InSpace).OnPlaneOf(fit, across, up) with
        {
            Title = FormattableString.Invariant($"{Names.Of(fit, axis)} = {at:G6}"),
        };
    }

    private static Drawing OnDomain(Func<Nodes, double[]> values, Domain domain, Func<double[,], ColorScale> scaleOf)
    {
        Require.SameDimension(domain.Dimension, 2);
        var raster = Raster.Around(domain);
        double[,] grid = raster.Sample(point => domain.Contains(point) ? point : null, values);
        return raster.Painted(grid, scaleOf(grid));
    }

    private static double[] SupportedPlaces(Approximant fit, Nodes points) =>
        [
            .. fit.Evaluate(points)
                .Zip(fit.IsSupported(points), (value, isShown) =>
                    isShown ? fit.Scales.Value.PlaceOf(value) : double.NaN
                ),
        ];

    /// <summary>A disc that stands out from the field around it is a row that the fit misses.</summary>
    private static void DrawDiscs(Plot plot, Measurements set, Raster raster, ColorScale scale)
    {
        for (int row = 0; row < set.Nodes.Count; row++)
        {
            var place = new Coordinates(
                raster.Scales.Across.PlaceOf(set.Nodes[row, 0]),
                raster.Scales.Up.PlaceOf(set.Nodes[row, 1])
            );
            Color color = scale.ColorOf(set.Scale.PlaceOf(set.Measured[row]));
            MarkerStyle disc = plot.Add.Marker(place, MarkerShape.FilledCircle, 8, color).MarkerStyle;
            disc.OutlineColor = Colors.Black;
            disc.OutlineWidth = 0.8f;
        }
    }

    /// <summary>An exact zero gets the colour of the smallest errors.</summary>
    private static double[] Logarithms(double[] errors)
    {
        double floor = errors
            .Select(Math.Abs)
            .Where(size => size > 0 && double.IsFinite(size))
            .DefaultIfEmpty(BelowRounding)
            .Min();
        return Array.ConvertAll(errors, error => Math.Log10(Math.Max(Math.Abs(error), floor)));
    }
}
