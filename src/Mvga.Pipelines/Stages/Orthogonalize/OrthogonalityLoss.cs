using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize;

/// <summary>Estimates ‖Aᵀ A − I‖ as ‖(Aᵀ A − I) y‖ / ‖y‖, for a fixed probe y with no pattern.</summary>
internal static class OrthogonalityLoss
{
    /// <summary>The loss on the rows themselves, in one pass that can also measure the leverages.</summary>
    public static double OnRows(MemberValues values, Block factor, Leverages? leverages, Workers workers)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block probe = ProbeFor(factor);
        Block coefficients = InverseCholesky.Expand(factor, probe);
        void AddTile(int index, Block sum)
        {
            Tile tile = values.Layout[index];
            Block stack = values[index].High;
            leverages?.Measure(index, stack);
            Block rows = tile.RowsOf(Stacks.Combine(stack, coefficients));
            Folding.Apply(sum, stack, tile.Adjoint(rows).Column(0));
        }

        Block sums = Scratch.Take(Folding.Lanes, factor.Rows).Clear();
        workers.Sum(sums, values.Layout.TileCount, values.Work, AddTile);
        return Distance(InverseCholesky.Whiten(factor, Folding.Totals(sums)), probe);
    }

    /// <summary>The loss on a Gram matrix Bᵀ B.</summary>
    public static double OnGram(Block gram, Block factor)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block probe = ProbeFor(factor);
        Block image = Stacks.Combine(gram, InverseCholesky.Expand(factor, probe));
        return Distance(InverseCholesky.Whiten(factor, image), probe);
    }

    private static Block ProbeFor(Block factor)
    {
        Block probe = Dense.Probe(factor.Rows);
        for (int member = 0; member < factor.Rows; member++)
        {
            if (factor[member, member] == 0)
            {
                probe[member, 0] = 0;
            }
        }

        return probe;
    }

    private static double Distance(Block image, Block probe)
    {
        RowScaling.Apply(image, probe, 1, [], Into.Subtract);
        double norm = probe.Norm();
        return norm > 0 ? image.Norm() / norm : 0;
    }
}
