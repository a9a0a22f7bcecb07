using static System.FormattableString;

namespace Mvga;

/// <summary>
/// One product in an operator: constant × per-node factors × functions × Δᵏ × ∂^axes, in no particular dimension.
/// </summary>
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

    /// <summary>A plain derivative, with coefficient 1.</summary>
    public static OperatorTerm Partial(int[] axes) =>
        new(axes, Laplacians: 0, Constant: 1, PerNode: null, Functions: []);

    /// <summary>The composition with a term of constant coefficient, which is applied first.</summary>
    public OperatorTerm After(OperatorTerm inner) =>
        this with
        {
            Axes = [.. Axes.Concat(inner.Axes).Order()],
            Laplacians = Laplacians + inner.Laplacians,
            Constant = Constant * inner.Constant,
        };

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
            $"Power {Laplacians} of the Laplacian in {dimension} dimensions has {Require.Count(count)} derivatives; "
                + $"the limit is {Limits.BasisSize:N0}."
        );
        Dictionary<MultiIndex, double> derivatives = new() { [MultiIndex.OfAxes(Axes, dimension)] = 1 };
        for (int power = 0; power < Laplacians; power++)
        {
            derivatives = LaplacianOf(derivatives, dimension);
        }

        return derivatives;
    }

    /// <summary>
    /// The same term with its functions sampled at the nodes, so that it depends on nothing that can change.
    /// </summary>
    public OperatorTerm Freeze(Nodes nodes)
    {
        if (PerNode is not null)
        {
            Require.That(
                PerNode.Length == nodes.Count,
                $"The operator has {PerNode.Length} coefficients for {nodes.Count} nodes."
            );
        }

        OperatorTerm frozen = this with { Functions = [] };
        foreach (Func<double[], double> function in Functions)
        {
            frozen = frozen.Times(nodes.Sample(function));
        }

        return frozen;
    }

    /// <summary>Multiplies by factors that the caller hands over.</summary>
    public OperatorTerm Times(double[] factors)
    {
        if (PerNode is not null)
        {
            Require.That(
                PerNode.Length == factors.Length,
                $"The operator already has {PerNode.Length} coefficients, one for each node, "
                    + $"and cannot take {factors.Length}."
            );
        }

        double[] product = PerNode is null ? factors : [.. PerNode.Zip(factors, (left, right) => left * right)];
        Require.Finite(product, "operator coefficient");
        return this with { PerNode = product };
    }

    /// <summary>The term without its sign, such as "0.5 a(x) Δ∂0 u".</summary>
    public override string ToString()
    {
        string constant = Math.Abs(Constant) == 1 ? "" : Invariant($"{Math.Abs(Constant):G6} ");
        string varying = Varies ? "a(x) " : "";
        string laplacians = new('Δ', Laplacians);
        string partials = string.Concat(Axes.Select(axis => Invariant($"∂{axis}")));
        string function = Axes.Length > 0 ? " u" : "u";
        return constant + varying + laplacians + partials + function;
    }

    private static Dictionary<MultiIndex, double> LaplacianOf(Dictionary<MultiIndex, double> terms, int dimension)
    {
        Dictionary<MultiIndex, double> result = [];
        foreach ((MultiIndex derivative, double multiplicity) in terms)
        {
            for (int axis = 0; axis < dimension; axis++)
            {
                MultiIndex raised = derivative.Shift(axis, 2);
                result[raised] = result.GetValueOrDefault(raised) + multiplicity;
            }
        }

        return result;
    }
}
