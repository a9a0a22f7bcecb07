using Mvga.Bases.Tiles;

namespace Mvga.Stages.Orthogonalize;

/// <summary>Cheaper rows on which to build members, in place of those of the problem.</summary>
internal static class StandInRows
{
    /// <summary>A sample has this many nodes for each member, and never fewer than the least.</summary>
    private const long NodesPerMember = 24;
    private const long LeastSample = 2000;

    /// <summary>
    /// It also has at least one node in this many, since the Gram matrix of all costs far more anyway.
    /// </summary>
    private const long ThinnestSampling = 32;

    /// <summary>A group with no more nodes than this for each member, such as a boundary, is kept whole.</summary>
    private const long SmallGroup = 4;

    /// <summary>A sample pays only if there are this many times more nodes.</summary>
    private const long SamplingGain = 4;

    public static bool IsWorthSampling(RowLayout layout, int members) =>
        layout.NodeCount >= SamplingGain * SampleSize(layout, members);

    /// <summary>The rows on which a plan builds its members.</summary>
    public static RowLayout For(Plan plan, RowLayout layout, int members)
    {
        if (plan.UsesValues)
        {
            layout = new RowLayout(Array.ConvertAll(layout.Groups, group => NodeGroup.OfValues(group.Nodes)), members);
        }

        return plan.UsesSample ? SampleOf(layout, members) : layout;
    }

    /// <summary>An even sample of each group of nodes, weighted so that it stands for the whole.</summary>
    private static RowLayout SampleOf(RowLayout layout, int members)
    {
        NodeGroup Sampled(NodeGroup group)
        {
            long share = SampleSize(layout, members) * group.Nodes.Count / layout.NodeCount;
            int[] nodes = StratifiedSample.Of(group.Nodes.Count, (int)Math.Max(SmallGroup * members, share));
            return group.Subset(nodes, Math.Sqrt((double)group.Nodes.Count / nodes.Length));
        }

        return new RowLayout(Array.ConvertAll(layout.Groups, Sampled), members);
    }

    private static long SampleSize(RowLayout layout, int members) =>
        Math.Max(Math.Max(NodesPerMember * members, LeastSample), layout.NodeCount / ThinnestSampling);
}
