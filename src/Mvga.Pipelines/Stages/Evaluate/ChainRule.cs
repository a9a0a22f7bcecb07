using Mvga.Bases;
using Mvga.Numerics.Kernels;

namespace Mvga.Stages.Evaluate;

/// <summary>Turns the derivatives of a model g(u), at one point, into those of f(x) in the user's units.</summary>
/// <remarks>
/// Where f = ± exp g, Leibniz's rule on ∂f = f ∂g gives each derivative from lower ones. Where u = ln |x|, the nth
/// derivative by x is D (D − 1) … (D − n + 1) / xⁿ, with D the derivative by u.
/// </remarks>
internal sealed class ChainRule
{
    private readonly Scales _scales;

    /// <summary>
    /// For each plane, the terms of that derivative of a product. Only a logarithmic value needs them.
    /// </summary>
    private readonly LeibnizTerm[][] _products;

    public ChainRule(Scales scales, Jet jet)
    {
        _scales = scales;
        Jet = jet;
        _products = scales.Value.IsLog ? Array.ConvertAll(jet.Derivatives, TermsOf) : [];
    }

    public Jet Jet { get; }

    /// <summary>Changes the derivatives of the jet in place. The point is in the user's units.</summary>
    public void Apply(ReadOnlySpan<double> point, Span<double> derivatives)
    {
        Exponentiate(derivatives);
        ToInputs(point, derivatives);
    }

    /// <summary>How the derivatives of f change with each derivative of g, a row for each: the delta method.</summary>
    public double[][] Linearized(ReadOnlySpan<double> point, ReadOnlySpan<double> ofModel)
    {
        double[] ofValue = [.. ofModel];
        Exponentiate(ofValue);
        double[][] changes = Array.ConvertAll(ofValue, _ => new double[ofValue.Length]);
        for (int plane = 0; plane < changes.Length; plane++)
        {
            changes[plane][plane] = 1;

            // A change δg of the logarithm changes f by f δg.
            foreach (LeibnizTerm term in _scales.Value.IsLog ? _products[plane] : [])
            {
                changes[term.Right][plane] = term.Binomial * ofValue[term.Left];
            }
        }

        foreach (double[] change in changes)
        {
            ToInputs(point, change);
        }

        return changes;
    }

    private void Exponentiate(Span<double> derivatives)
    {
        if (!_scales.Value.IsLog)
        {
            return;
        }

        using Scratch.Scope scope = Scratch.Open();
        Span<double> logarithm = Scratch.Take(derivatives.Length, 1).Column(0);
        derivatives.CopyTo(logarithm);
        derivatives[0] = _scales.Value.Outward(logarithm[0]);
        for (int plane = 1; plane < derivatives.Length; plane++)
        {
            // Summed over the axes, the rule is |α| ∂ᵅf = Σ C(α, β) |β| ∂ᵅ⁻ᵝf ∂ᵝg.
            double sum = 0;
            foreach (LeibnizTerm term in _products[plane].AsSpan(1))
            {
                sum +=
                    term.Binomial * Jet.Derivatives[term.Right].Order * derivatives[term.Left] * logarithm[term.Right];
            }

            derivatives[plane] = sum / Jet.Derivatives[plane].Order;
        }
    }

    private void ToInputs(ReadOnlySpan<double> point, Span<double> derivatives)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            // Each round applies (D − k) / x to the planes of a higher order than k, from the highest down.
            for (int k = 0; _scales.Inputs[axis].IsLog && k < Jet.HighestOrders[axis]; k++)
            {
                for (int index = Jet.Links.Length - 1; index >= 0; index--)
                {
                    Jet.Link link = Jet.Links[index];
                    if (link.Axis == axis && Jet.Derivatives[link.Plane][axis] > k)
                    {
                        derivatives[link.Plane] =
                            (derivatives[link.Plane] - (k * derivatives[link.Lower])) / point[axis];
                    }
                }
            }
        }
    }

    private LeibnizTerm[] TermsOf(MultiIndex whole)
    {
        LeibnizTerm Term(MultiIndex right)
        {
            var left = new MultiIndex([.. whole.ToArray().Zip(right.ToArray(), (all, part) => all - part)]);
            double binomial = whole.Factorial / left.Factorial / right.Factorial;
            return new LeibnizTerm(Jet.PlaneOf(left), Jet.PlaneOf(right), binomial);
        }

        return Array.ConvertAll(Jet.Covering(whole.Dimension, [whole]).Derivatives, Term);
    }

    /// <summary>The planes of the two factors, and the number of ways to share the derivative between them.</summary>
    private readonly record struct LeibnizTerm(int Left, int Right, double Binomial);
}
