using Mvga.Numerics;

namespace Mvga;

/// <summary>The rows of L, grouped by their nodes and cut into tiles.</summary>
internal sealed class RowLayout
{
    private readonly int[] _tileNodes;
    private readonly int[] _firstTiles;

    /// <param name="groups">Groups that have at least one node each.</param>
    /// <param name="columns">How many polynomials a tile will hold.</param>
    public RowLayout(NodeGroup[] groups, int columns)
    {
        Groups = groups;
        _tileNodes = Array.ConvertAll(groups, group => Tuning.TileNodes((double)group.Jet.Planes * columns));
        _firstTiles = new int[groups.Length + 1];
        for (int i = 0; i < groups.Length; i++)
        {
            int nodes = groups[i].Nodes.Count;
            _firstTiles[i + 1] = _firstTiles[i] + ((nodes - 1) / _tileNodes[i]) + 1;
            NodeCount += nodes;
            RowCount += (long)nodes * groups[i].Sets.Length;
            StackRows += (long)nodes * groups[i].Jet.Planes;
        }
    }

    public NodeGroup[] Groups { get; }

    public int TileCount => _firstTiles[^1];

    public long NodeCount { get; }

    public long RowCount { get; }

    public long StackRows { get; }

    public bool HasDerivatives => StackRows > NodeCount;

    public Tile this[int index]
    {
        get
        {
            int group = GroupOf(index),
                first = (index - _firstTiles[group]) * _tileNodes[group];
            return new Tile(Groups[group], first, Math.Min(_tileNodes[group], Groups[group].Nodes.Count - first));
        }
    }

    public static RowLayout Of(IEnumerable<RowBlock> conditions, int columns) =>
        new(
            [
                .. conditions
                    .Index()
                    .Where(condition => condition.Item.Count > 0)
                    .GroupBy(condition => condition.Item.Nodes)
                    .Select(group => NodeGroup.Of(group.Key, [.. group])),
            ],
            columns
        );

    public int GroupOf(int tile)
    {
        int found = Array.BinarySearch(_firstTiles, tile);
        return found >= 0 ? found : ~found - 1;
    }
}
