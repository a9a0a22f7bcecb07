using Mvga.Pdes.Enrichment;
using Mvga.Pdes.Features;

namespace Mvga.Pdes.Estimation;

/// <summary>Estimates the error in u that the residuals of one condition cause.</summary>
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

    private readonly PdeFeatures _features;
    private readonly BoundTerm[] _terms;
    private readonly double[] _measures;
    private readonly double[][] _charted;
    private readonly double[] _localLengths;
    private readonly int[] _order;
    private readonly List<Cell> _cells = [];

    public ResidualEffect(PdeFeatures features, Condition condition, double[] measures)
    {
        _features = features;
        _terms = condition.Rows.Terms;
        _measures = measures;
        _charted = Array.ConvertAll(condition.Nodes.ToRows(), features.Shape.Chart.Undo);
        _localLengths = condition.Nodes.Sample(features.LocalLength);
        _order = new KdTree(_charted).Order;
        AddCells(0, _order.Length, depth: 0);
    }

    /// <param name="residuals">One for each node.</param>
    /// <param name="gain">See <see cref="Amplification.OfCondition"/>.</param>
    public double Of(double[] residuals, double gain)
    {
        double[] byDepth = new double[_cells.Select(cell => cell.Depth).DefaultIfEmpty().Max() + 1];
        foreach (Cell cell in _cells)
        {
            double sum = 0;
            foreach (int node in _order.AsSpan(cell.First, cell.Count))
            {
                sum += _measures[node] / cell.Measure * residuals[node];
            }

            double share = cell.Measure / _cells[0].Measure;
            double response = Math.Max(1 / cell.LocalSize, share * gain / cell.GlobalSize);
            byDepth[cell.Depth] = Math.Max(byDepth[cell.Depth], Math.Abs(sum) * response);
        }

        // A concentrated source acts on every scale at once, which makes the logarithm of its potential.
        double effect = _features.Equation.SourceBreak is null ? byDepth.Max() : byDepth.Sum();

        // A given value is missed by its residual, node by node.
        for (int node = 0; node < residuals.Length && _terms is [{ Derivative.Order: 0 }]; node++)
        {
            effect = Math.Max(effect, _terms[0].At(node) == 0 ? 0 : Math.Abs(residuals[node] / _terms[0].At(node)));
        }

        return effect;
    }

    /// <summary>Adds a run of the tree's order, and its halves.</summary>
    private void AddCells(int first, int count, int depth)
    {
        int[] nodes = _order[first..(first + count)];
        double scale = _order.Length <= SmallestCell ? 1 : ScaleOf(nodes);
        double measure = nodes.Sum(node => _measures[node]);
        double[] lengths = Vectors.Times(scale, _features.Lengths);
        double local = 0;
        double global = 0;
        foreach (BoundTerm term in _terms)
        {
            double coefficient = term.PerNode is null
                ? Math.Abs(term.Constant)
                : nodes.Average(node => Math.Abs(term.At(node)));
            local += coefficient * OperatorSize.Of(term.Derivative, lengths);
            global += coefficient * OperatorSize.Of(term.Derivative, _features.Lengths);
        }

        if (global > 0 && measure > 0 && scale > 0)
        {
            _cells.Add(new Cell(first, count, depth, measure, local, global));
        }

        // The ends of an interval are cells by themselves.
        if (count > SmallestCell || (count > 1 && _order.Length <= SmallestCell))
        {
            int half = count / 2;
            int skipped = count > SmallestCell ? 1 : 0;
            AddCells(first, half, depth + 1);
            AddCells(first + half + skipped, count - half - skipped, depth + 1);
        }
    }

    /// <summary>The size of the box around some nodes, as a share of the chart.</summary>
    /// <remarks>A few nodes that crowd at two different corners span a large box, but stand for little.</remarks>
    private double ScaleOf(int[] nodes)
    {
        double squares = 0;
        for (int axis = 0; axis < _features.Dimension; axis++)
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

        double narrowest = _features.Lengths.Zip(_features.Stretch, (length, stretch) => length / stretch).Min();
        double farthest = nodes.Max(node => _localLengths[node]) / narrowest;
        return Math.Min(Math.Sqrt(squares / _features.Dimension), farthest);
    }

    /// <summary>A run of nodes, with the size of the operator on its own scale and on that of the domain.</summary>
    private readonly record struct Cell(
        int First,
        int Count,
        int Depth,
        double Measure,
        double LocalSize,
        double GlobalSize
    );
}
