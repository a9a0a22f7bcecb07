namespace Mvga.Assessment.Swings;

/// <summary>Finds points of the convex hull of some nodes that are far from all of them.</summary>
internal static class WideGaps
{
    /// <summary>A point is in a wide gap if every node is this many standard deviations away, for each variable.</summary>
    private const double Remote = 0.2;

    /// <summary>The chords between this many nodes that lie far apart cross every wide gap.</summary>
    private const int FarApart = 8;

    private const int PointsPerChord = 5;

    public static double[][] PointsIn(NodeCloud cloud)
    {
        double remote = Remote * cloud.Dimension;
        List<int> ends = cloud.FarthestFirst(FarApart);
        List<double[]> points = [];
        for (int one = 0; one < ends.Count; one++)
        {
            foreach (int other in ends.Take(one).Where(other => cloud.Distance(ends[one], other) > 2 * remote))
            {
                for (int i = 1; i <= PointsPerChord; i++)
                {
                    points.Add(Chords.Along(cloud.Points[ends[one]], cloud.Points[other], i / (PointsPerChord + 1.0)));
                }
            }
        }

        return [.. points.Where(point => cloud.Nearest(point).Distance >= remote)];
    }
}
