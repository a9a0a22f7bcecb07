using static System.FormattableString;

namespace Mvga;

/// <summary>
/// The paper's G = LᵀL, kept as the operators, nodes and weights that make L and never as a matrix. Take it from
/// <see cref="Problem.InnerProduct"/>.
/// </summary>
/// <remarks>Equal when the problems differ at most in their data and names. The default is refused.</remarks>
public readonly record struct InnerProduct
{
    private readonly RowBlock[]? _blocks;

    internal InnerProduct(RowBlock[] blocks) => _blocks = blocks;

    /// <summary>The number of coordinates of every node.</summary>
    public int Dimension => Blocks[0].Nodes.Dimension;

    /// <summary>The number of rows of L.</summary>
    public int RowCount => Blocks.Sum(block => block.Count);

    /// <summary>The highest order of any derivative in L; 0 when only values are compared.</summary>
    public int Order => Blocks.Max(block => block.Order);

    internal RowBlock[] Blocks => _blocks ?? throw Require.Uninitialized(nameof(InnerProduct), "Problem.InnerProduct");

    /// <inheritdoc/>
    public bool Equals(InnerProduct other) => Content.Equal(_blocks, other._blocks);

    /// <inheritdoc/>
    public override int GetHashCode() => Content.Hash(_blocks);

    /// <summary>The number of rows, the dimension and the order.</summary>
    public override string ToString() =>
        _blocks is null
            ? "no inner product"
            : Invariant($"inner product of {RowCount} rows in {Dimension}-D, to order {Order}");

    /// <summary>Whether both are equal but for empty conditions at the end, such as stand for bounds.</summary>
    internal bool HasRowsOf(InnerProduct other)
    {
        static RowBlock[] Trimmed(RowBlock[] blocks) =>
            blocks[..(Array.FindLastIndex(blocks, block => block.Count > 0) + 1)];

        return Content.Equal(Trimmed(Blocks), Trimmed(other.Blocks));
    }

    /// <summary>Where the rows of each condition start.</summary>
    internal int[] FirstRows()
    {
        int[] firstRows = new int[Blocks.Length];
        for (int i = 1; i < firstRows.Length; i++)
        {
            firstRows[i] = firstRows[i - 1] + Blocks[i - 1].Count;
        }

        return firstRows;
    }

    /// <summary>The least and greatest coordinate of any node along one axis.</summary>
    internal (double Low, double High) Range(int axis)
    {
        double low = double.PositiveInfinity;
        double high = double.NegativeInfinity;
        foreach (RowBlock block in Blocks)
        {
            foreach (double x in block.Nodes.Columns[axis])
            {
                low = x < low ? x : low;
                high = x > high ? x : high;
            }
        }

        return (low, high);
    }

    /// <summary>Half the range of the nodes along each axis, or 1 where they do not vary.</summary>
    internal double[] HalfRanges()
    {
        double[] halves = new double[Dimension];
        for (int axis = 0; axis < halves.Length; axis++)
        {
            (double low, double high) = Range(axis);
            halves[axis] = high > low ? (high / 2) - (low / 2) : 1;
        }

        return halves;
    }
}
