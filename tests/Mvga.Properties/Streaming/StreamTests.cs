using Mvga.Testing;

namespace Mvga.Properties.Streaming;

public class StreamTests
{
    private static readonly Nodes Sorted = Nodes.FromRows([
        .. NodeSets.Random(Disk, 30_000).ToRows().OrderBy(p => p[0]),
    ]);

    private static readonly Dictionary<string, Func<Problem>> Awkward = new()
    {
        ["sorted along an axis"] = () => Noise(Sorted),
        ["a small far cluster at the end"] = () =>
            Noise(Sorted.Concat(NodeSets.Random(Domain.Disk(0.1).Moved(4, 3), 20))),
        ["on a circle"] = () => Noise(Circle(30_000)),
        ["on a circle but for three rows"] = () =>
            Noise(
                Circle(30_000)
                    .Concat(
                        Nodes.FromRows([
                            [0, 0],
                            [0.5, 0.1],
                            [-0.2, 0.6],
                        ])
                    )
            ),
        ["few distinct nodes"] = () =>
            Noise(Sorted.Subset([.. Enumerable.Range(0, 30_000).Select(row => row / 1500 * 1500)])),
        ["gradients only"] = () => GradientOfSmooth(Sorted),
        ["gradients and one exact value"] = () =>
            GradientOfSmooth(Sorted).And(Condition.Values(Point(0, 0), [1]).AsExact()),
        ["a few heavy rows"] = () =>
            Noise(Sorted).And(Zero(Operator.Value, Circle(5)).WithWeight(1e5).WithName("heavy")),
        ["a PDE"] = () =>
            Problem.Of(
                Condition.Sample(Operator.Value - Operator.Laplacian.Times(p => 2 + p[0]), Sorted, Length),
                Condition.Sample(Operator.Directional(Circle(100)) + Operator.Value, Circle(100), Smooth)
            ),
    };

    public static TheoryData<string> Names => [.. Awkward.Keys];

    [Fact]
    public void A_stream_gives_the_fit_of_all_rows_however_they_are_ordered_and_cut() =>
        new Law("FitStream agrees with Fit", 1e-10, test =>
        {
            (Problem problem, Nodes points, var random) = (
                test.ToProblem(),
                test.PointsBetweenNodes(),
                new Random(test.Seed)
            );
            Problem[] chunks = Chunks(problem, random.Next(1, 40));
            IEnumerable<Problem> shuffledAnew = new[] { 0 }.SelectMany(_ => chunks.OrderBy(_ => random.Next()));
            return LargestError(
                Pipeline.Fit(problem, test.Space).Evaluate(points),
                Pipeline.FitStream(shuffledAnew, test.Degree).Evaluate(points)
            );
        }).Check();

    [Theory]
    [MemberData(nameof(Names))]
    public void Awkward_streams_agree_with_the_fit_in_memory(string name)
    {
        Problem problem = Awkward[name]();
        (Approximant whole, Approximant streamed) = (
            Pipeline.Fit(problem, 8),
            Pipeline.FitStream(Chunks(problem, 4000), 8)
        );
        Assert.Equal(
            (whole.Report.Rank, whole.Report.DegreesOfFreedom),
            (streamed.Report.Rank, streamed.Report.DegreesOfFreedom)
        );
        Assert.All(problem.Conditions, rows =>
            Near(whole.Evaluate(rows.Operator, rows.Nodes), streamed.Evaluate(rows.Operator, rows.Nodes), 1e-10)
        );
        Near(
            [whole.Report.RSquared, .. whole.Report.Residuals.Select(residual => residual.Rms).Order()],
            [streamed.Report.RSquared, .. streamed.Report.Residuals.Select(residual => residual.Rms).Order()],
            1e-10
        );
        Assert.DoesNotContain(streamed.Report.Warnings, warning => warning.Kind == WarningKind.PoorSample);
        Assert.True(whole.Report.Rank == 45 || !streamed.Report.Warnings.IsEmpty);
    }

    [Fact]
    public void Merging_is_associative_and_commutative_with_an_identity_and_survives_serialization() =>
        new Law("Summaries merge in any order", 1e-11, test =>
        {
            (Problem[] chunks, Nodes points) = (Chunks(test.ToProblem(), 3), test.PointsBetweenNodes());
            double[] Fitted(Func<StreamSummary, StreamSummary, StreamSummary, StreamSummary, StreamSummary> merge)
            {
                var plan = StreamPlan.Start(test.Space);
                while (!plan.IsFinished)
                {
                    StreamSummary Part(int part) => plan.Summarize(chunks.Where((_, chunk) => chunk % 3 == part));
                    plan = plan.Advance(merge(Part(0), Part(1), Part(2), plan.Summarize([])));
                }

                return plan.Result.Evaluate(points);
            }

            double[] expected = Fitted((a, b, c, _) => a.Merge(b).Merge(c));
            Assert.Equal(expected, Fitted((a, b, c, none) => none.Merge(a).Merge(b).Merge(c).Merge(none)));
            Assert.Equal(
                expected,
                Fitted(
                    (a, b, c, _) =>
                        StreamSummary.FromBytes(a.Merge(b).ToBytes()).Merge(StreamSummary.FromBytes(c.ToBytes()))
                )
            );
            return LargestError(expected, Fitted((a, b, c, _) => a.Merge(b.Merge(c))))
                + LargestError(expected, Fitted((a, b, c, _) => c.Merge(a).Merge(b)));
        }).Check(40);

