namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>
/// The paper's L: it takes a stack on the nodes of all conditions to the weighted rows of the problem.
/// </summary>
internal sealed class PaperRows
{
    private readonly List<Entry> _entries = [];
    private readonly int _rowCount;
    private readonly double _largestCoefficient;
    private readonly double[] _largestCoordinates;

    public PaperRows(InnerProduct innerProduct)
    {
        Nodes[] sets = [.. innerProduct.Blocks.Select(block => block.Nodes).Distinct()];
        Nodes = sets.Aggregate((all, next) => all.Concat(next));
        Stack = new PaperStack(Nodes, innerProduct.Order);
        foreach (RowBlock block in innerProduct.Blocks)
        {
            int firstNode = sets.TakeWhile(set => set != block.Nodes).Sum(set => set.Count);
            foreach (BoundTerm term in block.Terms)
            {
                int firstColumn = Stack.OffsetOf(term.Derivative) + firstNode;
                for (int node = 0; node < block.Count; node++)
                {
                    _entries.Add(new Entry(_rowCount + node, firstColumn + node, block.Weight(node) * term.At(node)));
                }
            }

            _rowCount += block.Count;
        }

        _largestCoefficient = _entries.Select(entry => Math.Abs(entry.Coefficient)).DefaultIfEmpty().Max();
        _largestCoordinates = [.. Nodes.Columns.Select(column => column.Max(Math.Abs))];
    }

    /// <summary>The paper's X: each distinct set of nodes once, in the order of the conditions.</summary>
    public Nodes Nodes { get; }

    public PaperStack Stack { get; }

    /// <summary>L q.</summary>
    public double[] Apply(double[] q)
    {
        double[] rows = new double[_rowCount];
        foreach (Entry entry in _entries)
        {
            rows[entry.Row] += entry.Coefficient * q[entry.Column];
        }

        return rows;
    }

    /// <summary>What ‖L q‖ would be if terms could not cancel: the size against which it counts as zero.</summary>
    public double SizeOf(double[] q) =>
        PaperArnoldi.Norm([.. _entries.Select(entry => entry.Coefficient * q[entry.Column])]);

    /// <summary>
    /// How large L could make a coordinate times a column. Rounding errors reach the rows in that proportion.
    /// </summary>
    public double LargestMultipleOf(int axis, PaperColumn column) =>
        _largestCoordinates[axis] * (column.IsSilent ? _largestCoefficient : 1);

    /// <summary>An entry of L that is not zero.</summary>
    private readonly record struct Entry(int Row, int Column, double Coefficient);
}
