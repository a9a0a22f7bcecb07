using Mvga.Pdes.Enrichment;

namespace Mvga.Pdes.Estimation;

/// <summary>Estimates the error in u that the residuals of one rule cause.</summary>
/// <remarks>
/// Solving a PDE smooths. A residual with the mean r over a cell of size h changes u nearby by r over the size that
/// the operator has on that scale: by r for a given value, by about r h for a flux and r h² for Poisson's equation.
/// It also feeds the weakest mode of the whole problem, in proportion to the cell's share. The estimate is the largest
/// such effect over cells of all sizes, so a ripple counts for little, and a small source for its whole strength.
/// </remarks>
internal sealed class ResidualEffect
{
    /// <summary>A cell with so few nodes has no meaningful mean or size, and is not split.</summary>
    private const int SmallestCell = 8;

    /// <summary>The largest residual is about this many times the largest that the nodes see.</summary>
    private const double BetweenNodes = 1.2;

    private readonly Collocated _at;
    private readonly double[][] _sizes;
    private readonly double[][] _charted;
    private readonly int[] _order;
    private readonly List<Cell> _cells = [];

    /// <param name="at">The nodes.</param>
    /// <param name="sizes">
    /// For each order, the size of the operator's terms at each node, on the domain's scale.
    /// </param>
    public ResidualEffect(Collocated at, double[][] sizes)
    {
        _at = at;
        _sizes = sizes;
        _charted = Array.ConvertAll(at.Sites.Nodes.ToRows(), at.Region.Shape.Chart.Undo);
        _order = new KdTree(_charted).Order;
        AddCells(0, _order.Length);
    }

    /// <param name="residuals">One for each node.</param>
    /// <param name="gain">The error that a residual of the operator's own size, all over, could cause.</param>
    /// <param name="finest">The share of a local length over which the solution can vary.</param>
    public double Of(double[] residuals, double gain, double finest)
    {
        double effect = 0;
        foreach (Cell cell in _cells)
        {
            double mean = 0;
            foreach (int node in _order.AsSpan(cell.First, cell.Count))
            {
                mean += _at.Measures[node] / cell.Measure * residuals[node];
            }

            double share = cell.Measure / _cells[0].Measure;
            effect = Math.Max(effect, Math.Abs(mean) * Math.Max(1 / cell.LocalSize, share * gain / cell.GlobalSize));
        }

        // Where no derivative smooths it, as in a given value or on an axis, a residual counts node by node.
        for (int node = 0; node < residuals.Length; node++)
        {
            double size = SizeOn(finest * _at.Scales[node], order => _sizes[order][node]);
            effect = size > 0 ? Math.Max(effect, BetweenNodes * Math.Abs(residuals[node]) / size) : effect;
        }

        return effect;
    }

    private double SizeOn(double scale, Func<int, double> ofOrder)
    {
        double size = 0;
        for (int order = _sizes.Length - 1; order >= 0; order--)
        {
            size = (size / scale) + ofOrder(order);
        }

        return size;
    }

    /// <summary>Adds a run of the tree's order, and its halves.</summary>
    private void AddCells(int first, int count)
    {
        int[] nodes = _order[first..(first + count)];
        double scale = _order.Length <= SmallestCell ? 1 : ScaleOf(nodes);
        double measure = nodes.Sum(node => _at.Measures[node]);
        double[] means = Array.ConvertAll(_sizes, sizes =>
            nodes.Sum(node => _at.Measures[node] / measure * sizes[node])
        );
        if (means.Sum() > 0 && scale > 0)
        {
            _cells.Add(new Cell(first, count, measure, SizeOn(scale, order => means[order]), means.Sum()));
        }

        if (count > SmallestCell)
        {
            AddCells(first, count / 2);
            AddCells(first + (count / 2) + 1, count - (count / 2) - 1);
        }
    }

    /// <summary>The size of the box around some nodes, as a share of the chart.</summary>
    /// <remarks>A few nodes that crowd at two different corners span a large box, but stand for little.</remarks>
    private double ScaleOf(int[] nodes)
    {
        double squares = 0;
        for (int axis = 0; axis < _charted[0].Length; axis++)
        {
            double low = double.PositiveInfinity;
            double high = double.NegativeInfinity;
            foreach (int node in nodes)
            {
                low = Math.Min(low, _charted[node][axis]);
                high = Math.Max(high, _charted[node][axis]);
            }

            squares += (high - low) * (high - low) / 4;
        }

        return Math.Min(Math.Sqrt(squares / _charted[0].Length), nodes.Max(node => _at.Scales[node]));
    }

    /// <summary>A run of nodes, with the size of the operator on its own scale and on that of the domain.</summary>
    private readonly record struct Cell(int First, int Count, double Measure, double LocalSize, double GlobalSize);
}
