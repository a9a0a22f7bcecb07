namespace Mvga.Selection;

/// <summary>What is known of one merged row, in standard units.</summary>
internal readonly record struct Row
{
    public int Node { get; init; }

    public int Kind { get; init; }

    /// <summary>Whether it will be imposed, so that its errors do not count.</summary>
    public bool IsExact { get; init; }

    /// <summary>The length of the weighted operator; for a value, its weight.</summary>
    public double Size { get; init; }

    /// <summary>What the weighted row makes of the constant 1.</summary>
    public double Constant { get; init; }

    /// <summary>What turns its error into the user's terms: the value, if relative errors are fitted, and else 1.</summary>
    public double Gain { get; init; }

    /// <summary>The error that rounding alone gives it.</summary>
    public double Rounding { get; init; }

    public int Copies { get; init; }

    /// <summary>The norm of the weighted differences of the copies from their mean.</summary>
    public double Scatter { get; init; }
}
