namespace Mvga.Properties.Sampling;

/// <summary>Distances between points, by trying every pair.</summary>
internal static class Spacing
{
    public static double Between(double[] from, double[] to) =>
        Math.Sqrt(from.Zip(to, (a, b) => (a - b) * (a - b)).Sum());

    public static double[] ToNearest(Nodes nodes)
    {
        double[][] points = nodes.ToRows();
        return Array.ConvertAll(points, point =>
            points.Where(other => other != point).Min(other => Between(point, other))
        );
    }
}
