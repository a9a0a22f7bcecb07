namespace Mvga;

/// <summary>Chooses a few of many candidate points, each of which has a mass.</summary>
internal static class Thinning
{
    /// <summary>
    /// Walks through the candidates in order, and takes one each time that their chances add up to a whole.
    /// </summary>
    /// <param name="order">The positions of the candidates, with neighbours together.</param>
    /// <param name="chances">From <see cref="Chances"/>.</param>
    /// <param name="seed">Sets where the walk takes its first.</param>
    public static int[] Systematic(IEnumerable<int> order, double[] chances, int seed)
    {
        List<int> taken = [];
        double sum = 0.25 + (0.5 * Mixing.Unit(seed, 1));
        foreach (int candidate in order)
        {
            sum += chances[candidate];
            if (sum >= taken.Count + 1)
            {
                taken.Add(candidate);
            }
        }

        return [.. taken];
    }

    /// <summary>Probabilities that add up to a count, in proportion to the masses except that none passes 1.</summary>
    public static double[] Chances(double[] masses, int count)
    {
        double[] ascending = [.. masses.Order()];
        double[] sums = new double[masses.Length + 1];
        for (int i = 0; i < ascending.Length; i++)
        {
            sums[i + 1] = sums[i] + ascending[i];
        }

        // The heaviest are taken for certain, and the rest share what is left of the count.
        int free = masses.Length;
        while (free > 0 && count * ascending[free - 1] >= sums[free])
        {
            free--;
            count--;
        }

        double certain = free == masses.Length ? double.PositiveInfinity : ascending[free];
        return Array.ConvertAll(masses, mass => mass >= certain ? 1 : mass * count / sums[free]);
    }

    /// <summary>
    /// Evenly spaced candidates: a systematic choice, relaxed by Lloyd's iteration, which moves each to the centre of
    /// mass of those nearest to it.
    /// </summary>
    public static int[] Even(double[][] candidates, double[] masses, int count, int seed)
    {
        var all = new KdTree(candidates);
        int[] first = Systematic(all.Order, Chances(masses, count), seed);
        double[][] centers = Array.ConvertAll(first, candidate => candidates[candidate]);

        // Large sets get fewer rounds, since each is costly and the later ones gain little.
        int rounds = count <= 20_000 ? 16 : 8;
        for (int round = 0; round < rounds && count > 0; round++)
        {
            centers = Relaxed(centers, candidates, masses, all.Order);
        }

        // A centre of mass may lie outside a domain that is not convex, or off a curved boundary.
        HashSet<int> taken = [];
        return Array.ConvertAll(centers, center =>
        {
            int nearest = all.Nearest(center, accepts: candidate => !taken.Contains(candidate));
            taken.Add(nearest);
            return nearest;
        });
    }

    /// <summary>One round of Lloyd's iteration.</summary>
    private static double[][] Relaxed(double[][] centers, double[][] candidates, double[] masses, int[] order)
    {
        var tree = new KdTree(centers);
        double[] totals = new double[centers.Length];
        double[][] moments = Array.ConvertAll(centers, center => new double[center.Length]);
        foreach (int candidate in order)
        {
            double[] point = candidates[candidate];
            int nearest = tree.Nearest(point);
            totals[nearest] += masses[candidate];
            for (int axis = 0; axis < point.Length; axis++)
            {
                moments[nearest][axis] += masses[candidate] * point[axis];
            }
        }

        double[] Moved(double[] center, int i) =>
            totals[i] > 0 ? Array.ConvertAll(moments[i], sum => sum / totals[i]) : center;
        return [.. centers.Select(Moved)];
    }
}
