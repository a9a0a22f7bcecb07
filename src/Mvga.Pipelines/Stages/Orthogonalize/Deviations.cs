using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;

namespace Mvga.Stages.Orthogonalize;

/// <summary>Finds the largest length of the orthonormal members' values at a node of each group.</summary>
/// <remarks>
/// Applying T at every node would cost as much as a Gram matrix. So it is applied first where the members themselves
/// are largest, and then only where ‖T‖ times their length could be much more than what was found.
/// </remarks>
internal static class Deviations
{
    /// <summary>The nodes that are tried first.</summary>
    private const int Suspects = Tuning.Strip;

    /// <summary>No node's length passes the result by more than about this factor.</summary>
    private const double Slack = 1.8;

    public static double[] Largest(MemberValues values, Block factor, Leverages leverages, Workers workers)
    {
        double norm = CholeskyQr.NormOf(factor, []);
        double[] largest = new double[values.Layout.Groups.Length];
        foreach ((int index, NodeGroup group) in values.Layout.Groups.Index())
        {
            double[] squares = leverages.OfValues[index];
            int[] suspects = Leverages.Greatest(squares, Suspects);
            double found = LargestAt(group.Nodes.Subset(suspects), values.Family, factor, workers);

            double cutoff = Math.Pow(Slack * found / (norm * values.Family.Magnitude), 2);
            int[] rivals = [.. Enumerable.Range(0, squares.Length).Where(node => squares[node] > cutoff)];
            largest[index] = Math.Max(found, LargestAt(group.Nodes.Subset(rivals), values.Family, factor, workers));
        }

        return largest;
    }

    private static double LargestAt(Nodes nodes, Family family, Block factor, Workers workers)
    {
        if (nodes.Count == 0)
        {
            return 0;
        }

        var values = new MemberValues(new RowLayout([NodeGroup.OfValues(nodes)], family.Size), family);
        bool[] noneLeftOut = new bool[family.Size];
        double[] squares = new double[values.Layout.TileCount];
        void MeasureTile(int index)
        {
            Block orthonormal = values[index].High.TimesUpper(factor, Workers.Serial);
            squares[index] = Stacks.SumOfSquares(orthonormal, noneLeftOut, family.Magnitude).Largest();
        }

        workers.For(squares.Length, values.Work + (0.5 * nodes.Count * family.Size * family.Size), MeasureTile);
        return family.Magnitude * Math.Sqrt(squares.Max());
    }
}
