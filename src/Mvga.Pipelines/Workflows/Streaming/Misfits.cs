using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Workflows.Streaming;

/// <summary>Finds the rows that a basis from a sample suits worst: those where its members are large, and above all those that see a polynomial which it left out.</summary>
internal sealed class Misfits(MemberValues stacks, Basis basis)
{
    /// <summary>The score of a node that calls for more members. No leverage of a usable basis comes near it.</summary>
    private const double Missing = 1e300;

    /// <summary>Beside the members at the same node, a polynomial this small counts as zero.</summary>
    private const double Vanishing = 1e-8;

    /// <summary>A row of lower leverage is as well served as the rows of the sample.</summary>
    private const double Ordinary = 1e-3;

    private readonly Leverages _leverages = new(stacks, basis.IsSilent);

    public double LargestDeviation => _leverages.LargestLengths().Max();

    public static bool ShowMissingMembers(RowSample worst) =>
        worst.Strata.Any(stratum => stratum.Rows.Any(row => row.Priority <= -Missing));

    public void Visit(int index, Block stack)
    {
        _leverages.Measure(index, stack);
        if (basis.Rank == basis.Space.Size)
        {
            return;
        }

        // A dropped polynomial must vanish with every carried derivative, or its multiples would show; a silent one only in the rows.
        Tile tile = stacks.Layout[index];
        Span<double> scores = _leverages.OfRows[stacks.Layout.GroupOf(index)].AsSpan(tile.First, tile.Count);
        Block dropped = JetSquares(tile, basis.Family.RelationsAt(stack, tile.Points(), tile.Jet)),
            members = JetSquares(tile, stack);
        Block silent = Stacks.SumOfSquares(
            tile.RowsOf(stack).High,
            Array.ConvertAll(basis.IsSilent, isSilent => !isSilent),
            1
        );
        for (int node = 0; node < tile.Count; node++)
        {
            bool seesSilent =
                Enumerable.Range(0, tile.Group.Sets.Length).Max(set => tile.Part(silent, set)[node, 0])
                > Vanishing * Vanishing * scores[node];
            if (seesSilent || !(dropped[node, 0] <= Vanishing * Vanishing * members[node, 0]))
            {
                // Spread at random, so that the repair does not crowd into one spot.
                scores[node] =
                    Missing * (1 + Mixing.Unit(tile.Group.Nodes.Row(tile.First + node).Aggregate(0UL, Mixing.Mix)));
            }
        }
    }

    public RowSample AddWorstTo(RowSample worst, Problem problem)
    {
        foreach ((int index, NodeGroup group) in stacks.Layout.Groups.Index())
        {
            double[] scores = _leverages.OfRows[index];
            double PriorityOf(int row) =>
                scores[row] < Ordinary ? double.PositiveInfinity
                : scores[row] <= 2 * Missing ? -scores[row]
                : -Missing / 2;
            worst = group.Sets.Aggregate(worst, (sample, set) =>
                sample.Add(problem.Conditions[set.Condition].Rows, PriorityOf, Math.Max(4 * basis.Space.Size, 256))
            );
        }

        return worst;
    }

    private Block JetSquares(Tile tile, Block stack)
    {
        Block sums = Scratch.Take(tile.Count, 1).Clear();
        for (int plane = 0; plane < tile.Group.Jet.Planes; plane++)
        {
            double unit = basis.Support.Box.UnitOf(tile.Group.Jet.Derivatives[plane]) / basis.Family.Magnitude;
            RowScaling.Apply(sums, tile.Part(stack.High, plane).Copy().Scale(unit).RowSquares(), 1, [], Into.Add);
        }

        return sums;
    }
}
