using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Bases.Arnoldi;

/// <summary>A few points in a frame, ready to multiply stacks by its coordinates.</summary>
internal readonly struct MappedPoints(Frame frame, Jet jet, Block points, bool extended)
{
    private readonly Block _coordinates = frame.Map(points, extended);

    public int Count => _coordinates.Rows;

    /// <summary>Room for a stack at these points, in scratch memory.</summary>
    public Block NewStack(int columns) => Scratch.Take(jet.Planes * Count, columns, _coordinates.IsExtended);

    /// <summary>The stack of the candidates, in scratch memory: the paper's Xᵤ q for each.</summary>
    /// <remarks>This is the product rule, in which a coordinate has only a value and constant slopes.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Block Multiply(Block members, CandidateGroup[] groups)
    {
        Block candidates = NewStack(CandidateGroup.CountOf(groups));
        int done = 0;
        foreach (CandidateGroup group in groups)
        {
            Block parents = members.ColumnRange(group.FirstParent, group.Count);
            Block products = candidates.ColumnRange(done, group.Count);
            Block coordinate = _coordinates.ColumnRange(group.Axis, 1);
            for (int plane = 0; plane < jet.Planes; plane++)
            {
                Stacks.MultiplyRows(Plane(products, plane), Plane(parents, plane), coordinate);
            }

            foreach (Jet.Link link in jet.Links)
            {
                double slope = frame.Matrix[link.Axis, group.Axis];
                if (slope != 0)
                {
                    RowScaling.Apply(Plane(products, link.Plane), Plane(parents, link.Lower), slope, [], Into.Add);
                }
            }

            done += group.Count;
        }

        return candidates;
    }

    private Block Plane(Block stack, int plane) => stack.RowRange(plane * Count, Count);
}
