using Mvga.Assessment;
using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Selection;

/// <summary>Where a new measurement may come: between neighbours, across the hull, and just outside it.</summary>
internal sealed class Probes
{
    private readonly Nodes _points;

    /// <summary>For each probe, its share of all, and the size and gain that a row would have there.</summary>
    private readonly (double Share, double Size, double Gain)[] _rows;

    public Probes(TrainingSet training)
    {
        var skeleton = new Skeleton(training.Nodes);
        int count = training.Nodes.Count;
        Predicate<Probe> isInHollow = skeleton.InHollow();
        Probe[] across = Array.FindAll(skeleton.OnChords(parts: 2), probe => !isInHollow(probe));
        double length = skeleton.Edges.Sum(edge => edge.Length);

        // A new node falls in each gap about as often as in any other, or else in proportion to its length.
        double even = 0.5;
        IEnumerable<double> ofEdges = skeleton.Edges.Select(edge =>
            (even / count) + ((1 - even) * edge.Length / length)
        );

        // It falls beyond an outermost node as often, and by about the mean spacing.
        int[] outermost = skeleton.Outermost;
        double reach = Math.Min(1 / count, 0.05);
        Probe[] beyond =
        [
            .. outermost.Select((node, i) => new Probe(node, outermost[(i + 1) % outermost.Length], -reach)),
        ];

        Probe[] probes = [.. skeleton.OnEdges(parts: 2), .. across, .. beyond];
        double[] shares =
        [
            .. ofEdges,
            .. across.Select(_ => 0.25 / across.Length),
            .. beyond.Select(_ => 2.0 / count / beyond.Length),
        ];
        double total = shares.Sum();

        // A node is what its first row is. Between two, a row is as light as the lighter.
        var firstRows = new Row[count];
        foreach (Row row in training.Rows.Reverse())
        {
            firstRows[row.Node] = row;
        }

        (double, double, double) RowAt(Probe probe, int index)
        {
            (Row from, Row to) = (firstRows[probe.From], firstRows[probe.Fraction < 0 ? probe.From : probe.To]);
            return (shares[index] / total, Math.Min(from.Size, to.Size), Math.Sqrt(from.Gain * to.Gain));
        }

        _points = skeleton.PointsOf(probes);
        _rows = [.. probes.Select(RowAt)];
    }

    /// <summary>The values of a family at the probes, on the heap.</summary>
    public Block MatrixOf(Family family, Workers workers) =>
        MemberValues.At(family, Operator.Value, _points).ToMatrix([0], workers);

    /// <summary>The mean variance of the error of a new measurement, if a row has noise 1.</summary>
    /// <param name="root">A row for each probe, whose squares add up to the variance of the fit there.</param>
    public double MeanVariance(Block root)
    {
        Block variances = root.RowSquares();
        double mean = 0;
        for (int i = 0; i < _rows.Length; i++)
        {
            (double share, double size, double gain) = _rows[i];
            mean += share * gain * gain * (1 + (size * size * variances[i, 0]));
        }

        return mean;
    }

    /// <summary>That mean for a fit with no variance: the noise alone.</summary>
    public double MeanNoise => _rows.Sum(row => row.Share * row.Gain * row.Gain);
}
