namespace Mvga.Tool;

/// <summary>What the user said about the model. What is left null, the library chooses.</summary>
internal sealed record ModelRequest
{
    /// <summary>The polynomials to fit in.</summary>
    public PolynomialSpace? Space { get; init; }

    /// <summary>Whether the choice is only that of a total degree, for a plain fit.</summary>
    public bool ChoosesDegreeOnly { get; init; }

    public int? MaxDegree { get; init; }

    public FitMethod? Method { get; init; }

    public Loss Loss { get; init; }

    /// <summary>For each axis, 1 if the fit must rise along it, −1 if it must fall, and otherwise 0.</summary>
    public required int[] Trends { get; init; }

    public bool Balances { get; init; }

    public bool HasKnownSigmas { get; init; }

    /// <summary>Whether the fit is found by iteration, and not by one least-squares solve.</summary>
    public bool IsIterative => Loss != Loss.Squares || Trends.Any(trend => trend != 0);

    /// <summary>Whether the fit is of a kind that cannot be streamed.</summary>
    public bool NeedsAllRows => IsIterative || Method is FitMethod.Penalized or FitMethod.FewTerms;
}
