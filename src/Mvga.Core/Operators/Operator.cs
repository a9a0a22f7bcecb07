using System.Collections.Immutable;

namespace Mvga;

/// <summary>
/// A linear differential operator, such as <c>Operator.Value - 0.1 * Operator.Laplacian</c>. It takes its dimension
/// from the nodes that it meets.
/// </summary>
/// <remarks>Equal when made of the same terms, in any order. The default is refused.</remarks>
public readonly record struct Operator
{
    private readonly OperatorTerm[]? _terms;

    private Operator(IEnumerable<OperatorTerm> terms)
    {
        List<OperatorTerm> merged = [];
        foreach (OperatorTerm term in terms)
        {
            int like = merged.FindIndex(term.IsLike);
            if (like < 0)
            {
                merged.Add(term);
            }
            else
            {
                merged[like] = term with { Constant = merged[like].Constant + term.Constant };
            }
        }

        merged.ForEach(term => RequireFinite(term.Constant));
        _terms = [.. merged.Where(term => term.Constant != 0)];
    }

    /// <summary>The identity: the function itself, with no derivative taken.</summary>
    public static Operator Value { get; } = Partial();

    /// <summary>The sum of the second derivatives along all axes.</summary>
    public static Operator Laplacian { get; } = new([OperatorTerm.Partial([]) with { Laplacians = 1 }]);

    /// <summary>The highest order of any derivative in the operator.</summary>
    public int Order => Terms.Select(term => term.Order).DefaultIfEmpty().Max();

    private OperatorTerm[] Terms =>
        _terms ?? throw Require.Uninitialized(nameof(Operator), "Operator.Value, Partial or Laplacian");

    /// <summary>
    /// The derivative taken once along each axis listed: <c>Partial(0)</c> is ∂/∂x, and <c>Partial(0, 0, 1)</c> is
    /// ∂³/∂x²∂y.
    /// </summary>
    public static Operator Partial(params int[] axes)
    {
        ArgumentNullException.ThrowIfNull(axes);
        Require.Order(axes.Length);
        int[] sorted = [.. axes.Order()];
        foreach (int axis in sorted)
        {
            Require.That(
                axis >= 0 && axis < Limits.Dimension,
                $"Axis {axis} does not exist: axes count from 0, and the limit on the dimension is {Limits.Dimension}."
            );
        }

        return new Operator([OperatorTerm.Partial(sorted)]);
    }

    /// <summary>
    /// The derivative with these orders along the axes: <c>Derivative(MultiIndex.Of(2, 1))</c> is ∂³/∂x²∂y.
    /// </summary>
    public static Operator Derivative(MultiIndex orders)
    {
        Require.Dimension(orders.Dimension);
        Require.Order(orders.Order);
        return Partial([.. orders.ToArray().SelectMany((order, axis) => Enumerable.Repeat(axis, order))]);
    }

    /// <summary>
    /// v · ∇, with its own vector v at each node; with outward unit normals it is the normal derivative.
    /// </summary>
    public static Operator Directional(Nodes directions) =>
        new(directions.Columns.Select((component, axis) => OperatorTerm.Partial([axis]) with { PerNode = component }));

    /// <summary>The operator whose result is the sum of the two results.</summary>
    public static Operator operator +(Operator left, Operator right) => new([.. left.Terms, .. right.Terms]);

    /// <summary>The operator whose result is the difference of the two results.</summary>
    public static Operator operator -(Operator left, Operator right) => left + -right;

    /// <summary>The operator with every sign reversed.</summary>
    public static Operator operator -(Operator op) => -1.0 * op;

    /// <summary>Scales every term by a finite constant.</summary>
    public static Operator operator *(double factor, Operator op)
    {
        RequireFinite(factor);
        return new Operator(op.Terms.Select(term => term with { Constant = factor * term.Constant }));
    }

    /// <summary>Scales every term by a finite constant.</summary>
    public static Operator operator *(Operator op, double factor) => factor * op;

    /// <summary>Divides every term by a constant that is not zero.</summary>
    public static Operator operator /(Operator op, double divisor)
    {
        Require.That(divisor != 0 && double.IsFinite(divisor), $"An operator cannot be divided by {divisor}.");
        return new Operator(op.Terms.Select(term => term with { Constant = term.Constant / divisor }));
    }

    /// <summary>
    /// Composition: <c>Laplacian * Laplacian</c> is the biharmonic operator. The inner operator, on the right, must
    /// have constant coefficients.
    /// </summary>
    public static Operator operator *(Operator outer, Operator inner)
    {
        Require.That(
            !inner.Terms.Any(term => term.Varies),
            $"The inner operator {inner} has coefficients that vary, and their derivatives are unknown. "
                + $"Expand the product rule and use Times on each term."
        );
        Require.Order(outer.Order + inner.Order);
        return new Operator(outer.Terms.SelectMany(term => inner.Terms.Select(term.After)));
    }

    /// <summary>
    /// Multiplies the result by one coefficient for each node. The operator then fits only that many nodes.
    /// </summary>
    public Operator Times(double[] perNode)
    {
        double[] copy = Require.FiniteCopy(perNode, "operator coefficient");
        return new Operator(Terms.Select(term => term.Times(copy)));
    }

    /// <summary>
    /// Multiplies the result by a function of the point, which is sampled wherever the operator is used.
    /// </summary>
    public Operator Times(Func<double[], double> coefficient)
    {
        ArgumentNullException.ThrowIfNull(coefficient);
        return new Operator(Terms.Select(term => term with { Functions = [.. term.Functions, coefficient] }));
    }

    /// <summary>The operator at some nodes as a sum of distinct plain derivatives, each with a coefficient for each node.</summary>
    /// <remarks>The sum of <c>Derivative(term.Derivative).Times([.. term.Coefficients])</c> is the operator again.</remarks>
    public ImmutableArray<DerivativeTerm> TermsAt(Nodes nodes) =>
        [
            .. Bind(nodes)
                .Select(term => new DerivativeTerm(
                    term.Derivative,
                    [.. Enumerable.Range(0, nodes.Count).Select(term.At)]
                )),
        ];

    /// <inheritdoc/>
    public bool Equals(Operator other)
    {
        if (_terms is null || other._terms is null)
        {
            return ReferenceEquals(_terms, other._terms);
        }

        return _terms.Length == other._terms.Length && _terms.All(other._terms.Contains);
    }

    /// <inheritdoc/>
    public override int GetHashCode() => (_terms ?? []).Aggregate(0, (hash, term) => hash ^ term.GetHashCode());

    /// <summary>The operator applied to u, such as "u - 0.1 Δu"; a(x) stands for any coefficient that varies.</summary>
    public override string ToString()
    {
        if (_terms is null)
        {
            return "no operator";
        }

        if (_terms.Length == 0)
        {
            return "0";
        }

        string first = _terms[0].Constant < 0 ? $"-{_terms[0]}" : $"{_terms[0]}";
        IEnumerable<string> rest = _terms.Skip(1).Select(term => term.Constant < 0 ? $" - {term}" : $" + {term}");
        return first + string.Concat(rest);
    }

    /// <summary>The same operator with every coefficient function replaced by its values at the nodes.</summary>
    internal Operator Freeze(Nodes nodes) =>
        Array.Exists(Terms, term => term.Varies) ? new Operator(Terms.Select(term => term.Freeze(nodes))) : this;

    /// <summary>The same operator with each array of coefficients for the nodes exchanged for another.</summary>
    internal Operator WithFactors(Func<double[], double[]> exchange) =>
        new(Terms.Select(term => term.PerNode is null ? term : term with { PerNode = exchange(term.PerNode) }));

    /// <summary>The operator at these nodes, as a sum of distinct plain derivatives in the paper's order.</summary>
    internal BoundTerm[] Bind(Nodes nodes)
    {
        Dictionary<MultiIndex, BoundTerm> bound = [];
        foreach (OperatorTerm term in Freeze(nodes).Terms)
        {
            foreach ((MultiIndex derivative, double multiplicity) in term.Expand(nodes.Dimension))
            {
                var next = new BoundTerm(derivative, multiplicity * term.Constant, term.PerNode);
                bound[derivative] = bound.TryGetValue(derivative, out BoundTerm earlier) ? earlier.Plus(next) : next;
            }
        }

        BoundTerm[] terms = [.. bound.Values];
        Array.Sort(terms, (left, right) => MultiIndex.CompareGraded(left.Derivative, right.Derivative));
        return terms;
    }

    private static void RequireFinite(double coefficient) =>
        Require.That(double.IsFinite(coefficient), $"An operator's coefficient is {coefficient}; it must be finite.");
}
