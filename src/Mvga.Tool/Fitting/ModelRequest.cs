namespace Mvga.Tool;

/// <summary>What the user said about the model. What is left null, the library chooses.</summary>
internal sealed record ModelRequest
{
    /// <summary>The polynomials to fit in.</summary>
    public PolynomialSpace? Space { get; init; }

    public int? MaxDegree { get; init; }

    public FitMethod? Method { get; init; }

    public Loss Loss { get; init; }

    /// <summary>That of each input, and then of the value.</summary>
    public AxisScale?[] Scales { get; init; } = [];

    /// <summary>Each makes a bound that holds throughout the box of the data.</summary>
    public required Func<Domain, Condition>[] Bounds { get; init; }

    public bool HasUnweightedSlopes { get; init; }

    /// <summary>Whether those are weighted by the ranges of the inputs even where weights could be learned.</summary>
    public bool InsistsOnBalance { get; init; }

    public bool HasKnownSigmas { get; init; }

    /// <summary>Whether the fit is of a kind that cannot be streamed.</summary>
    public bool NeedsAllRows =>
        Loss != Loss.Squares
        || Bounds.Length > 0
        || Method is not (null or FitMethod.Plain)
        || Scales.Contains(AxisScale.Logarithmic);

    public FitOptions Options()
    {
        FitOptions options = FitOptions.Default.WithLoss(Loss);
        foreach ((int axis, AxisScale? scale) in Scales[..^1].Index())
        {
            options = scale is null ? options : options.WithInputScale(axis, scale.Value);
        }

        return Scales[^1] is { } ofValue ? options.WithValueScale(ofValue) : options;
    }
}
