using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Assessment.Swings;

/// <summary>Tells nodes that were logged along tracks, roads or a net of lines from those that fill a shape.</summary>
/// <remarks>
/// In a shape every node has neighbours in all directions, even one on the edge. A track may wind and cross itself so
/// often that most of its nodes do too, but where it runs alone they have only those before and behind.
/// </remarks>
internal static class Tracks
{
    private const int NodesTried = 192;

    /// <summary>Neighbours are within this many of the longest steps, for each variable.</summary>
    private const double Reach = 0.75;

    /// <summary>They lie on a curve or surface if their least spread is under this part of their greatest.</summary>
    private const double Thin = 0.32;

    /// <summary>A spread of this part of the reach is added, so that an exact line still has a factor.</summary>
    private const double Blur = 1e-3;

    /// <summary>The tips and corners of a shape hold less than this share of its nodes.</summary>
    private const double InTips = 0.05;

    /// <param name="cloud">The nodes.</param>
    /// <param name="longestStep">The longest edge of their minimum spanning tree.</param>
    public static bool AreIn(NodeCloud cloud, double longestStep)
    {
        double reach = Reach * cloud.Dimension * longestStep;
        int[] tried = [.. StratifiedSample.Of(cloud.Count, NodesTried)];
        return tried.Count(node => IsThinAround(node, cloud, reach)) > InTips * tried.Length;
    }

    private static bool IsThinAround(int node, NodeCloud cloud, double reach)
    {
        using Scratch.Scope scope = Scratch.Open();
        Block offsets = cloud.OffsetsFrom(cloud.Points[node]);
        ReadOnlySpan<double> squares = offsets.RowSquares().Column(0);
        Block scatter = Dense.Identity(cloud.Dimension).Scale(Math.Pow(Blur * reach, 2));
        for (int other = 0; other < squares.Length; other++)
        {
            if (squares[other] <= reach * reach)
            {
                Block offset = offsets.RowRange(other, 1);
                Product.Apply(scatter, offset.Transposed(), offset, Into.Add);
            }
        }

        return InverseCholesky.Conditioning(scatter, InverseCholesky.Of(scatter, Workers.Serial)) > 1 / Thin;
    }
}
