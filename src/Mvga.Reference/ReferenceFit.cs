using System.Collections.Immutable;

namespace Mvga;

/// <summary>The polynomial p = Σ cᵢ ξᵢ. Immutable.</summary>
public sealed class ReferenceFit<T>
{
    internal ReferenceFit(ReferenceBasis<T> basis, T[] c)
    {
        Basis = basis;
        Coefficients = [.. c];
    }

    /// <summary>The ξᵢ, with Q and R̃.</summary>
    public ReferenceBasis<T> Basis { get; }

    /// <summary>c, with one entry for each column of Q.</summary>
    public ImmutableArray<T> Coefficients { get; }

    /// <summary>The value at each point. The points are given as one array of coordinates for each axis.</summary>
    public T[] Evaluate(params T[][] columns) => Combined(Basis.Evaluate(0, columns));

    /// <summary>The values at all points, and then each derivative up to an order.</summary>
    public T[] EvaluateDerivatives(int order, params T[][] columns) => Combined(Basis.Evaluate(order, columns));

    /// <summary>An operator applied to the polynomial, at each of some real points.</summary>
    public T[] Evaluate(Operator op, Nodes points)
    {
        var block = new RowBlock(op, points, op.Bind(points), Weights: null, IsExact: false);
        ReferenceRows<T> rows = ReferenceRows.Of(Basis.Numbers, new InnerProduct([block]));
        return rows.Apply(Combined(Basis.Evaluate(rows.Stacks)));
    }

    /// <summary>Section 3.4: p(S) = E c.</summary>
    private T[] Combined(T[][] e)
    {
        T[] sum = Basis.Numbers.Zeros(e[0].Length);
        for (int i = 0; i < e.Length; i++)
        {
            Basis.Numbers.AddMultiple(sum, Coefficients[i], e[i]);
        }

        return sum;
    }
}
