using Mvga.Data;

namespace Manual;

internal static class LargeData
{
    public static void Stream()
    {
        using var stop = new CancellationTokenSource();

        var roles = ColumnRoles.Of(["x", "y"], "height");
        IEnumerable<Problem> chunks = Table.Open("hill.csv").ReadChunks(roles).Select(rows => rows.Problem);
        var progress = new Progress<FitProgress>(step => Console.WriteLine(step));
        FitOptions options = FitOptions.Default.WithProgress(progress).WithCancellation(stop.Token);
        Approximant fit = Pipeline.FitStream(chunks, 8, options);

        Claim.Near(3, fit.EvaluateAt(0, 0), 0.05);
    }

    public static void Shards()
    {
        Problem[][] shards = [Shard(seed: 0), Shard(seed: 1), Shard(seed: 2)];

        StreamPlan plan = StreamPlan.Start(degree: 8);
        while (!plan.IsFinished)
        {
            // Map on each worker, reduce anywhere, and advance on every worker.
            byte[][] sent = [.. shards.Select(shard => plan.Summarize(shard).ToBytes())];
            StreamSummary all = sent.Select(StreamSummary.FromBytes).Aggregate((a, b) => a.Merge(b));
            plan = plan.Advance(all);
        }

        Claim.Near(0.1, plan.Result.EvaluateAt(0.5, 0.2), 1e-14);
    }

    private static Problem[] Shard(int seed)
    {
        Nodes nodes = NodeSets.Random(Domain.Disk(1), 1000, seed);
        return [Problem.Of(Condition.Sample(Operator.Value, nodes, p => p[0] * p[1]))];
    }
}
