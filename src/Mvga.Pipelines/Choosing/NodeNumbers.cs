namespace Mvga.Choosing;

/// <summary>Numbers the distinct nodes of any conditions, in the order in which they are met.</summary>
internal sealed class NodeNumbers : IEqualityComparer<(Nodes Nodes, int Index)>
{
    private readonly Dictionary<(Nodes Nodes, int Index), int> _numbers;

    public NodeNumbers() => _numbers = new(this);

    public int Count => _numbers.Count;

    /// <summary>The number of each of these nodes. Copies get the same one.</summary>
    public int[] Of(Nodes nodes)
    {
        int[] numbers = new int[nodes.Count];
        for (int index = 0; index < numbers.Length; index++)
        {
            numbers[index] = _numbers.TryAdd((nodes, index), Count) ? Count - 1 : _numbers[(nodes, index)];
        }

        return numbers;
    }

    public bool Equals((Nodes Nodes, int Index) x, (Nodes Nodes, int Index) y)
    {
        for (int axis = 0; axis < x.Nodes.Dimension; axis++)
        {
            if (x.Nodes.Columns[axis][x.Index] != y.Nodes.Columns[axis][y.Index])
            {
                return false;
            }
        }

        return true;
    }

    public int GetHashCode((Nodes Nodes, int Index) obj) => (int)Mixing.HashOf(obj.Nodes, obj.Index);
}
