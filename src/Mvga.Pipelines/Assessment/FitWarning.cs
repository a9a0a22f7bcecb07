using System.Collections.Immutable;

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

    /// <summary>The point that the warning is about; empty if it is about no one place.</summary>
    public ImmutableArray<double> Place { get; internal init; } = [];

    /// <summary>What is in doubt at <see cref="Place"/>: the value of the fit, or the datum of an outlier.</summary>
    public double? Value { get; internal init; }

    /// <inheritdoc/>
    public bool Equals(FitWarning? other) =>
        other is not null
        && (Kind, Message, Value) == (other.Kind, other.Message, other.Value)
        && Place.SequenceEqual(other.Place);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Message);

    /// <summary>The message.</summary>
    public override string ToString() => Message;
}
