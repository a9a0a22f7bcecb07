namespace Mvga.Testing;

/// <summary>What a case may ask of a fitter, beyond values in one variable at a low degree.</summary>
/// <remarks>Name those that yours lacks to <see cref="Laws.All(Fitter, FitFeatures)"/>.</remarks>
[Flags]
public enum FitFeatures
{
    /// <summary>Nothing more.</summary>
    None = 0,

    /// <summary>Two to five variables.</summary>
    SeveralVariables = 1 << 0,

    /// <summary>Degrees above 6.</summary>
    HighDegrees = 1 << 1,

    /// <summary>Spaces with a degree for each axis.</summary>
    PerAxisDegrees = 1 << 2,

    /// <summary>Spaces of chosen terms, which need not hold the divisors of their terms.</summary>
    ChosenTerms = 1 << 3,

    /// <summary>Weights other than 1.</summary>
    Weights = 1 << 4,

    /// <summary>Weights that span six decades, and lie up to six more from 1.</summary>
    WideWeights = 1 << 5,

    /// <summary>Derivatives, in the conditions or of the fit.</summary>
    Derivatives = 1 << 6,

    /// <summary>Derivatives of orders 4 to 6.</summary>
    HighOrders = 1 << 7,

    /// <summary>Sums of derivatives, with coefficients that vary from node to node.</summary>
    VariableCoefficients = 1 << 8,

    /// <summary>Conditions that must hold exactly.</summary>
    ExactRows = 1 << 9,

    /// <summary>Nodes that occur twice, with different data.</summary>
    RepeatedNodes = 1 << 10,

    /// <summary>Nodes that lie 10,000 times their spread from the origin.</summary>
    FarNodes = 1 << 11,

    /// <summary>Axes whose units differ by up to eight decades.</summary>
    OddUnits = 1 << 12,
}
