using ScottPlot;

namespace Mvga.Plots;

/// <summary>The figures that show a vector field as arrows over a quantity in colour.</summary>
internal static class Arrows
{
    private const int AlongLongerSide = 22;

    /// <summary>The length of the longest arrow on the map of the sphere, in degrees.</summary>
    private const double OnMap = 12;

    public static Drawing OnDomain(Func<Nodes, Nodes> vectors, Domain domain)
    {
        Drawing lengths = Fields.OnDomain(points => Array.ConvertAll(Checked(vectors, points), Length), domain);

        var raster = Raster.Around(domain);
        double spacing = Math.Max(raster.Across.Length, raster.Up.Length) / AlongLongerSide;
        int columns = (int)Math.Ceiling(raster.Across.Length / spacing);
        int rows = (int)Math.Ceiling(raster.Up.Length / spacing);
        double[][] places = [.. raster.Centers(columns, rows).Where(domain.Contains)];
        double[][] found = places.Length == 0 ? [] : Checked(vectors, Nodes.FromRows(places));
        return lengths.Under(plot => Draw(plot, places, found, spacing)) with { ColorLabel = "length" };
    }

    /// <summary>A fit on the unit sphere by longitude and latitude, with the tangential part of any vectors.</summary>
    public static Drawing OnSphere(Approximant fit, Func<Nodes, Nodes>? vectors)
    {
        var raster = new Raster(new Extent(-180, 180), new Extent(-90, 90), Raster.OblongShape);
        Drawing map = Fields.OfFit(fit, raster, place => PointAt(place[0], place[1])) with
        {
            Horizontal = "longitude (degrees)",
            Vertical = "latitude (degrees)",
            Size = (940, 490),
        };
        if (vectors is null)
        {
            return map;
        }

        double[][] places = raster.Centers(columns: 36, rows: 18);
        var points = Nodes.FromRows(Array.ConvertAll(places, place => PointAt(place[0], place[1])));
        double[][] tangents = [.. places.Zip(Checked(vectors, points), EastAndNorth)];
        return map.Under(plot => Draw(plot, places, tangents, OnMap));
    }

    /// <summary>
    /// East and north at a place are the points of the sphere a quarter turn away in those directions.
    /// </summary>
    private static double[] EastAndNorth(double[] place, double[] vector)
    {
        double[] east = PointAt(place[0] + 90, 0);
        double[] north = PointAt(place[0], place[1] + 90);
        return [Vectors.Dot(vector, east), Vectors.Dot(vector, north)];
    }

    private static double[] PointAt(double longitude, double latitude) =>
        [
            double.CosPi(latitude / 180) * double.CosPi(longitude / 180),
            double.CosPi(latitude / 180) * double.SinPi(longitude / 180),
            double.SinPi(latitude / 180),
        ];

    private static double Length(double[] vector) => double.Hypot(vector[0], vector[1]);

    private static double[][] Checked(Func<Nodes, Nodes> vectors, Nodes points)
    {
        Nodes found = vectors(points);
        Require.That(
            found.Count == points.Count && found.Dimension == points.Dimension,
            $"The function gave vectors for {found}, but there are {points}."
        );
        return found.ToRows();
    }

    /// <summary>Each arrow is centred on its place, and the longest is as long as their spacing.</summary>
    private static void Draw(Plot plot, double[][] places, double[][] vectors, double spacing)
    {
        double longest = vectors.Select(Length).DefaultIfEmpty().Max();
        double scale = longest > 0 ? 0.5 * spacing / longest : 0;
        foreach ((double[] place, double[] vector) in places.Zip(vectors))
        {
            double x = scale * vector[0];
            double y = scale * vector[1];
            Coordinates At(double along, double aside) =>
                new(place[0] + (along * x) - (aside * y), place[1] + (along * y) + (aside * x));

            // One stroke: from the tail to the tip, out to one barb, back, and out to the other.
            Coordinates[] stroke = [At(-1, 0), At(1, 0), At(0.35, 0.3), At(1, 0), At(0.35, -0.3)];
            plot.Add.ScatterLine(stroke, Colors.White).LineWidth = 1.2f;
        }
    }
}
