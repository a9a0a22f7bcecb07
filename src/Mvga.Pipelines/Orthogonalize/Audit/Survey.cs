using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>One look at finished members: how large they are at each node, and how far they are from orthonormal.</summary>
internal sealed class Survey(MemberStacks stacks, bool[] isSilent)
{
    /// <summary>For each node of each group, the sum of the squares of its rows of B. It nears 1 where a node alone decides part of the fit.</summary>
    public double[][] Leverage { get; } =
        Array.ConvertAll(stacks.Layout.Groups, group => new double[group.Nodes.Count]);

    /// <summary>For each node of each group, its <see cref="Support.Reach"/>.</summary>
    public double[][] Reach { get; } = Array.ConvertAll(stacks.Layout.Groups, group => new double[group.Nodes.Count]);

    public double LargestReach => Reach.Select(reach => Block.ColumnOf(reach).Largest()).Aggregate(Math.Max);

    /// <summary>‖(AᵀA − I) y‖ / ‖y‖ for a fixed y with no pattern.</summary>
    public double Loss { get; private set; }

    public void Visit(int index, Block stack)
    {
        Tile tile = stacks.Layout[index];
        int group = stacks.Layout.GroupOf(index);
        Block reach = Support.Reach(tile.Part(stack.High, 0), isSilent, stacks.Recipe.Start);
        reach.Column(0).CopyTo(Reach[group].AsSpan(tile.First));
        Block leverage = Block.ColumnOf(Leverage[group]).RowRange(tile.First, tile.Count).Clear();
        if (tile.Group is { IsPlain: true, Jet.Planes: 1 })
        {
            RowScaling.Apply(leverage, reach, stacks.Recipe.Start * stacks.Recipe.Start, [], Into.Add);
            return;
        }

        Block squares = tile.RowsOf(stack.High).RowSquares();
        for (int set = 0; set < tile.Group.Sets.Length; set++)
        {
            RowScaling.Apply(leverage, tile.Part(squares, set), 1, [], Into.Add);
        }
    }

    /// <summary>Visits every tile, and measures the loss on the rows themselves.</summary>
    public void VisitAll(Block factor, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block probe = Probe(),
            coefficients = InverseCholesky.Expand(factor, probe),
            sums = Scratch.Take(Folding.Lanes, factor.Rows).Clear();
        workers.Sum(sums, stacks.Layout.TileCount, stacks.Work, (index, sum) =>
        {
            Tile tile = stacks.Layout[index];
            Block stack = stacks[index].High;
            Visit(index, stack);
            Folding.Apply(sum, stack, tile.Adjoint(tile.RowsOf(Recipe.Combine(stack, coefficients))).Column(0));
        });
        Loss = Distance(InverseCholesky.Whiten(factor, Folding.Totals(sums)), probe);
    }

    /// <summary>Measures the loss on a Gram matrix, after every tile was visited while it was summed.</summary>
    public void Conclude(Block factor, Block gram) => Loss = LossOf(factor, gram);

    public static double LossOf(Block factor, Block gram)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block probe = Probe(factor.Rows, i => factor[i, i] == 0);
        return Distance(
            InverseCholesky.Whiten(factor, gram.Times(InverseCholesky.Expand(factor, probe), Workers.Serial)),
            probe
        );
    }

    /// <summary>The nodes of a group with the most leverage, which is where trouble shows first.</summary>
    public int[] Suspects(int group, int count)
    {
        PriorityQueue<int, double> most = new(count + 1);
        double[] leverage = Leverage[group];
        double least = double.NegativeInfinity;
        for (int node = 0; node < leverage.Length; node++)
        {
            if (most.Count < count)
            {
                most.Enqueue(node, leverage[node]);
            }
            else if (leverage[node] > least)
            {
                most.EnqueueDequeue(node, leverage[node]);
                most.TryPeek(out _, out least);
            }
        }

        return [.. most.UnorderedItems.Select(item => item.Element)];
    }

    private static Block Probe(int size, Func<int, bool> isLeftOut)
    {
        Block probe = Dense.Probe(size);
        for (int i = 0; i < size; i++)
        {
            probe[i, 0] = isLeftOut(i) ? 0 : probe[i, 0];
        }

        return probe;
    }

    private static double Distance(Block image, Block probe)
    {
        RowScaling.Apply(image, probe, 1, [], Into.Subtract);
        return probe.Norm() is var norm and > 0 ? image.Norm() / norm : 0;
    }

    private Block Probe() => Probe(isSilent.Length, i => isSilent[i]);
}
