using System.Runtime.CompilerServices;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>A few nodes at which polynomials are held as a stack: one column for each polynomial, and all nodes of one plane of the jet before the next plane.</summary>
/// <param name="Frame">The coordinates in use.</param>
/// <param name="Jet">The planes of the stack.</param>
/// <param name="Coordinates">The nodes in that frame, one to a row. Their precision is that of the stack.</param>
internal readonly record struct Site(Frame Frame, Jet Jet, Block Coordinates)
{
    public int Nodes => Coordinates.Rows;

    public Block NewStack(int columns) => Scratch.Take(Jet.Planes * Nodes, columns, Coordinates.IsExtended);

    public Block Plane(Block stack, int plane) => stack.RowRange(plane * Nodes, Nodes);

    /// <summary>The paper's Xᵤ q for every run: the product rule, in which a coordinate has only a value and constant slopes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Block Multiply(Block members, Run[] runs)
    {
        Block products = NewStack(Step.CountOf(runs));
        int done = 0;
        foreach (Run run in runs)
        {
            Block parents = members.ColumnRange(run.FirstParent, run.Count),
                product = products.ColumnRange(done, run.Count);
            for (int plane = 0; plane < Jet.Planes; plane++)
            {
                RowScaling.Apply(
                    Plane(product, plane),
                    Plane(parents, plane),
                    1,
                    Coordinates.Column(run.Axis),
                    Into.Replace
                );
                if (Coordinates.IsExtended)
                {
                    RowScaling.Apply(
                        Plane(product, plane),
                        Plane(parents, plane),
                        1,
                        Coordinates.Low.Column(run.Axis),
                        Into.Add
                    );
                }
            }

            foreach ((int plane, int axis, int lower) in Jet.Links)
            {
                if (Frame.Matrix[axis, run.Axis] is var slope and not 0)
                {
                    RowScaling.Apply(Plane(product, plane), Plane(parents, lower), slope, [], Into.Add);
                }
            }

            done += run.Count;
        }

        return products;
    }

    /// <summary>Writes the constant: its value in the first plane, and zero in every derivative.</summary>
    public void WriteConstant(Block column, double value) => column.Clear().Column(0)[..Nodes].Fill(value);
}
