namespace Mvga.Assessment.Swings;

/// <summary>Points all over the convex hull of some nodes, with most in its wide gaps and near its edge.</summary>
internal static class StartingPoints
{
    /// <summary>Every pair of this many nodes that lie far apart is joined, which bridges every wide gap.</summary>
    private const int FarApart = 18;

    /// <summary>Each of this many outposts is joined to its neighbours, and to nodes anywhere.</summary>
    private const int MostOutposts = 24;
    private const int NeighboursOfOutpost = 6;
    private const int ChordsOfOutpost = 10;

    /// <param name="cloud">The nodes.</param>
    /// <param name="outposts">Nodes beside which trouble is likely, the likeliest first.</param>
    public static double[][] In(NodeCloud cloud, IEnumerable<double[]> outposts) =>
        cloud.Dimension == 1
            ? InEveryGap(cloud)
            : [.. AcrossWideGaps(cloud), .. Around(cloud, outposts), .. HullEdges.PointsOn(cloud)];

    private static double[][] InEveryGap(NodeCloud cloud)
    {
        // With few nodes a polynomial can turn more than once between two.
        const int FewestPoints = 96;
        double[][] sorted = [.. cloud.Points.OrderBy(point => point[0])];
        int perGap = 1 + (FewestPoints / sorted.Length);
        List<double[]> points = [sorted[0]];
        for (int gap = 0; gap + 1 < sorted.Length; gap++)
        {
            for (int i = 0; i < perGap; i++)
            {
                points.Add(Chords.Along(sorted[gap], sorted[gap + 1], (i + 0.5) / perGap));
            }
        }

        return [.. points, .. AcrossWideGaps(cloud)];
    }

    private static List<double[]> AcrossWideGaps(NodeCloud cloud)
    {
        List<double[]> ends = cloud.FarthestFirst(FarApart).ConvertAll(node => cloud.Points[node]);
        List<double[]> points = [];
        for (int one = 0; one < ends.Count; one++)
        {
            for (int other = 0; other < one; other++)
            {
                double fraction = 0.2 + (0.3 * Mixing.Unit(one, other));
                points.Add(Chords.Along(ends[one], ends[other], fraction));
                points.Add(Chords.Along(ends[other], ends[one], fraction));
            }
        }

        return points;
    }

    private static List<double[]> Around(NodeCloud cloud, IEnumerable<double[]> outposts)
    {
        double[][] chosen = [.. outposts.Take(MostOutposts)];
        List<double[]> points = [];
        foreach (double[] outpost in chosen)
        {
            foreach (int neighbour in cloud.NearestFirst(outpost).Skip(1).Take(NeighboursOfOutpost))
            {
                points.Add(Chords.Along(outpost, cloud.Points[neighbour], 0.5));
            }

            for (int chord = 0; chord < ChordsOfOutpost; chord++)
            {
                // Two outposts are often the ends of an edge of the hull.
                double[][] targets = chord % 2 == 0 ? chosen : cloud.Points;
                double[] target = targets[(int)(Mixing.Unit((ulong)points.Count) * targets.Length)];
                points.Add(Chords.Along(outpost, target, Chords.Fraction(points.Count)));
            }
        }

        return points;
    }
}
