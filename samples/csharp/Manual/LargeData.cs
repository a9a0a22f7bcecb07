using Mvga.Data;

namespace Manual;

internal static class LargeData
{
    public static void Stream()
    {
        using var stop = new CancellationTokenSource();

        IEnumerable<Problem> chunks = Table
            .Open("hill.csv")
            .ReadChunks(ColumnRoles.Of(["x", "y"], "height"))
            .Select(rows => rows.Problem);
        FitOptions options = FitOptions
            .Default.WithProgress(new Progress<FitProgress>(step => Console.WriteLine(step)))
            .WithCancellation(stop.Token);
        Approximant fit = Pipeline.FitStream(chunks, 8, options);

        Claim.Near(3, fit.EvaluateAt(0, 0), 0.05);
    }

    public static void Shards()
    {
        Problem[][] shards =
        [
            .. Enumerable
                .Range(0, 3)
                .Select(seed =>
                    new[]
                    {
                        Problem.Of(
                            Condition.Sample(Operator.Value, NodeSets.Random(Domain.Disk(1), 1000, seed), p =>
                                p[0] * p[1]
                            )
                        ),
                    }
                ),
        ];

        StreamPlan plan = StreamPlan.Start(degree: 8);
        while (!plan.IsFinished)
        {
            byte[][] sent = [.. shards.Select(shard => plan.Summarize(shard).ToBytes())]; // map
            StreamSummary all = sent.Select(StreamSummary.FromBytes).Aggregate((a, b) => a.Merge(b)); // reduce
            plan = plan.Advance(all); // on every worker
        }

        Claim.Near(0.1, plan.Result.EvaluateAt(0.5, 0.2), 1e-14);
    }
}
