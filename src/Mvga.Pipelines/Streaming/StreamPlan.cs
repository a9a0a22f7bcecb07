using System.Diagnostics.CodeAnalysis;
using Mvga.Streaming;

namespace Mvga;

/// <summary>
/// A streamed fit taken apart, to run on several machines. <c>Pipeline.FitStream</c> is the same loop on one.
/// </summary>
/// <remarks>
/// Immutable. Until it is finished, every worker calls <see cref="Summarize"/> on its own rows, the summaries are
/// merged, and every worker calls <see cref="Advance"/> with that one merged summary. Plans are never sent, since equal
/// summaries give equal plans.
/// </remarks>
public sealed class StreamPlan
{
    private readonly Pass? _pass;
    private readonly FitOptions _options;

    /// <summary>The rows that every pass must see again; none before the first is done.</summary>
    private readonly RowsSeen _expected;

    /// <summary>A hash of all that the workers must agree on.</summary>
    private readonly ulong _id;

    private StreamPlan(Pass.Outcome state, int passesDone, RowsSeen expected, FitOptions options)
    {
        _pass = state.Next;
        _expected = expected;
        _options = options;
        _id = (_pass?.Fingerprint ?? []).Aggregate(Mixing.Mix((ulong)passesDone), Mixing.Mix);
        Result = state.Fit;
        PassesDone = passesDone;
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

    /// <summary>Makes this pass over some of the rows, which may be none.</summary>
    /// <remarks>Its memory depends on the chunks and the basis, and not on the number of rows.</remarks>
    public StreamSummary Summarize(IEnumerable<Problem> chunks)
    {
        ArgumentNullException.ThrowIfNull(chunks);
        Pass pass = Current;
        string stage = FormattableString.Invariant($"pass {PassesDone + 1}");
        _options.Report(stage, 0, _expected.Count);
        var totals = new Totals(_id);
        foreach (Batch batch in Batch.Of(chunks, _options.Cancellation))
        {
            totals = totals with
            {
                Rows = totals.Rows + batch.Problem.RowCount,
                Checksum = totals.Checksum + batch.Checksum(),
            };
            totals = pass.Add(totals, batch, _options);
            _options.Report(stage, totals.Rows, _expected.Count);
        }

        return new StreamSummary(totals);
    }

    /// <summary>The plan for the next pass, or the finished one, given the merged summaries of all rows.</summary>
    public StreamPlan Advance(StreamSummary summary)
    {
        ArgumentNullException.ThrowIfNull(summary);
        Pass pass = Current;
        Totals totals = summary.Totals;
        Require.That(
            totals.PlanId == _id,
            $"The summary comes from another plan or pass than this one, which is pass {PassesDone + 1}."
        );
        var seen = new RowsSeen(totals.Rows, totals.Checksum);
        if (PassesDone > 0)
        {
            RequireSameRows(seen);
        }

        Require.That(seen.Count > 0, $"The stream is empty: it gave 0 rows, and a fit needs at least 1.");
        return new StreamPlan(pass.Conclude(totals, _options), PassesDone + 1, seen, _options);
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
        return new StreamPlan(new Pass.Outcome(pass, null), passesDone: 0, expected: default, options);
    }

    private void RequireSameRows(RowsSeen seen)
    {
        const string Rule = "A stream must give the same rows each time that it is enumerated.";
        int pass = PassesDone + 1;
        Require.That(
            seen.Count == _expected.Count,
            $"The stream gave {seen.Count:N0} rows on pass {pass}, but {_expected.Count:N0} on the first. {Rule}"
        );
        Require.That(
            seen.Checksum == _expected.Checksum,
            $"The stream gave different rows on pass {pass} than on the first, though as many. {Rule}"
        );
    }

    private readonly record struct RowsSeen(long Count, ulong Checksum);
}
