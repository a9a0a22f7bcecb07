using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Assessment.Swings;

/// <summary>A few points between the nodes, on chords from the outermost nodes and those of high leverage.</summary>
internal sealed class ProbePoints
{
    /// <summary>One probe for this many nodes adds a few per cent to a fit.</summary>
    private const int NodesPerProbe = 48;
    private const int MostStrips = 6;

    private readonly RowLayout _layout;
    private readonly int _onChords;
    private readonly int _inGaps;
    private NodeCloud? _cloud;

    public ProbePoints(RowLayout layout, Box box, Leverages leverages)
    {
        _layout = layout;
        _onChords = Tuning.Strip * (int)Math.Min(1 + (layout.NodeCount / (NodesPerProbe * Tuning.Strip)), MostStrips);
        _inGaps = box.Dimension == 1 ? Tuning.Strip : 0;
        Box = box;
        Landmarks = NodeAddress.OnFaces(layout, box);
        AddHighLeverages(leverages, _onChords);
    }

    /// <summary>The range of the nodes.</summary>
    public Box Box { get; }

    /// <summary>The nodes from which the chords start.</summary>
    public List<NodeAddress> Landmarks { get; }

    public int Count => _onChords + _inGaps;

    /// <summary>The nodes, gathered when they are first needed.</summary>
    public NodeCloud Cloud => _cloud ??= new NodeCloud(_layout, Box, Landmarks);

    /// <summary>The points, and then as many nodes that have no value, if any do. In scratch memory.</summary>
    public Block Place()
    {
        bool hasAllValues = Array.TrueForAll(_layout.Groups, NodeAddress.HasValues);
        Block points = Scratch.Take(hasAllValues ? Count : 2 * Count, Box.Dimension);
        WriteChords(points.RowRange(0, _onChords));
        if (_inGaps > 0)
        {
            WriteMiddlesOfGaps(points.RowRange(_onChords, _inGaps));
        }

        if (!hasAllValues)
        {
            WriteNodes(points.RowRange(Count, Count));
            MoveOutOfVoids(points.RowRange(0, Count));
        }

        return points;
    }

    /// <summary>Adds the node of highest leverage in each of some equal stretches of every group.</summary>
    private void AddHighLeverages(Leverages leverages, int chords)
    {
        const int ProbesPerStretch = 6;
        for (int group = 0; group < _layout.Groups.Length; group++)
        {
            ReadOnlySpan<double> ofNodes = leverages.OfRows[group];
            int length = 1 + (ofNodes.Length / (chords / ProbesPerStretch));
            for (int first = 0; first < ofNodes.Length; first += length)
            {
                ReadOnlySpan<double> stretch = ofNodes.Slice(first, Math.Min(length, ofNodes.Length - first));
                int highest = stretch.IndexOf(DataRange.Empty.Including(stretch).High);
                Landmarks.Add(new NodeAddress(_layout.Groups[group], first + Math.Max(highest, 0)));
            }
        }
    }

    /// <summary>Half of the chords join two landmarks, and half lead from one to any node.</summary>
    private void WriteChords(Block points)
    {
        for (int chord = 0; chord < points.Rows; chord++)
        {
            NodeAddress from = Landmarks[chord / 2 % Landmarks.Count];
            NodeAddress to =
                chord % 2 == 0
                    ? Landmarks[(int)(Mixing.Unit((ulong)chord) * Landmarks.Count)]
                    : NodeAddress.Random(_layout, (ulong)chord);
            double fraction = Chords.Fraction(chord);
            for (int axis = 0; axis < points.Columns; axis++)
            {
                points[chord, axis] = Chords.Along(from[axis], to[axis], fraction);
            }
        }
    }

    /// <summary>Chords can miss a gap. On a line the gaps are cheap to find, and the widest get a probe each.</summary>
    private void WriteMiddlesOfGaps(Block points)
    {
        const int MostSorted = 256;
        List<double> sorted = [Box.Low[0], Box.High[0]];
        foreach (NodeGroup group in _layout.Groups)
        {
            double[] coordinates = group.Nodes.Columns[0];
            foreach (int node in StratifiedSample.Of(coordinates.Length, MostSorted))
            {
                sorted.Add(coordinates[node]);
            }
        }

        sorted.Sort();
        double[] widths = new double[sorted.Count - 1];
        for (int gap = 0; gap < widths.Length; gap++)
        {
            widths[gap] = sorted[gap + 1] - sorted[gap];
        }

        int[] widest = Leverages.Greatest(widths, points.Rows);
        for (int row = 0; row < points.Rows; row++)
        {
            int gap = widest[row % widest.Length];
            points[row, 0] = Chords.Along(sorted[gap], sorted[gap + 1], 0.5);
        }
    }

    private void WriteNodes(Block points)
    {
        var valueless = new RowLayout(Array.FindAll(_layout.Groups, group => !NodeAddress.HasValues(group)), 1);
        for (int row = 0; row < points.Rows; row++)
        {
            var node = NodeAddress.Random(valueless, (ulong)row);
            for (int axis = 0; axis < points.Columns; axis++)
            {
                points[row, axis] = node[axis];
            }
        }
    }

    /// <summary>
    /// The solution of an equation is wild in the holes of its domain, and would never seem calm there.
    /// </summary>
    private void MoveOutOfVoids(Block points)
    {
        // On fewer nodes than this the search costs less than the shape of the region does.
        const int ManyNodes = 1500;
        if (_layout.NodeCount < ManyNodes)
        {
            return;
        }

        var region = new Region(Cloud, isShapeMeant: true);
        for (int row = 0; row < points.Rows; row++)
        {
            double[] point = [.. points.RowRange(row, 1).Transposed().Column(0)];
            double[] place = region.Contains(point) ? point : Cloud.Points[Cloud.Nearest(point).Node];
            Transposition.Apply(points.RowRange(row, 1), Block.ColumnOf(place));
        }
    }
}
