using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Tiles;

/// <summary>The rows of L, grouped by their nodes and cut into tiles.</summary>
internal sealed class RowLayout
{
    private readonly int[] _nodesPerTile;
    private readonly int[] _firstTiles;

    /// <param name="groups">Groups that have at least one node each.</param>
    /// <param name="columns">How many members a tile will hold.</param>
    public RowLayout(NodeGroup[] groups, int columns)
    {
        Groups = groups;
        _nodesPerTile = Array.ConvertAll(groups, group => Tuning.TileNodes((double)group.Jet.Planes * columns));
        _firstTiles = new int[groups.Length + 1];
        for (int i = 0; i < groups.Length; i++)
        {
            int nodes = groups[i].Nodes.Count;
            int tiles = ((nodes - 1) / _nodesPerTile[i]) + 1;
            _firstTiles[i + 1] = _firstTiles[i] + tiles;
            NodeCount += nodes;
            RowCount += (long)nodes * groups[i].Sets.Length;
            StackRows += (long)nodes * groups[i].Jet.Planes;
        }
    }

    public NodeGroup[] Groups { get; }

    public int TileCount => _firstTiles[^1];

    public long NodeCount { get; }

    /// <summary>The rows of L.</summary>
    public long RowCount { get; }

    /// <summary>The columns of L: one for each derivative that is carried at each node.</summary>
    public long StackRows { get; }

    public bool HasDerivatives => StackRows > NodeCount;

    public Tile this[int index]
    {
        get
        {
            int group = GroupOf(index);
            int first = (index - _firstTiles[group]) * _nodesPerTile[group];
            int count = Math.Min(_nodesPerTile[group], Groups[group].Nodes.Count - first);
            return new Tile(Groups[group], first, count);
        }
    }

    /// <summary>The layout of some conditions. Those on equal nodes share a group.</summary>
    public static RowLayout Of(IReadOnlyList<RowBlock> conditions, int columns)
    {
        if (conditions is [{ Count: > 0 } only])
        {
            return new RowLayout([NodeGroup.Of(only.Nodes, [(0, only)])], columns);
        }

        IEnumerable<NodeGroup> groups = conditions
            .Index()
            .Where(condition => condition.Item.Count > 0)
            .GroupBy(condition => condition.Item.Nodes)
            .Select(alike => NodeGroup.Of(alike.Key, [.. alike]));
        return new RowLayout([.. groups], columns);
    }

    public int GroupOf(int tile)
    {
        int found = Array.BinarySearch(_firstTiles, tile);
        return found >= 0 ? found : ~found - 1;
    }

    /// <summary>The norm of the rows of the constant 1. It is 0 if every row is made of derivatives.</summary>
    public double NormOfConstant(Box box)
    {
        double norm = 0;
        foreach (NodeGroup group in Groups)
        {
            norm = double.Hypot(norm, group.NormOf(group.Terms.Where(term => term.Plane == 0), box));
        }

        return norm;
    }

    /// <summary>About this many of the nodes, evenly from all groups, one to a row, in scratch memory.</summary>
    public Block SampleOfNodes(int count)
    {
        int ShareOf(NodeGroup group) => (int)Math.Ceiling((double)count * group.Nodes.Count / NodeCount);

        int[][] picks = Array.ConvertAll(Groups, group => StratifiedSample.Of(group.Nodes.Count, ShareOf(group)));
        Block sample = Scratch.Take(picks.Sum(nodes => nodes.Length), Groups[0].Nodes.Dimension);
        for (int axis = 0; axis < sample.Columns; axis++)
        {
            int row = 0;
            for (int group = 0; group < picks.Length; group++)
            {
                double[] coordinates = Groups[group].Nodes.Columns[axis];
                foreach (int node in picks[group])
                {
                    sample[row++, axis] = coordinates[node];
                }
            }
        }

        return sample;
    }
}
