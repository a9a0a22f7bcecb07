using ScottPlot;

namespace Mvga.Plots;

/// <summary>The figures that show a quantity in colour.</summary>
internal static class Maps
{
    public static Drawing Field(Func<Nodes, double[]> values, Domain domain, bool isLogarithmic)
    {
        Check.Dimension(domain.Dimension, 2, "domain");
        var raster = Raster.Around(domain);
        double[,] grid = raster.Sample(
            point => domain.Contains(point) ? point : null,
            isLogarithmic ? points => Logarithms(values(points)) : values
        );
        return new Drawing("x", "y", (plot, label) => raster.Paint(plot, grid, label, isLogarithmic))
        {
            ColorLabel = isLogarithmic ? "absolute error" : "u",
        };
    }

    public static Drawing Supported(Approximant fit, Problem data)
    {
        Check.Dimension(data.Dimension, 2, "problem");
        double[][] nodes = [.. data.Conditions.SelectMany(condition => Marks.Few(condition.Nodes.ToRows()))];
        var raster = Raster.Around(nodes.Select(node => node[0]), nodes.Select(node => node[1]));
        double[,] grid = raster.Sample(
            point => point,
            points =>
                [
                    .. fit.Evaluate(points)
                        .Zip(fit.IsSupported(points), (value, supported) => supported ? value : double.NaN),
                ]
        );
        return new Drawing("x", "y", (plot, label) =>
        {
            raster.Paint(plot, grid, label);
            plot.Add.Markers(
                Array.ConvertAll(nodes, node => new Coordinates(node[0], node[1])),
                MarkerShape.FilledCircle,
                nodes.Length < 500 ? 5 : 2,
                Colors.Black
            );
        });
    }

    public static Drawing Slice(Approximant fit, Domain domain, int axis, double at)
    {
        Check.Dimension(domain.Dimension, 3, "domain");
        Check.That(axis is >= 0 and < 3, $"Axis {axis} does not exist: in dimension 3 the axes are 0 to 2.");
        (int across, int up) = (axis == 0 ? 1 : 0, axis == 2 ? 1 : 2);
        var raster = Raster.Around(domain, across, up);
        double[,] grid = raster.Sample(
            cell =>
                (double[])[.. cell[..axis], at, .. cell[axis..]] is var point && domain.Contains(point) ? point : null,
            fit.Evaluate
        );
        return new Drawing(Drawing.AxisName(across), Drawing.AxisName(up), (plot, label) =>
            raster.Paint(plot, grid, label)
        )
        {
            Title = FormattableString.Invariant($"{Drawing.AxisName(axis)} = {at:G6}"),
        };
    }

    public static Drawing Vectors(Func<Nodes, Nodes> vectors, Domain domain)
    {
        Drawing lengths = Field(
            points => Array.ConvertAll(Checked(vectors, points), vector => double.Hypot(vector[0], vector[1])),
            domain,
            isLogarithmic: false
        );
        var raster = Raster.Around(domain);
        double spacing = Math.Max(raster.Right - raster.Left, raster.Top - raster.Bottom) / 22;
        double[][] tails =
        [
            .. raster
                .Centers(
                    (int)Math.Ceiling((raster.Right - raster.Left) / spacing),
                    (int)Math.Ceiling((raster.Top - raster.Bottom) / spacing)
                )
                .Where(domain.Contains),
        ];
        return WithArrows(
            lengths with
            {
                ColorLabel = "length",
            },
            tails,
            tails.Length == 0 ? [] : Checked(vectors, Nodes.FromRows(tails)),
            spacing
        );
    }

    public static Drawing Sphere(Approximant fit, Func<Nodes, Nodes>? vectors)
    {
        Check.Dimension(fit.Space.Dimension, 3, "fit");
        var raster = new Raster(-180, 180, -90, 90);
        double[,] grid = raster.Sample(place => OnSphere(place[0], place[1]), fit.Evaluate);
        var map = new Drawing("longitude (degrees)", "latitude (degrees)", (plot, label) =>
            raster.Paint(plot, grid, label)
        )
        {
            Size = (940, 490),
        };
        if (vectors is null)
        {
            return map;
        }

        // East and north at a place are the points of the sphere a quarter turn away in those directions.
        double[][] places = raster.Centers(36, 18),
            found = Checked(vectors, Nodes.FromRows(Array.ConvertAll(places, place => OnSphere(place[0], place[1]))));
        double Along(double[] vector, double[] direction) => vector.Zip(direction, (left, right) => left * right).Sum();
        return WithArrows(
            map,
            places,
            [
                .. places.Zip(found, (place, vector) =>
                    new[]
                    {
                        Along(vector, OnSphere(place[0] + 90, 0)),
                        Along(vector, OnSphere(place[0], place[1] + 90)),
                    }
                ),
            ],
            12
        );
    }

    private static double[] OnSphere(double longitude, double latitude) =>
        [
            double.CosPi(latitude / 180) * double.CosPi(longitude / 180),
            double.CosPi(latitude / 180) * double.SinPi(longitude / 180),
            double.SinPi(latitude / 180),
        ];

    /// <summary>An exact zero gets the colour of the smallest errors.</summary>
    private static double[] Logarithms(double[] errors)
    {
        double floor = errors
            .Select(Math.Abs)
            .Where(size => size > 0 && double.IsFinite(size))
            .DefaultIfEmpty(1e-17)
            .Min();
        return Array.ConvertAll(errors, error => Math.Log10(Math.Max(Math.Abs(error), floor)));
    }

    private static double[][] Checked(Func<Nodes, Nodes> vectors, Nodes points)
    {
        Nodes found = vectors(points);
        Check.That(
            found.Count == points.Count && found.Dimension == points.Dimension,
            $"The function gave vectors for {found}, but there are {points}."
        );
        return found.ToRows();
    }

    /// <summary>Each arrow is centred on its place, and the longest is as long as their spacing.</summary>
    private static Drawing WithArrows(Drawing below, double[][] places, double[][] vectors, double spacing)
    {
        double longest = vectors.Select(vector => double.Hypot(vector[0], vector[1])).DefaultIfEmpty().Max(),
            half = longest > 0 ? 0.5 * spacing / longest : 0;
        return below with
        {
            Draw = (plot, label) =>
            {
                below.Draw(plot, label);
                foreach ((double[] place, double[] vector) in places.Zip(vectors))
                {
                    (double x, double y) = (half * vector[0], half * vector[1]);
                    Coordinates At(double along, double aside) =>
                        new(place[0] + (along * x) - (aside * y), place[1] + (along * y) + (aside * x));
                    plot
                        .Add.ScatterLine(
                            new[] { At(-1, 0), At(1, 0), At(0.35, 0.3), At(1, 0), At(0.35, -0.3) },
                            Colors.White
                        )
                        .LineWidth = 1.2f;
                }
            },
        };
    }
}
