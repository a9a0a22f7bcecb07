namespace Mvga.Tool;

/// <summary>What the user said about the model. What is left null, the library chooses.</summary>
internal sealed record ModelRequest
{
    /// <summary>The polynomials to fit in.</summary>
    public PolynomialSpace? Space { get; init; }

    public int? MaxDegree { get; init; }

    public FitMethod? Method { get; init; }

    public required FitOptions Options { get; init; }

    /// <summary>Each makes a bound that holds throughout the box of the data.</summary>
    public required Func<Domain, Condition>[] Bounds { get; init; }

    /// <summary>Whether derivatives are to be weighted by the ranges of the inputs.</summary>
    public bool Balances { get; init; }

    public bool HasKnownSigmas { get; init; }

    /// <summary>Whether the fit is of a kind that cannot be streamed.</summary>
    public bool NeedsAllRows =>
        Options.Loss != Loss.Squares || Bounds.Length > 0 || Method is FitMethod.Penalized or FitMethod.FewTerms;
}
