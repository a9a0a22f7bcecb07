using System.Runtime.CompilerServices;
using Mvga.Bases;
using Mvga.Bases.Arnoldi;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;
using Mvga.Stages.Orthogonalize;
using Mvga.Stages.Orthogonalize.Blocked;

namespace Mvga.Diagnostics;

/// <summary>Looks for places among the nodes where the conditions hold the polynomial only loosely.</summary>
internal static class Gaps
{
    private const int FewestSuspects = 4,
        MostSuspects = 192;

    /// <summary>How much more an error in the data can grow halfway between neighbouring nodes than at any node.</summary>
    public static double Amplification(Orthogonalization orthogonal, Workers workers)
    {
        MemberValues stacks = orthogonal.Values;
        bool[] isSilent = orthogonal.Basis.IsSilent;
        double largestDeviation = orthogonal.Basis.Support.LargestDeviation;
        Frame frame = FrameChoice.For(stacks.Layout, orthogonal.Basis.Support.Box, mayMixAxes: true).Frame;
        List<double[]> midpoints = [];
        foreach ((int index, NodeGroup group) in stacks.Layout.Groups.Index())
        {
            int saturated = orthogonal.Leverages.OfRows[index].Count(leverage => leverage > 0.9);
            int[] suspects = orthogonal.Leverages.Highest(index, Math.Max(saturated, FewestSuspects));
            Array.Sort(suspects);
            IEnumerable<int> chosen =
                suspects.Length <= MostSuspects
                    ? suspects
                    :
                    [
                        suspects[0],
                        suspects[^1],
                        .. StratifiedSample.Of(suspects.Length, MostSuspects).Select(i => suspects[i]),
                    ];
            midpoints.AddRange(Midpoints(stacks.Layout, frame, [.. chosen.Select(group.Nodes.Row)], workers));
        }

        if (midpoints.Count == 0 || largestDeviation == 0)
        {
            return 1;
        }

        var between = new MemberValues(
            new RowLayout([NodeGroup.OfValues(Nodes.FromRows([.. midpoints]))], isSilent.Length),
            stacks.Family
        );
        double[] largest = new double[between.Layout.TileCount];
        workers.For(largest.Length, between.Work, tile =>
            largest[tile] = Stacks.SumOfSquares(between[tile].High, isSilent, stacks.Family.Magnitude).Largest()
        );
        return stacks.Family.Magnitude * Math.Sqrt(Block.ColumnOf(largest).Largest()) / largestDeviation;
    }

    /// <summary>
    /// The most by which an error in the least weighty condition can grow in the value, at nodes where no value is given. It is
    /// at most about 1 for a well-posed problem, and grows exponentially with the degree when a part of the boundary has no condition.
    /// </summary>
    public static double Looseness(Orthogonalization orthogonal)
    {
        Box box = orthogonal.Basis.Support.Box;
        NodeGroup[] groups = orthogonal.Values.Layout.Groups;
        double deviation = groups
            .Index()
            .Where(group => group.Item.Sets.All(set => set.Terms is not [{ Plane: 0 }]))
            .Select(group => orthogonal.LargestDeviations[group.Index])
            .DefaultIfEmpty()
            .Max();
        IEnumerable<double> magnitudes = groups.SelectMany(group =>
            group.Sets.Select(set => group.NormOf(set.Terms, box) / Math.Sqrt(group.Nodes.Count))
        );
        return deviation > 0 ? deviation * magnitudes.Where(magnitude => magnitude > 0).Min() : 0;
    }

    /// <summary>For each point, halfway to the nearest other node, and halfway to the nearest on the opposite side.</summary>
    private static IEnumerable<double[]> Midpoints(RowLayout layout, Frame frame, double[][] points, Workers workers)
    {
        double[]?[] found = new double[2 * points.Length][];
        workers.For(points.Length, 8.0 * points.Length * layout.NodeCount * frame.Dimension, i =>
        {
            double[]? nearest = Nearest(layout, frame, points[i], null),
                opposite = nearest is null ? null : Nearest(layout, frame, points[i], nearest);
            (found[2 * i], found[(2 * i) + 1]) = (Halfway(points[i], nearest), Halfway(points[i], opposite));
        });
        return found.OfType<double[]>();
    }

    private static double[]? Halfway(double[] point, double[]? other) =>
        other is null ? null : [.. point.Zip(other, (a, b) => (a / 2) + (b / 2))];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[]? Nearest(RowLayout layout, Frame frame, double[] point, double[]? awayFrom)
    {
        using Scratch.Scope scope = Scratch.Open();
        Frame local = frame with { Center = point };
        Block direction = awayFrom is null
            ? default
            : local.Map(Block.ColumnOf(awayFrom).AsRow(), extended: false).Transposed();
        (double least, Tile best) = (double.PositiveInfinity, default);
        for (int index = 0; index < layout.TileCount; index++)
        {
            using Scratch.Scope inner = Scratch.Open();
            Tile tile = layout[index];
            Block offsets = local.Map(tile.Points(), extended: false);
            ReadOnlySpan<double> distances = offsets.RowSquares().Column(0),
                along = awayFrom is null ? [] : offsets.Times(direction, Workers.Serial).Column(0);
            for (int node = 0; node < distances.Length; node++)
            {
                if (distances[node] < least && distances[node] > 0 && (along.IsEmpty || along[node] < 0))
                {
                    (least, best) = (distances[node], tile with { First = tile.First + node });
                }
            }
        }

        return best.Group?.Nodes.Row(best.First);
    }
}
