using System.Collections.Immutable;

namespace Mvga;

/// <summary>One plain derivative of an operator at some nodes, from <see cref="Operator.TermsAt"/>.</summary>
public sealed class DerivativeTerm
{
    internal DerivativeTerm(MultiIndex derivative, ImmutableArray<double> coefficients)
    {
        Derivative = derivative;
        Coefficients = coefficients;
    }

    /// <summary>The orders along the axes.</summary>
    public MultiIndex Derivative { get; }

    /// <summary>Its factor at each node.</summary>
    public ImmutableArray<double> Coefficients { get; }
}
