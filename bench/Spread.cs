namespace Mvga.Benchmarks;

/// <summary>How the nodes of a workload lie.</summary>
internal enum Spread
{
    Random,
    Lattice,
    Clustered,
}

internal static class Spreads
{
    /// <summary>Half of the clustered nodes lie in this many blobs, each this part of the domain wide.</summary>
    private const int Blobs = 5;
    private const double BlobWidth = 0.15;

    /// <summary>So many nodes of a domain. A lattice has levels enough for the degree, and may be thinned.</summary>
    public static Nodes In(this Spread spread, Domain domain, int count, int degree, int seed = 0) =>
        spread switch
        {
            Spread.Lattice => Lattice(domain, count, degree, seed),
            Spread.Clustered => Clustered(domain, count, seed),
            _ => NodeSets.Random(domain, count, seed),
        };

    private static Nodes Lattice(Domain domain, int count, int degree, int seed)
    {
        int levels = Math.Max(degree + 1, (int)Math.Pow(count, 1.0 / domain.Dimension));
        Nodes grid = NodeSets.Grid(domain, levels);
        while (grid.Count < count)
        {
            levels = (int)Math.Ceiling(levels * Math.Pow((double)count / grid.Count, 1.0 / domain.Dimension));
            grid = NodeSets.Grid(domain, levels);
        }

        int[] order = [.. Enumerable.Range(0, grid.Count)];
        new Random(seed).Shuffle(order);
        return grid.Subset([.. order.Take(count).Order()]);
    }

    private static Nodes Clustered(Domain domain, int count, int seed)
    {
        double[][] centres = NodeSets.Random(domain, Blobs, seed + 1).ToRows();
        double[] Drawn(double[] point, int node)
        {
            double[] moved = [.. centres[node % Blobs].Zip(point, (from, to) => double.Lerp(from, to, BlobWidth))];
            return node % 2 == 0 && domain.Contains(moved) ? moved : point;
        }

        return Nodes.FromRows([.. NodeSets.Random(domain, count, seed).ToRows().Select(Drawn)]);
    }
}
