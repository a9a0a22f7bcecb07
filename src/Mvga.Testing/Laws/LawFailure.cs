namespace Mvga.Testing;

/// <summary>A case in which a law does not hold.</summary>
public sealed class LawFailure
{
    private readonly string _law;

    internal LawFailure(string law, FitCase test, string evidence, Exception? cause)
    {
        _law = law;
        Case = test;
        Evidence = evidence;
        Cause = cause;
    }

    /// <summary>The case, which replays the failure.</summary>
    public FitCase Case { get; }

    /// <summary>The operator, the point, the expected and the actual value, the error and the bound; or what was thrown.</summary>
    public string Evidence { get; }

    /// <summary>The exception, if there was one.</summary>
    public Exception? Cause { get; }

    /// <summary>The law, the case and the evidence, on a line each.</summary>
    public override string ToString() => $"This law fails: {_law}.\nIn {Case}:\n{Evidence}";
}
