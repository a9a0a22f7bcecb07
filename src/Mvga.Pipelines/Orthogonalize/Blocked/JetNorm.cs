using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga;

/// <summary>
/// A norm that sees every carried derivative at every node, and so sees the polynomials that L misses. It is scaled to
/// be about as large as the G-norm of a polynomial that L does see.
/// </summary>
internal sealed class JetNorm
{
    private readonly Box _box;
    private readonly double _perNode;

    public JetNorm(RowLayout layout, Box box)
    {
        double size = layout.Groups.Aggregate(0.0, (norm, group) => double.Hypot(norm, group.NormOf(group.Terms, box)));
        Require.That(
            double.IsFinite(size),
            $"The weights and coefficients are too large for double precision on nodes of this spread. Rescale them or the axes."
        );
        OfOne = size > 0 ? size : 1;
        (_box, _perNode) = (box, OfOne / Math.Sqrt(layout.NodeCount));
    }

    /// <summary>The norm of the constant 1.</summary>
    public double OfOne { get; }

    /// <summary>Rows whose sum of squares is the tile's share of the squared norm.</summary>
    public Block RowsOf(Tile tile, Block stack)
    {
        Block rows = Scratch.Take(stack.Rows, stack.Columns);
        for (int plane = 0; plane < tile.Group.Jet.Planes; plane++)
        {
            RowScaling.Apply(
                tile.Part(rows, plane),
                tile.Part(stack, plane),
                _perNode * _box.UnitOf(tile.Group.Jet.Derivatives[plane]),
                [],
                Into.Replace
            );
        }

        return rows;
    }
}
