using System.Collections.Immutable;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Mvga;

/// <summary>
/// A function and all its partial derivatives up to some order, at a set of nodes: the paper's p⁽ᵏ⁾(X).
/// </summary>
/// <remarks>
/// Holds its own numbers and hands out copies. Equal when nodes, order and numbers are. The default is refused.
/// </remarks>
public readonly record struct DerivativeStack
{
    private readonly MultiIndex[]? _derivatives;
    private readonly double[][]? _layers;

    /// <summary>Takes ownership of one layer for each of <see cref="DerivativesUpTo"/>.</summary>
    internal DerivativeStack(Nodes nodes, MultiIndex[] derivatives, double[][] layers)
    {
        Nodes = nodes;
        _derivatives = derivatives;
        _layers = layers;
    }

    /// <summary>Where the function was sampled.</summary>
    public Nodes Nodes { get; }

    /// <summary>The highest total order held: 1 for value and gradient, 2 with the Hessian too.</summary>
    public int Order => Derivatives[^1].Order;

    /// <summary>The derivatives held, in the paper's order: the value, ∂₀, ∂₁, …, ∂₀₀, ∂₀₁, …</summary>
    public ImmutableArray<MultiIndex> Derivatives =>
        ImmutableCollectionsMarshal.AsImmutableArray(_derivatives ?? throw Uninitialized);

    private static ArgumentException Uninitialized =>
        Require.Uninitialized(nameof(DerivativeStack), "DerivativeStack.Sample or Approximant.EvaluateDerivatives");

    /// <summary>One derivative at every node, in a new array.</summary>
    public double[] this[MultiIndex derivative] => [.. Layer(derivative)];

    /// <summary>Fills a stack from a function that gives any one derivative at any one point.</summary>
    public static DerivativeStack Sample(Nodes nodes, int order, Func<MultiIndex, double[], double> derivative)
    {
        ArgumentNullException.ThrowIfNull(derivative);
        MultiIndex[] derivatives = DerivativesUpTo(nodes.Dimension, order, nodes.Count);
        double[][] layers = Array.ConvertAll(derivatives, index => nodes.Sample(point => derivative(index, point)));
        for (int i = 0; i < layers.Length; i++)
        {
            Require.Finite(layers[i], $"derivative {derivatives[i]}");
        }

        return new DerivativeStack(nodes, derivatives, layers);
    }

    /// <summary>
    /// The derivative taken once along each axis listed, in a new array: <c>Partial(0, 1)</c> is ∂²/∂x∂y, and
    /// <c>Partial()</c> the value.
    /// </summary>
    public double[] Partial(params int[] axes)
    {
        ArgumentNullException.ThrowIfNull(axes);
        return this[MultiIndex.OfAxes(axes, Derivatives[0].Dimension)];
    }

    /// <summary>The result of an operator at every node. The stack must reach the operator's order.</summary>
    public double[] Apply(Operator op)
    {
        if (_layers is null)
        {
            throw Uninitialized;
        }

        double[] result = new double[Nodes.Count];
        foreach (BoundTerm term in op.Bind(Nodes))
        {
            double[] layer = Layer(term.Derivative);
            for (int node = 0; node < result.Length; node++)
            {
                result[node] += term.At(node) * layer[node];
            }
        }

        return result;
    }

    /// <inheritdoc/>
    public bool Equals(DerivativeStack other) => Nodes == other.Nodes && Content.EqualColumns(_layers, other._layers);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Nodes, _layers?.Length, Content.Hash(_layers?[0]));

    /// <summary>The order and the nodes.</summary>
    public override string ToString() =>
        _layers is null ? "no derivatives" : Invariant($"derivatives to order {Order} at {Nodes}");

    /// <summary>The derivatives of a stack, once it is known that a stack of that size can be held.</summary>
    internal static MultiIndex[] DerivativesUpTo(int dimension, int order, int nodeCount)
    {
        Require.Order(order);
        double count = PolynomialSpace.SizeOf(dimension, order);
        Require.That(
            count <= Limits.BasisSize,
            $"Order {order} in {dimension} dimensions has {Require.Count(count)} derivatives; "
                + $"the limit is {Limits.BasisSize:N0}. Lower the order."
        );
        Require.Numbers(count * nodeCount, "The derivative stack", "Use fewer nodes or a lower order.");
        return MonomialBasis.Graded(dimension, order);
    }

    private double[] Layer(MultiIndex derivative)
    {
        int index = Derivatives.IndexOf(derivative);
        Require.That(index >= 0, $"The stack holds {this}, which leaves out the derivative {derivative}.");
        return _layers![index];
    }
}