    [Fact]
    public void Three_passes_suffice_and_their_summaries_do_not_grow_with_the_rows()
    {
        IEnumerable<double> Sizes(int chunks)
        {
            for (var plan = StreamPlan.Start(6); !plan.IsFinished; )
            {
                StreamSummary summary = plan.Summarize(
                    Enumerable.Range(0, chunks).Select(seed => Noise(NodeSets.Random(Disk, 10_000, seed)))
                );
                plan = plan.Advance(summary);
                yield return summary.ToBytes().Length;
            }
        }

        double[] few = [.. Sizes(2)];
        Assert.Equal(3, few.Length);
        Near(few, Sizes(20), 0.2 * few.Max());
    }

    [Fact]
    public void A_source_that_changes_or_dries_up_is_refused()
    {
        int pass = 0;
        var once = new Queue<Problem>([Noise(Circle(50))]);
        IEnumerable<Problem> Anew(Func<Problem> make) => new[] { 0 }.Select(_ => make());
        Refused(() => Pipeline.FitStream([], 2), "empty");
        Refused(
            () => Pipeline.FitStream(Anew(() => ValuesOf(Noisy(Smooth, 1e-9, ++pass), Circle(50))), 2),
            "different rows on pass 2"
        );
        Refused(
            () => Pipeline.FitStream(new[] { 0 }.Where(_ => once.Count > 0).Select(_ => once.Dequeue()), 2),
            "0 rows on pass 2",
            "50"
        );
        Refused(() => Pipeline.FitStream([Noise(Circle(9)), ValuesOf(Length, Line(1))], 2), "dimension");
    }

    [Fact]
    public void Summaries_of_other_passes_and_damaged_ones_are_refused()
    {
        var first = StreamPlan.Start(2);
        StreamSummary summary = first.Summarize([Noise(Circle(50))]);
        Refused(() => first.Advance(summary).Advance(summary), "another plan or pass");
        Refused(() => summary.Merge(StreamPlan.Start(3).Summarize([])), "plan");
        Fails<InvalidDataException>(() => StreamSummary.FromBytes(summary.ToBytes()[..^1]), "truncated");
    }

    [Fact]
    public void A_summary_from_a_worker_with_an_older_format_is_refused_as_such()
    {
        byte[] bytes = StreamPlan.Start(2).Summarize([Noise(Circle(50))]).ToBytes();
        bytes[8] = 1;
        System.Security.Cryptography.SHA256.HashData(bytes.AsSpan(..^32), bytes.AsSpan(^32..));
        Fails<InvalidDataException>(() => StreamSummary.FromBytes(bytes), "same version on every worker");
    }

    [Fact]
    public void Progress_counts_the_rows_of_each_pass_and_cancelling_stops_an_endless_source()
    {
        List<FitProgress> seen = [];
        Pipeline.FitStream(Chunks(Noise(Sorted), 4000), 3, FitOptions.Default.WithProgress(new Listener(seen.Add)));
        Assert.Equal(
            [new("pass 1", 30_000, 0), new("pass 2", 30_000, 30_000), new("pass 3", 30_000, 30_000)],
            seen.Where(progress => progress.Done == 30_000)
        );

        using var source = new CancellationTokenSource();
        FitOptions options = FitOptions
            .Default.WithCancellation(source.Token)
            .WithProgress(new Listener(progress => (progress.Done > 100_000 ? source : null)?.Cancel()));
        Assert.Throws<OperationCanceledException>(() =>
            Pipeline.FitStream(Enumerable.Repeat(Noise(Sorted), int.MaxValue), 3, options)
        );
    }

    [Theory]
    [InlineData(1e-2)]
    [InlineData(1e-4)]
    public void Slopes_in_small_units_are_no_sign_of_a_poor_sample(double unit)
    {
        Nodes nodes = NodeSets.Halton(Domain.Box([0, 0], [unit, unit]), 100);
        double Exact(double[] p) => p[0] * p[1] / (unit * unit);
        Problem surface = ValuesOf(Exact, nodes)
            .And(
                Condition.Sample(Operator.Partial(0), nodes, p => p[1] / (unit * unit)),
                Condition.Sample(Operator.Partial(1), nodes, p => p[0] / (unit * unit))
            );
        Approximant fit = Pipeline.FitStream([surface], 4);
        AtMost(1e-10, ErrorOf(fit, Exact, nodes));
        Trusted(fit);
    }

    private static Problem Noise(Nodes nodes) => ValuesOf(Noisy(_ => 0, 1), nodes);

    private static Problem[] Chunks(Problem problem, int rows) =>
        [
            .. problem.Conditions.SelectMany(condition =>
                Enumerable
                    .Range(0, condition.Nodes.Count)
                    .Chunk(rows)
                    .Select(indices => Problem.Of(condition.Subset(indices)))
            ),
        ];
}
