using System.Diagnostics.CodeAnalysis;
using Mvga.Workflows.Streaming;

namespace Mvga;

/// <summary>A streamed fit taken apart, for running it on several machines. <c>Pipeline.FitStream</c> is the same loop on one.</summary>
/// <remarks>
/// Immutable. Until it is finished: every worker calls <see cref="Summarize"/> on its own rows, the summaries are merged,
/// and every worker calls <see cref="Advance"/> with that one merged summary. Plans are never sent; equal summaries give equal plans.
/// </remarks>
public sealed class StreamPlan
{
    private readonly Pass? _pass;
    private readonly FitOptions _options;
    private readonly (long Rows, ulong Checksum) _firstPass;
    private readonly ulong _id;

    private StreamPlan(Pass? pass, Approximant? result, int passesDone, (long, ulong) firstPass, FitOptions options)
    {
        (_pass, Result, PassesDone, _firstPass, _options) = (pass, result, passesDone, firstPass, options);
        _id = (pass?.Fingerprint ?? []).Aggregate(Mixing.Mix((ulong)passesDone), Mixing.Mix);
    }

    /// <summary>How many passes over the rows have been made. A finished plan has usually made 3.</summary>
    public int PassesDone { get; }

    /// <summary>Whether <see cref="Result"/> is there, so that no further pass is needed.</summary>
    [MemberNotNullWhen(true, nameof(Result))]
    public bool IsFinished => Result is not null;

    /// <summary>The least-squares fit of all rows, or null while passes remain.</summary>
    public Approximant? Result { get; }

    private Pass Current =>
        _pass
        ?? throw new InvalidOperationException("The plan is finished and needs no further pass. Take its Result.");

    /// <summary>The plan for a total degree, in whatever dimension the rows turn out to have.</summary>
    public static StreamPlan Start(int degree, FitOptions? options = null) =>
        Start(new SamplingPass(PolynomialSpace.TotalDegree(1, degree).Degree, null), options);

    /// <summary>The plan for any space.</summary>
    public static StreamPlan Start(PolynomialSpace space, FitOptions? options = null) =>
        Start(new SamplingPass(space.Degree, space), options);

    /// <summary>Makes this pass over some of the rows, which may be none. Memory depends on the chunks and the basis, and not on the number of rows.</summary>
    public StreamSummary Summarize(IEnumerable<Problem> chunks)
    {
        ArgumentNullException.ThrowIfNull(chunks);
        (Pass pass, var totals, string stage) = (
            Current,
            new Totals(_id),
            FormattableString.Invariant($"pass {PassesDone + 1}")
        );
        _options.Report(stage, 0, _firstPass.Rows);
        foreach (Batch batch in Batch.Of(chunks, _options.Cancellation))
        {
            totals = pass.Add(
                totals with
                {
                    Rows = totals.Rows + batch.Problem.RowCount,
                    Checksum = totals.Checksum + batch.Checksum(),
                },
                batch,
                _options
            );
            _options.Report(stage, totals.Rows, _firstPass.Rows);
        }

        return new StreamSummary(totals);
    }

    /// <summary>The plan for the next pass, or the finished one, given the merged summaries of all rows.</summary>
    public StreamPlan Advance(StreamSummary summary)
    {
        ArgumentNullException.ThrowIfNull(summary);
        const string Rule = "A stream must give the same rows each time that it is enumerated.";
        (Pass pass, Totals totals) = (Current, summary.Totals);
        Require.That(
            totals.PlanId == _id,
            $"The summary comes from another plan or pass than this one, which is pass {PassesDone + 1}."
        );
        (long rows, ulong checksum) = PassesDone == 0 ? (totals.Rows, totals.Checksum) : _firstPass;
        Require.That(rows > 0, $"The stream is empty: it gave 0 rows, and a fit needs at least 1.");
        Require.That(
            totals.Rows == rows,
            $"The stream gave {totals.Rows:N0} rows on pass {PassesDone + 1}, but {rows:N0} on the first. {Rule}"
        );
        Require.That(
            totals.Checksum == checksum,
            $"The stream gave different rows on pass {PassesDone + 1} than on the first, though as many. {Rule}"
        );
        (Pass? next, Approximant? fit) = pass.Conclude(totals, _options);
        return new StreamPlan(next, fit, PassesDone + 1, (rows, checksum), _options);
    }

    /// <summary>The number of passes made, and whether more are needed.</summary>
    public override string ToString() =>
        FormattableString.Invariant($"{(IsFinished ? "finished" : "unfinished")} plan after {PassesDone} passes");

    internal Approximant Run(IEnumerable<Problem> chunks)
    {
        StreamPlan plan = this;
        while (!plan.IsFinished)
        {
            plan = plan.Advance(plan.Summarize(chunks));
        }

        return plan.Result;
    }

    private static StreamPlan Start(SamplingPass pass, FitOptions? options)
    {
        options ??= FitOptions.Default;
        options.RequireSquares("A streamed fit");
        Require.That(
            options.Orthogonalizer == Orthogonalizer.Blocked,
            $"A stream needs the blocked orthogonalizer, not {options.Orthogonalizer}."
        );
        return new StreamPlan(pass, null, 0, default, options);
    }
}
