namespace Mvga.Stages.Orthogonalize.Reference;

/// <summary>The paper's column vectors p⁽ᵏ⁾(X): the values at all nodes, then each derivative up to an order at all nodes.</summary>
internal sealed class PaperStack(Nodes nodes, int order)
{
    private readonly MultiIndex[] _derivatives = DerivativeStack.DerivativesUpTo(nodes.Dimension, order, nodes.Count);

    public int Length =>
        Require.ArrayLength(
            (double)_derivatives.Length * nodes.Count,
            "A column of the reference algorithm",
            "Use the blocked orthogonalizer."
        );

    /// <summary>The stack of the constant 1. The paper prints ones throughout, but the derivatives of a constant are zero.</summary>
    public double[] One()
    {
        double[] stack = new double[Length];
        Array.Fill(stack, 1, 0, nodes.Count);
        return stack;
    }

    /// <summary>Xᵤ q, the stack of xᵤ p given that of p, by the product rule ∂ᵅ(xᵤ p) = xᵤ ∂ᵅp + αᵤ ∂ᵅ⁻ᵉp.</summary>
    public double[] TimesCoordinate(int axis, double[] q)
    {
        double[] product = new double[q.Length],
            x = nodes.Columns[axis];
        foreach (MultiIndex alpha in _derivatives)
        {
            int here = OffsetOf(alpha),
                times = alpha[axis],
                lower = times == 0 ? here : OffsetOf(alpha.Shift(axis, -1));
            for (int node = 0; node < x.Length; node++)
            {
                product[here + node] = (x[node] * q[here + node]) + (times * q[lower + node]);
            }
        }

        return product;
    }

    /// <summary>Where one derivative starts in a column.</summary>
    public int OffsetOf(MultiIndex derivative) => Array.IndexOf(_derivatives, derivative) * nodes.Count;
}
