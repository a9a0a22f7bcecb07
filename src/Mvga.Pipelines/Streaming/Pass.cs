namespace Mvga.Streaming;

// How the parts of this folder work together:
//
// A StreamPlan holds one Pass at a time. A pass adds each Batch of rows to the Totals, which merge in any order and
// travel between workers as a StreamSummary. The SamplingPass draws a RowSample, on which the basis is built. The
// GramPass makes that basis orthonormal on all rows and solves, and notes the WorstRows in case the sample needs
// repair. The ResidualPass refines the solution and reports on it.

/// <summary>One pass over a stream: what to gather from each batch of rows, and what follows from the totals.</summary>
internal abstract record Pass
{
    /// <summary>The numbers on which every worker must agree.</summary>
    public abstract IEnumerable<double> Fingerprint { get; }

    /// <summary>The totals with one more batch.</summary>
    public abstract Totals Add(Totals totals, Batch batch, FitOptions options);

    /// <summary>What follows from the totals of all rows.</summary>
    public abstract Outcome Conclude(Totals totals, FitOptions options);

    /// <summary>The next pass, or else the finished fit.</summary>
    public readonly record struct Outcome(Pass? Next, Approximant? Fit);
}
