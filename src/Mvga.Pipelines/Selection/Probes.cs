using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Selection;

/// <summary>A probe as a row that may come.</summary>
/// <param name="Share">Its chance among all probes.</param>
/// <param name="Size">See <see cref="Row.Size"/>.</param>
/// <param name="Gain">See <see cref="Row.Gain"/>.</param>
internal readonly record struct ProbeRow(double Share, double Size, double Gain);

/// <summary>Where a new measurement may come: between neighbours, across the hull, and just outside it.</summary>
internal sealed class Probes
{
    /// <summary>The chance of the chords across the hull, where that of the edges of the tree is 1.</summary>
    private const double OfChords = 0.25;

    /// <summary>The farthest that a probe lies outside the nodes, as a share of a chord.</summary>
    private const double FarthestOutside = 0.05;

    private readonly Nodes _points;

    public Probes(TrainingSet training)
    {
        var skeleton = new Skeleton(training.Nodes);
        int count = training.Nodes.Count;
        Predicate<Probe> isInHollow = skeleton.InHollow();
        Probe[] across = Array.FindAll(skeleton.OnChords(parts: 2), probe => !isInHollow(probe));

        // A new node is as likely beyond the outermost ones as in two of the gaps, and about a gap away.
        int[] corners = skeleton.Outermost;
        double reach = Math.Min(1.0 / count, FarthestOutside);
        Probe[] beyond =
        [
            .. corners.Select((node, i) => skeleton.Beyond(node, corners[(i + 1) % corners.Length], reach)),
        ];
        Probe[] probes = [.. skeleton.OnEdges(parts: 2), .. across, .. beyond];

        // Half of the new nodes fall in each gap alike, as the old ones did, and half in proportion to its length.
        double length = skeleton.Edges.Sum(edge => edge.Length);
        double[] shares =
        [
            .. skeleton.Edges.Select(edge => ((1.0 / count) + (edge.Length / length)) / 2),
            .. across.Select(_ => OfChords / across.Length),
            .. beyond.Select(_ => 2.0 / count / beyond.Length),
        ];
        double total = shares.Sum();

        // A node is what its first row is, but no heavier than its neighbours.
        var rows = new Row[count];
        Array.ForEach([.. training.Rows.Reverse()], row => rows[row.Node] = row);
        double[] sizes = Array.ConvertAll(rows, row => row.Size);
        foreach ((int from, int to, _) in skeleton.Edges)
        {
            (sizes[from], sizes[to]) = (Math.Min(sizes[from], rows[to].Size), Math.Min(sizes[to], rows[from].Size));
        }

        ProbeRow RowAt(Probe probe, double share)
        {
            int other = probe.Fraction < 0 ? probe.From : probe.To;
            double gain = Math.Sqrt(rows[probe.From].Gain * rows[other].Gain);
            return new ProbeRow(share / total, Math.Max(sizes[probe.From], sizes[other]), gain);
        }

        Inside = probes.Length - beyond.Length;
        _points = skeleton.PointsOf(probes);
        Rows = [.. probes.Zip(shares, RowAt)];
    }

    public ProbeRow[] Rows { get; }

    /// <summary>How many of them, from the first, lie between the nodes.</summary>
    public int Inside { get; }

    /// <summary>The values of a family at the probes, on the heap.</summary>
    public Block MatrixOf(Family family, Workers workers) =>
        MemberValues.At(family, Operator.Value, _points).ToMatrix([0], workers);
}
