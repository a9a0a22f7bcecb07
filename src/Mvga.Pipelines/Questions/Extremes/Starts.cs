using Mvga.Expansions;

namespace Mvga.Questions.Extremes;

/// <summary>
/// Chooses the points of a sample from which to descend: those with no lower neighbour, lowest first.
/// </summary>
internal static class Starts
{
    /// <summary>About so many points of the sample are the neighbours of each.</summary>
    private const double Neighbours = 4;

    /// <summary>Only so many of the lowest points are considered, since each is compared with all below it.</summary>
    private const int Considered = 3000;

    public static List<Candidate> Among(Candidate[] sample, Cell bounds, int count)
    {
        double radius = Math.Pow(Neighbours / sample.Length, 1.0 / bounds.Dimension);
        double[] reach = [.. Enumerable.Range(0, bounds.Dimension).Select(axis => radius * bounds.HalfWidth(axis))];
        Candidate[] lowest = [.. sample.OrderBy(candidate => candidate.Value).Take(Considered)];
        List<Candidate> starts = [];
        for (int i = 0; i < lowest.Length && starts.Count < count; i++)
        {
            double[] point = lowest[i].Point;
            if (Array.FindIndex(lowest, 0, i, lower => AreNear(lower.Point, point, reach)) < 0)
            {
                starts.Add(lowest[i]);
            }
        }

        return starts;
    }

    private static bool AreNear(double[] one, double[] other, double[] reach)
    {
        for (int axis = 0; axis < reach.Length; axis++)
        {
            if (Math.Abs(one[axis] - other[axis]) > reach[axis])
            {
                return false;
            }
        }

        return true;
    }
}
