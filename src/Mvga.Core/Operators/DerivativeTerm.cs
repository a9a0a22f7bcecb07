using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace Mvga;

/// <summary>One plain derivative of an operator at some nodes, from <see cref="Operator.TermsAt"/>.</summary>
/// <remarks>Equal when the derivatives and the coefficients are. The default is refused.</remarks>
public readonly record struct DerivativeTerm
{
    private readonly double[]? _coefficients;

    internal DerivativeTerm(MultiIndex derivative, double[] coefficients)
    {
        Derivative = derivative;
        _coefficients = coefficients;
    }

    /// <summary>The orders along the axes.</summary>
    public MultiIndex Derivative { get; }

    /// <summary>Its factor at each node.</summary>
    public ImmutableArray<double> Coefficients =>
        ImmutableCollectionsMarshal.AsImmutableArray(
            _coefficients ?? throw Require.Uninitialized(nameof(DerivativeTerm), "Operator.TermsAt")
        );

    /// <inheritdoc/>
    public bool Equals(DerivativeTerm other) =>
        Derivative == other.Derivative && Content.Equal(_coefficients, other._coefficients);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Derivative, Content.Hash(_coefficients));

    /// <summary>The derivative and the number of nodes.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"derivative {Derivative} at {_coefficients?.Length ?? 0} nodes");
}
