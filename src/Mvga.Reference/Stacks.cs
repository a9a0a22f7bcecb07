namespace Mvga;

/// <summary>Section 3.1: the columns p⁽ᵏ⁾(X), with the values at all nodes and then each derivative up to an order.</summary>
/// <param name="numbers">The arithmetic.</param>
/// <param name="x">The nodes: for each axis, the coordinates of all.</param>
/// <param name="order">k.</param>
internal sealed class Stacks<T>(NumberKind<T> numbers, T[][] x, int order)
{
    public T[][] X => x;

    public int NodeCount => x[0].Length;

    public MultiIndex[] Derivatives { get; } = DerivativeStack.DerivativesUpTo(x.Length, order, x[0].Length);

    public int Length => Derivatives.Length * NodeCount;

    /// <summary>Where one derivative starts in a column.</summary>
    public int OffsetOf(MultiIndex derivative) => Array.IndexOf(Derivatives, derivative) * NodeCount;

    /// <summary>The stack of the constant 1. The paper prints ones throughout, but its derivatives are zero.</summary>
    public T[] One()
    {
        T[] stack = numbers.Zeros(Length);
        Array.Fill(stack, numbers.From(1), 0, NodeCount);
        return stack;
    }

    /// <summary>A column of the confluent Vandermonde matrix.</summary>
    public T[] Monomial(MultiIndex exponents) =>
        exponents
            .ToArray()
            .SelectMany((power, u) => Enumerable.Repeat(u, power))
            .Aggregate(One(), (q, u) => TimesCoordinate(u, q));

    /// <summary>Xᵤ q, the stack of xᵤ p given that of p, by the product rule ∂ᵅ(xᵤ p) = xᵤ ∂ᵅp + αᵤ ∂ᵅ⁻ᵉp.</summary>
    public T[] TimesCoordinate(int u, T[] q)
    {
        var product = new T[q.Length];
        foreach (MultiIndex alpha in Derivatives)
        {
            int here = OffsetOf(alpha);
            int lower = alpha[u] == 0 ? here : OffsetOf(alpha.Shift(u, -1));
            T times = numbers.From(alpha[u]);
            for (int j = 0; j < NodeCount; j++)
            {
                product[here + j] = numbers.MultiplyAdd(x[u][j], q[here + j], numbers.Multiply(times, q[lower + j]));
            }
        }

        return product;
    }
}
