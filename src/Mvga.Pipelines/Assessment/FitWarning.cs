namespace Mvga;

/// <summary>A reason to doubt a fit. It prints as plain sentences that end with the remedy.</summary>
public sealed record FitWarning
{
    internal FitWarning(WarningKind kind, string message)
    {
        Kind = kind;
        Message = message;
    }

    /// <summary>What is wrong, for code to act on.</summary>
    public WarningKind Kind { get; }

    /// <summary>What is wrong and what to do, for people. The wording may change between versions.</summary>
    public string Message { get; }

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
