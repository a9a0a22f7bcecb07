using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize;

/// <summary>How large the members are at each node, measured during a pass that is made anyway.</summary>
/// <remarks>
/// These are sums over the members as they are, without T. So they are the true leverages only as far as the members
/// are orthonormal, and serve to find the nodes that deserve a closer look.
/// </remarks>
internal sealed class Leverages(MemberValues values, bool[] isSilent)
{
    /// <summary>For each node of each group, the sum of the squares of its rows of B.</summary>
    /// <remarks>It nears 1 where a node alone decides a part of the fit.</remarks>
    public double[][] OfRows { get; } = OneForEachNode(values.Layout);

    /// <summary>For each node of each group, the sum of the squared values of the members that L sees.</summary>
    /// <remarks>
    /// This is the reciprocal of the Christoffel function, in units of <see cref="Family.Magnitude"/>.
    /// </remarks>
    public double[][] OfValues { get; } = OneForEachNode(values.Layout);

    /// <summary>The positions of the greatest of some numbers, in no particular order.</summary>
    public static int[] Greatest(double[] numbers, int count)
    {
        PriorityQueue<int, double> greatest = new(count + 1);
        double cutoff = double.NegativeInfinity;
        for (int i = 0; i < numbers.Length; i++)
        {
            if (greatest.Count < count)
            {
                greatest.Enqueue(i, numbers[i]);
            }
            else if (numbers[i] > cutoff)
            {
                greatest.EnqueueDequeue(i, numbers[i]);
                greatest.TryPeek(out _, out cutoff);
            }
        }

        return [.. greatest.UnorderedItems.Select(item => item.Element)];
    }

    /// <summary>Measures the nodes of one tile, given its stack.</summary>
    public void Measure(int index, Block stack)
    {
        Tile tile = values.Layout[index];
        int group = values.Layout.GroupOf(index);
        double magnitude = values.Family.Magnitude;
        Block ofValues = Stacks.SumOfSquares(tile.Part(stack.High, 0), isSilent, magnitude);
        ofValues.Column(0).CopyTo(OfValues[group].AsSpan(tile.First));

        if (tile.Group.IsPlainValues)
        {
            RowScaling.Apply(OfRowsIn(index), ofValues, magnitude * magnitude, [], Into.Replace);
        }
        else
        {
            SetRows(index, tile.RowsOf(stack.High));
        }
    }

    /// <summary>For each group, the largest length of the members' values at one node.</summary>
    public double[] LargestLengths() =>
        Array.ConvertAll(OfValues, squares => values.Family.Magnitude * Math.Sqrt(Block.ColumnOf(squares).Largest()));

    private static double[][] OneForEachNode(RowLayout layout) =>
        Array.ConvertAll(layout.Groups, group => new double[group.Nodes.Count]);

    private void SetRows(int index, Block rows)
    {
        Tile tile = values.Layout[index];
        Block squares = rows.RowSquares();
        Block sums = OfRowsIn(index).Clear();
        for (int set = 0; set < tile.Group.Sets.Length; set++)
        {
            RowScaling.Apply(sums, tile.Part(squares, set), 1, [], Into.Add);
        }
    }

    private Block OfRowsIn(int index)
    {
        Tile tile = values.Layout[index];
        return Block.ColumnOf(OfRows[values.Layout.GroupOf(index)]).RowRange(tile.First, tile.Count);
    }
}
