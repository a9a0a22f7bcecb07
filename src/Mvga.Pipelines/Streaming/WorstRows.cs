using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;

namespace Mvga.Streaming;

/// <summary>Finds the rows of a batch that the basis of a sample suits worst.</summary>
/// <remarks>
/// They are those of high leverage, and above all those that see a polynomial which the basis left out.
/// </remarks>
internal sealed class WorstRows(MemberValues values, Basis basis)
{
    /// <summary>The score of a node that calls for more members. No leverage of a usable basis comes near it.</summary>
    private const double Missing = 1e300;

    /// <summary>Beside the members at the same node, a polynomial this small counts as zero.</summary>
    private const double Vanishing = 1e-8;

    /// <summary>A row of lower leverage is as well served as the rows of the sample.</summary>
    private const double OrdinaryLeverage = 1e-3;

    /// <summary>This many rows are kept for each member, and never fewer than the least.</summary>
    private const int RowsPerMember = 4;
    private const int FewestRows = 256;

    private readonly Leverages _leverages = new(values, basis.IsSilent);

    /// <summary>The largest length of the members' values at a node, without T.</summary>
    public double LargestLength => _leverages.LargestLengths().Max();

    /// <summary>Whether any of the worst rows sees a polynomial that the basis lacks.</summary>
    public static bool ShowMissingMembers(RowSample worst) =>
        worst.Strata.Any(stratum => stratum.Rows.Any(row => row.Priority <= -Missing));

    /// <summary>Scores the nodes of one tile, given its stack.</summary>
    public void Measure(int index, Block stack)
    {
        _leverages.Measure(index, stack);
        if (basis.Rank < basis.Space.Size)
        {
            MarkMissingMembers(index, stack);
        }
    }

    /// <summary>The worst rows so far, with those of this batch.</summary>
    public RowSample AddTo(RowSample worst, Problem batch)
    {
        int capacity = Math.Max(RowsPerMember * basis.Space.Size, FewestRows);
        foreach ((int index, NodeGroup group) in values.Layout.Groups.Index())
        {
            double[] scores = _leverages.OfRows[index];
            foreach (RowSet set in group.Sets)
            {
                worst = worst.Add(batch.Conditions[set.Condition].Rows, row => PriorityOf(scores[row]), capacity);
            }
        }

        return worst;
    }

    private static double PriorityOf(double score)
    {
        if (score < OrdinaryLeverage)
        {
            return double.PositiveInfinity;
        }

        // A leverage that overflowed comes just after the missing members.
        return score <= 2 * Missing ? -score : -Missing / 2;
    }

    /// <remarks>
    /// A dropped polynomial must vanish with every derivative that is carried, or its multiples would show. A silent
    /// one need vanish only in the rows.
    /// </remarks>
    private void MarkMissingMembers(int index, Block stack)
    {
        const double Negligible = Vanishing * Vanishing;
        Tile tile = values.Layout[index];
        Span<double> scores = _leverages.OfRows[values.Layout.GroupOf(index)].AsSpan(tile.First, tile.Count);
        Block members = JetSquares(tile, stack);
        Block dropped = JetSquares(tile, basis.Family.RelationsAt(stack, tile.Points(), tile.Jet));
        bool[] isSeen = Array.ConvertAll(basis.IsSilent, isSilent => !isSilent);
        Block silent = Stacks.SumOfSquares(tile.RowsOf(stack).High, leftOut: isSeen, magnitude: 1);
        for (int node = 0; node < tile.Count; node++)
        {
            bool seesMore = !(dropped[node, 0] <= Negligible * members[node, 0]);
            for (int set = 0; set < tile.Group.Sets.Length; set++)
            {
                seesMore |= tile.Part(silent, set)[node, 0] > Negligible * scores[node];
            }

            if (seesMore)
            {
                // The order among them is random, so that the repair does not crowd into one spot.
                ulong hash = tile.Group.Nodes.Row(tile.First + node).Aggregate(0UL, Mixing.Mix);
                scores[node] = Missing * (1 + Mixing.Unit(hash));
            }
        }
    }

    /// <summary>For each node, the sum of the squares of a stack over all planes, free of units.</summary>
    private Block JetSquares(Tile tile, Block stack)
    {
        Block sums = Scratch.Take(tile.Count, 1).Clear();
        for (int plane = 0; plane < tile.Jet.Planes; plane++)
        {
            double unit = basis.Support.Box.UnitOf(tile.Jet.Derivatives[plane]) / basis.Family.Magnitude;
            Block squares = tile.Part(stack.High, plane).Copy().Scale(unit).RowSquares();
            RowScaling.Apply(sums, squares, 1, [], Into.Add);
        }

        return sums;
    }
}
