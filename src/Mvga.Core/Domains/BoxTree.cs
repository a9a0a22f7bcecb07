namespace Mvga;

/// <summary>
/// Boxes along the axes, nested in larger ones, so that those which meet another are found in log n steps.
/// </summary>
/// <remarks>
/// Each node is followed by its descendants, so a search either goes on to the next or skips them all.
/// </remarks>
internal sealed class BoxTree
{
    private readonly List<Node> _nodes = [];

    public BoxTree(IEnumerable<(double[] Low, double[] High)> boxes)
    {
        Node[] leaves = [.. boxes.Select((box, item) => new Node(box.Low, box.High, item, Size: 1))];
        if (leaves.Length > 0)
        {
            Add(leaves);
        }
    }

    /// <summary>The positions of the boxes that meet or touch one, in no order. A foreach allocates nothing.</summary>
    public Search Meeting(ReadOnlySpan<double> low, ReadOnlySpan<double> high) => new(this, low, high);

    private Node Add(Span<Node> leaves)
    {
        int place = _nodes.Count;
        _nodes.Add(leaves[0]);
        if (leaves.Length > 1)
        {
            int axis = WidestAxis(leaves);
            leaves.Sort((one, other) => one.Low[axis].CompareTo(other.Low[axis]));
            Node left = Add(leaves[..(leaves.Length / 2)]);
            Node right = Add(leaves[(leaves.Length / 2)..]);
            double[] low = [.. left.Low.Zip(right.Low, Math.Min)];
            double[] high = [.. left.High.Zip(right.High, Math.Max)];
            _nodes[place] = new Node(low, high, Item: -1, _nodes.Count - place);
        }

        return _nodes[place];
    }

    private static int WidestAxis(Span<Node> leaves)
    {
        double[] least = [.. leaves[0].Low];
        double[] greatest = [.. least];
        foreach (Node leaf in leaves)
        {
            for (int axis = 0; axis < least.Length; axis++)
            {
                least[axis] = Math.Min(least[axis], leaf.Low[axis]);
                greatest[axis] = Math.Max(greatest[axis], leaf.Low[axis]);
            }
        }

        return Enumerable.Range(0, least.Length).MaxBy(axis => greatest[axis] - least[axis]);
    }

    public ref struct Search(BoxTree tree, ReadOnlySpan<double> low, ReadOnlySpan<double> high)
    {
        private readonly ReadOnlySpan<double> _low = low;
        private readonly ReadOnlySpan<double> _high = high;
        private int _next;

        public int Current { get; private set; }

        public readonly Search GetEnumerator() => this;

        public bool MoveNext()
        {
            Current = -1;
            while (Current < 0 && _next < tree._nodes.Count)
            {
                Node node = tree._nodes[_next];
                bool meets = true;
                for (int axis = 0; axis < _low.Length; axis++)
                {
                    meets &= node.Low[axis] <= _high[axis] && node.High[axis] >= _low[axis];
                }

                _next += meets ? 1 : node.Size;
                Current = meets ? node.Item : -1;
            }

            return Current >= 0;
        }

        /// <summary>The positions in ascending order.</summary>
        public readonly List<int> InOrder()
        {
            List<int> items = [];
            foreach (int item in this)
            {
                items.Add(item);
            }

            items.Sort();
            return items;
        }
    }

    /// <summary>
    /// A box, with its position if it was given, and the number of nodes from it to the end of its own.
    /// </summary>
    private readonly record struct Node(double[] Low, double[] High, int Item, int Size);
}
