using Mvga.Bases;
using Mvga.Bases.Tiles;
using Mvga.Numerics;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>The paper's column vectors p⁽ᵏ⁾(X): the values at all nodes, then each derivative up to an order.</summary>
internal sealed class PaperStack(Nodes nodes, int order)
{
    private readonly MultiIndex[] _derivatives = DerivativeStack.DerivativesUpTo(nodes.Dimension, order, nodes.Count);

    public int Length =>
        Require.ArrayLength(
            (double)_derivatives.Length * nodes.Count,
            "A column of the reference algorithm",
            "Use the blocked orthogonalizer."
        );

    /// <summary>The stack of the constant 1. The paper prints ones throughout, but its derivatives are zero.</summary>
    public double[] One()
    {
        double[] stack = new double[Length];
        Array.Fill(stack, 1, 0, nodes.Count);
        return stack;
    }

    /// <summary>Xᵤ q, the stack of xᵤ p given that of p, by the product rule ∂ᵅ(xᵤ p) = xᵤ ∂ᵅp + αᵤ ∂ᵅ⁻ᵉp.</summary>
    public double[] TimesCoordinate(int axis, double[] q)
    {
        double[] product = new double[q.Length];
        double[] x = nodes.Columns[axis];
        foreach (MultiIndex alpha in _derivatives)
        {
            int here = OffsetOf(alpha);
            int times = alpha[axis];
            int lower = times == 0 ? here : OffsetOf(alpha.Shift(axis, -1));
            for (int node = 0; node < x.Length; node++)
            {
                product[here + node] = (x[node] * q[here + node]) + (times * q[lower + node]);
            }
        }

        return product;
    }

    /// <summary>The stack of each member of a family.</summary>
    public double[][] Of(Family family)
    {
        using Scratch.Scope scope = Scratch.Open();
        var jet = Jet.Covering(nodes.Dimension, _derivatives);
        var tile = new Tile(new NodeGroup(nodes, jet, []), 0, nodes.Count);
        Block stack = family.StackAt(tile.Points(), jet).High;
        for (int plane = 0; plane < jet.Planes; plane++)
        {
            tile.Part(stack, plane).Scale(jet.Derivatives[plane].Factorial);
        }

        return [.. Enumerable.Range(0, family.Size).Select(member => stack.Column(member).ToArray())];
    }

    /// <summary>Where one derivative starts in a column.</summary>
    public int OffsetOf(MultiIndex derivative) => Array.IndexOf(_derivatives, derivative) * nodes.Count;
}
