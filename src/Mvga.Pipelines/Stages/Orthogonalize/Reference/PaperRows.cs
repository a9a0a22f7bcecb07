using Mvga.Numerics;

namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>The paper's L: it takes a stack on the nodes of all conditions to the weighted rows of the problem.</summary>
internal sealed class PaperRows
{
    private readonly (int Row, int Entry, double Coefficient)[] _entries;
    private readonly int _rowCount;
    private readonly double _largestCoefficient;
    private readonly double[] _largestCoordinates;

    public PaperRows(InnerProduct innerProduct)
    {
        Nodes[] sets = [.. innerProduct.Blocks.Select(block => block.Nodes).Distinct()];
        Nodes = sets.Aggregate((all, next) => all.Concat(next));
        Stack = new PaperStack(Nodes, innerProduct.Order);
        List<(int, int, double)> entries = [];
        foreach (RowBlock block in innerProduct.Blocks)
        {
            int firstNode = sets.TakeWhile(set => set != block.Nodes).Sum(set => set.Count),
                firstRow = _rowCount;
            foreach (BoundTerm term in block.Terms)
            {
                int firstEntry = Stack.OffsetOf(term.Derivative) + firstNode;
                entries.AddRange(
                    Enumerable
                        .Range(0, block.Count)
                        .Select(node => (firstRow + node, firstEntry + node, block.Weight(node) * term.At(node)))
                );
            }

            _rowCount += block.Count;
        }

        _entries = [.. entries];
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
        foreach ((int row, int entry, double coefficient) in _entries)
        {
            rows[row] += coefficient * q[entry];
        }

        return rows;
    }

    /// <summary>What ‖L q‖ would be if terms could not cancel: the size against which it counts as zero.</summary>
    public double SizeOf(double[] q) =>
        PaperArnoldi.Norm(Array.ConvertAll(_entries, entry => entry.Coefficient * q[entry.Entry]));

    /// <summary>How large L could make a coordinate times a column. The column's rounding errors reach the rows in that proportion.</summary>
    public double ReachOf(int axis, PaperColumn column) =>
        _largestCoordinates[axis] * (column.IsSilent ? _largestCoefficient : 1);
}
