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
        OnDomain(values, domain, ColorScale.Linear);

    public static Drawing OfErrors(Func<Nodes, double[]> errors, Domain domain) =>
        OnDomain(points => Logarithms(errors(points)), domain, ColorScale.Logarithmic) with
        {
            ColorLabel = "absolute error",
        };

    /// <summary>The fit where the data supports it, under its nodes.</summary>
    public static Drawing OverData(Approximant fit, Problem data)
    {
        Check.Dimension(data.Dimension, 2, "problem");
        var raster = Raster.Around(data);
        double[,] grid = raster.Sample(point => point, points => SupportedValues(fit, points));
        bool isBlank = !grid.Cast<double>().Any(double.IsFinite);

        Nodes nodes = data.Conditions.Select(condition => condition.Nodes).Aggregate((all, next) => all.Concat(next));
        Nodes dots = nodes.Subset(Ink.Few(nodes.Count, MostDots));
        Measurements[] discs = [.. DiscsOf(fit, data, isBlank)];
        IEnumerable<double> atNodes = isBlank ? discs.SelectMany(set => set.Measured) : [];
        var scale = new ColorScale(Extent.Of(grid.Cast<double>().Concat(atNodes)));

        void Draw(Plot plot)
        {
            raster.Paint(plot, grid, scale);
            float dotSize = dots.Count <= MostDiscs ? 4 : 2;
            plot.Add.Markers(
                dots.Column(0),
                dots.Column(1),
                MarkerShape.FilledCircle,
                dotSize,
                Colors.Black.WithAlpha(0.6)
            );
            foreach (Measurements set in discs)
            {
                DrawDiscs(plot, set, scale);
            }
        }

        return new Drawing("x", "y", Draw)
        {
            ColorLabel = "u",
            Title = isBlank ? "The data supports no value between the nodes" : "",
        };
    }

    public static Drawing Slice(Approximant fit, Domain domain, int axis, double at)
    {
        Check.Dimension(domain.Dimension, 3, "domain");
        Check.Axis(axis, 3);
        int across = axis == 0 ? 1 : 0;
        int up = axis == 2 ? 1 : 2;

        double[]? InSpace(double[] place)
        {
            double[] point = [.. place[..axis], at, .. place[axis..]];
            return domain.Contains(point) ? point : null;
        }

        var raster = Raster.Around(domain, across, up);
        double[,] grid = raster.Sample(InSpace, fit.Evaluate);
        return new Drawing(Names.Of(fit, across), Names.Of(fit, up), plot =>
            raster.Paint(plot, grid, ColorScale.Linear(grid))
        )
        {
            Title = FormattableString.Invariant($"{Names.Of(fit, axis)} = {at:G6}"),
            ColorLabel = Names.OfValue(fit),
        };
    }

    private static Drawing OnDomain(Func<Nodes, double[]> values, Domain domain, Func<double[,], ColorScale> scaleOf)
    {
        Check.Dimension(domain.Dimension, 2, "domain");
        var raster = Raster.Around(domain);
        double[,] grid = raster.Sample(point => domain.Contains(point) ? point : null, values);
        return new Drawing("x", "y", plot => raster.Paint(plot, grid, scaleOf(grid))) { ColorLabel = "u" };
    }

    private static double[] SupportedValues(Approximant fit, Nodes points)
    {
        double[] values = fit.Evaluate(points);
        bool[] isSupported = fit.IsSupported(points);
        return [.. values.Select((value, i) => isSupported[i] ? value : double.NaN)];
    }

    /// <summary>
    /// The measured values, if they are few enough to leave the field in view, or if there is no field.
    /// </summary>
    private static IEnumerable<Measurements> DiscsOf(Approximant fit, Problem data, bool isBlank)
    {
        Condition[] values = [.. data.Conditions.Where(Measurements.AreValues)];
        bool areFew = values.Sum(condition => condition.Nodes.Count) <= MostDiscs;
        return areFew || isBlank ? values.Select(condition => Measurements.Of(fit, condition)) : [];
    }

    /// <summary>A disc that stands out from the field around it is a row that the fit misses.</summary>
    private static void DrawDiscs(Plot plot, Measurements set, ColorScale scale)
    {
        for (int row = 0; row < set.Nodes.Count; row++)
        {
            var place = new Coordinates(set.Nodes[row, 0], set.Nodes[row, 1]);
            MarkerStyle disc = plot
                .Add.Marker(place, MarkerShape.FilledCircle, 8, scale.ColorOf(set.Measured[row]))
                .MarkerStyle;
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
