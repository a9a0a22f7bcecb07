namespace Mvga;

/// <summary>One product in an operator: constant × per-node factors × functions × Δᵏ × ∂^axes, in no particular dimension.</summary>
/// <param name="Axes">One entry for each differentiation, in rising order.</param>
/// <param name="Laplacians">The power k of the Laplacian, which is expanded once the dimension is known.</param>
/// <param name="Constant">The part of the coefficient that is the same at every node.</param>
/// <param name="PerNode">The part that was given node by node, if any.</param>
/// <param name="Functions">The parts that were given as functions of the point.</param>
internal sealed record OperatorTerm(
    int[] Axes,
    int Laplacians,
    double Constant,
    double[]? PerNode,
    Func<double[], double>[] Functions
)
{
    public int Order => Axes.Length + (2 * Laplacians);

    public bool Varies => PerNode is not null || Functions.Length > 0;

    /// <summary>Whether the two differ at most in their constant, so that they add up to one term.</summary>
    public bool IsLike(OperatorTerm other) =>
        Laplacians == other.Laplacians
        && Content.Equal(Axes, other.Axes)
        && Content.Equal(PerNode, other.PerNode)
        && Functions.SequenceEqual(other.Functions);

    public bool Equals(OperatorTerm? other) => other is not null && Constant == other.Constant && IsLike(other);

    public override int GetHashCode() => HashCode.Combine(Content.Hash(Axes), Laplacians, Constant);

    /// <summary>The plain derivatives that make up the term in one dimension, each with its multiplicity.</summary>
    public Dictionary<MultiIndex, double> Expand(int dimension)
    {
        double count = PolynomialSpace.SizeOf(dimension - 1, Laplacians);
        Require.That(
            count <= Limits.BasisSize,
            $"Power {Laplacians} of the Laplacian in {dimension} dimensions has {Require.Count(count)} derivatives; the limit is {Limits.BasisSize:N0}."
        );
        Dictionary<MultiIndex, double> derivatives = new() { [MultiIndex.OfAxes(Axes, dimension)] = 1 };
        for (int power = 0; power < Laplacians; power++)
        {
            derivatives = derivatives
                .SelectMany(entry =>
                    Enumerable.Range(0, dimension).Select(axis => (Derivative: entry.Key.Shift(axis, 2), entry.Value))
                )
                .AggregateBy(entry => entry.Derivative, 0.0, (sum, entry) => sum + entry.Value)
                .ToDictionary();
        }

        return derivatives;
    }

    /// <summary>The same term with its functions sampled at the nodes, so that it depends on nothing that can change.</summary>
    public OperatorTerm Freeze(Nodes nodes)
    {
        if (PerNode is not null)
        {
            Require.That(
                PerNode.Length == nodes.Count,
                $"The operator has {PerNode.Length} coefficients for {nodes.Count} nodes."
            );
        }

        return Functions.Aggregate(this with { Functions = [] }, (term, function) =>
            term.Times(nodes.Sample(function))
        );
    }

    /// <summary>Multiplies by factors that the caller hands over.</summary>
    public OperatorTerm Times(double[] factors)
    {
        if (PerNode is not null)
        {
            Require.That(
                PerNode.Length == factors.Length,
                $"The operator already has {PerNode.Length} coefficients, one for each node, and cannot take {factors.Length}."
            );
        }

        double[] product = PerNode is null ? factors : [.. PerNode.Zip(factors, (left, right) => left * right)];
        Require.Finite(product, "operator coefficient");
        return this with { PerNode = product };
    }

    public override string ToString()
    {
        string coefficient = Math.Abs(Constant) == 1 ? "" : FormattableString.Invariant($"{Math.Abs(Constant):G6} ");
        string derivative =
            new string('Δ', Laplacians) + string.Concat(Axes.Select(axis => FormattableString.Invariant($"∂{axis}")));
        return $"{coefficient}{(Varies ? "a(x) " : "")}{derivative}{(Axes.Length > 0 ? " " : "")}u";
    }
}
