using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Blocked;

/// <summary>
/// A norm that sees every carried derivative at every node, and so sees the polynomials that L misses.
/// </summary>
/// <remarks>It is scaled to be about as large as the G-norm of a polynomial that L does see.</remarks>
internal sealed class JetNorm
{
    private readonly Box _box;
    private readonly double _weight;

    public JetNorm(RowLayout layout, Box box)
    {
        double size = 0;
        foreach (NodeGroup group in layout.Groups)
        {
            size = double.Hypot(size, group.NormOf(group.Terms, box));
        }

        Require.That(
            double.IsFinite(size),
            $"The weights and coefficients are too large for double precision on nodes of this spread. "
                + $"Rescale them or the axes."
        );
        OfOne = size > 0 ? size : 1;
        _box = box;
        _weight = OfOne / Math.Sqrt(layout.NodeCount);
    }

    /// <summary>The norm of the constant 1.</summary>
    public double OfOne { get; }

    /// <summary>Rows whose sum of squares is the tile's share of the squared norm, in scratch memory.</summary>
    public Block RowsOf(Tile tile, Block stack)
    {
        Block rows = Scratch.Take(stack.Rows, stack.Columns);
        for (int plane = 0; plane < tile.Jet.Planes; plane++)
        {
            double weight = _weight * _box.UnitOf(tile.Jet.Derivatives[plane]);
            RowScaling.Apply(tile.Part(rows, plane), tile.Part(stack, plane), weight, [], Into.Replace);
        }

        return rows;
    }
}
