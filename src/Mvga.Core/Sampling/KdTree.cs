namespace Mvga;

/// <summary>Points split again and again at the median of their widest axis, for finding the nearest.</summary>
internal sealed class KdTree
{
    /// <summary>So few points are searched faster one by one.</summary>
    private const int Leaf = 6;

    /// <summary>The widest axis is judged from about this many points.</summary>
    private const int WidthSamples = 64;

    private readonly double[][] _points;
    private readonly int[] _axes;

    public KdTree(double[][] points)
    {
        _points = points;
        _axes = new int[points.Length];
        Order = [.. Enumerable.Range(0, points.Length)];
        Split(0, points.Length, new double[points.Length]);
    }

    /// <summary>The positions of the points in an order in which neighbours tend to follow each other.</summary>
    public int[] Order { get; }

    /// <summary>The position of the nearest point that passes a test and lies within a distance, or −1.</summary>
    public int Nearest(double[] point, double within = double.PositiveInfinity, Predicate<int>? accepts = null)
    {
        (int Index, double Squared) best = (-1, within * within);
        Search(0, Order.Length, point, accepts, ref best);
        return best.Index;
    }

    private void Split(int first, int end, double[] keys)
    {
        if (end - first <= Leaf)
        {
            return;
        }

        int middle = (first + end) / 2;
        _axes[middle] = WidestAxis(first, end);
        for (int i = first; i < end; i++)
        {
            keys[i] = _points[Order[i]][_axes[middle]];
        }

        Array.Sort(keys, Order, first, end - first);
        Split(first, middle, keys);
        Split(middle + 1, end, keys);
    }

    private int WidestAxis(int first, int end)
    {
        int widestAxis = 0;
        double widest = -1;
        for (int axis = 0; axis < _points[0].Length; axis++)
        {
            double low = double.PositiveInfinity;
            double high = double.NegativeInfinity;
            for (int i = first; i < end; i += 1 + ((end - first) / WidthSamples))
            {
                low = Math.Min(low, _points[Order[i]][axis]);
                high = Math.Max(high, _points[Order[i]][axis]);
            }

            if (high - low > widest)
            {
                widest = high - low;
                widestAxis = axis;
            }
        }

        return widestAxis;
    }

    private void Search(
        int first,
        int end,
        double[] point,
        Predicate<int>? accepts,
        ref (int Index, double Squared) best
    )
    {
        if (end - first <= Leaf)
        {
            for (int i = first; i < end; i++)
            {
                double squared = Vectors.SquaredDistance(point, _points[Order[i]]);
                if (squared < best.Squared && (accepts is null || accepts(Order[i])))
                {
                    best = (Order[i], squared);
                }
            }

            return;
        }

        int middle = (first + end) / 2;
        double gap = point[_axes[middle]] - _points[Order[middle]][_axes[middle]];
        (int First, int End) near = gap < 0 ? (first, middle) : (middle + 1, end);
        (int First, int End) far = gap < 0 ? (middle + 1, end) : (first, middle);
        Search(near.First, near.End, point, accepts, ref best);
        if (gap * gap < best.Squared)
        {
            Search(middle, middle + 1, point, accepts, ref best);
            Search(far.First, far.End, point, accepts, ref best);
        }
    }
}
