using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize;

/// <summary>Finds the largest length of the orthonormal members' values at a node of each group.</summary>
/// <remarks>
/// Applying T at every node would cost as much as a Gram matrix. So it is applied only at the nodes where the members
/// themselves are largest, and at those where a few random combinations of the orthonormal ones are. The latter are
/// tried only where ‖T‖ times the members' length could be much more than what the former gave.
/// </remarks>
internal static class Deviations
{
    /// <summary>The nodes that are tried first.</summary>
    private const int Suspects = Tuning.Strip;

    /// <summary>No node's length passes the result by more than about this factor.</summary>
    private const double Slack = 1.8;

    public static double[] Largest(MemberValues values, Block factor, Leverages leverages, Workers workers)
    {
        Family family = values.Family;
        double LargestAt(Nodes nodes) =>
            nodes.Count == 0 ? 0 : family.Magnitude * Math.Sqrt(SquaresAt(nodes, family, factor, workers).Max());

        double norm = Whitening.NormOf(factor, []);
        double[] largest = new double[values.Layout.Groups.Length];
        foreach ((int index, NodeGroup group) in values.Layout.Groups.Index())
        {
            double[] squares = leverages.OfValues[index];
            double found = LargestAt(group.Nodes.Subset(Leverages.Greatest(squares, Suspects)));
            double cutoff = Math.Pow(Slack * found / (norm * family.Magnitude), 2);
            Nodes rivals = group.Nodes.Subset([.. Enumerable.Range(0, squares.Length).Where(i => squares[i] > cutoff)]);
            if (rivals.Count > Suspects)
            {
                using Scratch.Scope scope = Scratch.Open();
                Block probes = Dense.Probe(family.Size, Suspects);
                Block sketch = Dense.MultiplyUpper(
                    Scratch.Take(family.Size, Suspects),
                    factor,
                    probes,
                    Into.Replace,
                    workers
                );
                rivals = rivals.Subset(Leverages.Greatest(SquaresAt(rivals, family, sketch, workers), Suspects));
            }

            largest[index] = Math.Max(found, LargestAt(rivals));
        }

        return largest;
    }

    /// <summary>The sum of the squares of some combinations of the members, in units of their magnitude.</summary>
    private static double[] SquaresAt(Nodes nodes, Family family, Block combinations, Workers workers)
    {
        var values = new MemberValues(new RowLayout([NodeGroup.OfValues(nodes)], family.Size), family);
        bool[] noneLeftOut = new bool[combinations.Columns];
        double[] squares = new double[nodes.Count];
        void MeasureTile(int index)
        {
            Block combined = values[index].High.Times(combinations, Workers.Serial);
            Block sums = Stacks.SumOfSquares(combined, noneLeftOut, family.Magnitude);
            sums.Column(0).CopyTo(squares.AsSpan(values.Layout[index].First));
        }

        workers.For(values.Layout.TileCount, values.Work, MeasureTile);
        return squares;
    }
}
