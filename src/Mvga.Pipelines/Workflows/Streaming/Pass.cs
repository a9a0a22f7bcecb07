namespace Mvga.Workflows.Streaming;

/// <summary>One pass over a stream: what to gather from each batch of rows, and what follows from the totals of all.</summary>
internal abstract record Pass
{
    /// <summary>The numbers on which every worker must agree.</summary>
    public abstract IEnumerable<double> Fingerprint { get; }

    public abstract Totals Add(Totals totals, Batch batch, FitOptions options);

    /// <summary>The next pass, or else the finished fit.</summary>
    public abstract (Pass? Next, Approximant? Fit) Conclude(Totals totals, FitOptions options);
}
