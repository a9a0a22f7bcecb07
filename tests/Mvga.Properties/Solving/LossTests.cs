using System.Globalization;
using static Mvga.Properties.Solving.Fits;

namespace Mvga.Properties.Solving;

public class LossTests
{
    [ReferenceTheory]
    [InlineData(Loss.Huber, -41.0264983524, 0.8293843346, 0.9260659662, -0.1278467250, 2.4405360917)]
    [InlineData(Loss.Bisquare, -42.2853507793, 0.9275573228, 0.6507176872, -0.1123331538, 2.2818813350)]
    [InlineData(Loss.Absolute, -39.6898550725, 0.8318840580, 0.5739130435, -0.0608695652, 42.0811594203)]
    [InlineData(Loss.Largest, -27.1754935002, 0.5767934521, 1.8584496871, -0.3365430910, 4.7436206066)]
    public void Stack_loss_has_the_published_coefficients(Loss loss, params double[] expected)
    {
        string[][] cells = [.. File.ReadLines(ReferenceData.PathOf("stackloss.csv")).Select(line => line.Split(','))];
        int value = Array.FindIndex(cells[0], name => name.Contains("loss"));
        double[] Column(int j) => [.. cells.Skip(1).Select(row => double.Parse(row[j], CultureInfo.InvariantCulture))];
        var inputs = Nodes.FromColumns([.. Enumerable.Range(0, 4).Where(j => j != value).Select(Column)]);

        foreach (FitOptions options in new[] { FitOptions.Default, Reference })
        {
            Approximant fit = Pipeline.Fit(
                Problem.Of(Condition.Values(inputs, Column(value))),
                1,
                options.WithLoss(loss)
            );
            double figure = (fit.Report.LossScale ?? fit.Report.LossValue)!.Value;
            Near(expected, [.. fit.ToMonomials().Coefficients, figure], 2e-10);
            Trusted(fit);
        }
    }

    [Fact]
    public void Minimax_errors_approach_the_known_ones_from_below()
    {
        static void Check(double known, double shortfall, Func<double[], double> function, Nodes nodes, int degree)
        {
            Approximant fit = Pipeline.Fit(ValuesOf(function, nodes), degree, With(Loss.Largest));
            Assert.InRange(fit.Report.LossValue!.Value, known * (1 - shortfall), known * (1 + 1e-10));
            Near(ErrorOf(fit, function, nodes), fit.Report.LossLowerBound!.Value, 1e-9 * known);
            Trusted(fit);
        }

        Check(4.5205511926e-5, 1e-5, p => Math.Exp(p[0]), Even(4001, -1, 1), 5);
        Check(1.3986621689e-2, 1e-4, p => Math.Abs(p[0]), Even(8001, -1, 1), 20);

        double[] Polar(int i) =>
            [(1 + (i / 96)) / 40.0 * double.CosPi(i / 48.0), (1 + (i / 96)) / 40.0 * double.SinPi(i / 48.0)];
        Check(
            1.0 / 32,
            1e-9,
            p => Math.Pow(p[0] * p[1], 3),
            Nodes.FromRows([.. Enumerable.Range(0, 96 * 40).Select(Polar)]),
            5
        );

        double[] Lattice(int i) => [i % 25 / 24.0, i / 25 % 25 / 24.0, i / 625 / 24.0];
        Nodes simplex = Nodes
            .FromRows([.. Enumerable.Range(0, 25 * 25 * 25).Select(Lattice)])
            .Where(p => p.Sum() < 1.001);
        Check(1.0 / 72, 1e-9, p => p[0] * p[1] * p[2], simplex, 2);
    }

    [Fact]
    public void At_degree_0_the_linear_losses_give_the_weighted_median_and_the_midrange()
    {
        var data = Condition.Values(Even(5), [1, 2, 7, 11, 100]);
        Near(7, Pipeline.Fit(Problem.Of(data), 0, With(Loss.Absolute)).EvaluateAt(0), 1e-11);
        Near(
            2,
            Pipeline.Fit(Problem.Of(data.WithWeights([1, 5, 1, 1, 1])), 0, With(Loss.Absolute)).EvaluateAt(0),
            1e-11
        );
        Near(50.5, Pipeline.Fit(Problem.Of(data), 0, With(Loss.Largest)).EvaluateAt(0), 1e-11);
    }

    [Theory]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Bisquare)]
    [InlineData(Loss.Absolute)]
    public void Exact_data_comes_back_whatever_the_size_of_its_outliers(Loss loss)
    {
        static double Truth(double[] p) => 1 + p[0] - (2 * p[0] * p[^1]);

        foreach (Nodes nodes in new[] { Even(60), NodeSets.Halton(Disk, 150) })
        {
            foreach (double stray in new[] { 5, -9999, 9.97e36 })
            {
                Condition data = Spoiled(Condition.Sample(Operator.Value, nodes, Truth), (17, stray), (40, stray / 3));
                Approximant fit = Pipeline.Fit(Problem.Of(data), 3, With(loss));
                AtMost(1e-12, ErrorOf(fit, Truth, nodes), (stray, fit.Report));
                Trusted(fit);
            }
        }
    }

    [Theory]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Bisquare)]
    public void A_reweighted_fit_is_least_squares_with_its_own_final_weights(Loss loss)
    {
        Nodes nodes = NodeSets.Halton(Disk, 120);
        Condition values = Condition.Sample(Operator.Value, nodes, WithNormalNoise(Smooth, 0.02, 1)).WithWeight(50);
        Condition slopes = Condition.Sample(
            Operator.Partial(0),
            nodes,
            WithNormalNoise(p => SmoothSlope(0, p), 0.1, 2)
        );
        Condition[] measured = [Spoiled(values, (3, 9)), Spoiled(slopes.WithWeight(10), (50, -20))];
        Condition pin = Condition.Values(Point(0, 0), [0]).AsExact();
        Approximant fit = Reloaded(Pipeline.Fit(Problem.Of([pin, .. measured]), 4, With(loss)));

        Condition Reweighted(Condition condition)
        {
            double[] factors = [.. fit.ResidualsOf(condition).LossWeights];
            Assert.Equal(1, factors.Count(factor => factor < 0.01));
            return condition.WithWeights(condition.Weights.Zip(factors, (w, factor) => w * Math.Sqrt(factor + 1e-18)));
        }

        Approximant plain = Pipeline.Fit(Problem.Of([pin, .. measured.Select(Reweighted)]), 4);
        Near(plain.Evaluate(nodes), fit.Evaluate(nodes), 1e-11);
        Near(0, fit.EvaluateAt(0, 0), 1e-14);
        Near(1, fit.Report.LossScale!.Value, 0.2);
    }

    [Theory]
    [InlineData(Loss.Absolute)]
    [InlineData(Loss.Largest)]
    public void A_linear_loss_reaches_the_best_vertex_of_its_program(Loss loss)
    {
        for (int seed = 0; seed < 20; seed++)
        {
            // The best line p(x) = a + bx either interpolates two rows, or misses three by the same amount.
            var random = new Random(seed);
            double[] x = [.. Enumerable.Range(0, 9).Select(_ => random.NextDouble()).Order()];
            double[] y = Array.ConvertAll(x, _ => random.NextDouble());
            double best = loss == Loss.Absolute ? double.PositiveInfinity : 0;
            for (int i = 0; i < x.Length; i++)
            {
                for (int j = i + 1; j < x.Length; j++)
                {
                    double Miss(int k) => Math.Abs(y[k] - y[i] - ((y[j] - y[i]) * (x[k] - x[i]) / (x[j] - x[i])));
                    best =
                        loss == Loss.Absolute
                            ? Math.Min(best, Enumerable.Range(0, x.Length).Sum(Miss))
                            : Math.Max(best, Enumerable.Range(i, j - i).Max(Miss) / 2);
                }
            }

            FitReport report = Pipeline.Fit(Problem.Of(Condition.Values(Line(x), y)), 1, With(loss)).Report;
            Near([best, best], [report.LossValue!.Value, report.LossLowerBound!.Value], 1e-12, seed);
        }
    }

    [Theory]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Bisquare)]
    [InlineData(Loss.Absolute)]
    [InlineData(Loss.Largest)]
    public void Every_way_to_a_fit_gives_the_same_and_it_is_saved_whole(Loss loss)
    {
        Nodes nodes = NodeSets.Halton(Disk, 90);
        Problem problem = ValuesOf(WithNormalNoise(Smooth, 0.05, 3), nodes)
            .And(Condition.Values(Point(0, 0), [0]).AsExact());
        PolynomialSpace space = PolynomialSpace.TotalDegree(2, 4).Where(term => term[1] <= 2);
        Approximant fit = Pipeline.Fit(problem, space, With(loss));
        Approximant[] others =
        [
            Pipeline.Fit(problem, space, Reference.WithLoss(loss)),
            Pipeline.Fit(problem, space, With(loss).WithPrecision(Precision.Extended)),
            Pipeline.FitEach([problem, problem], space, With(loss))[1],
            space.Enumerate().Recurse().Orthogonalize(problem.InnerProduct).Solve(problem.Data, With(loss)),
        ];
        Assert.All(others, other => Near(fit.Evaluate(nodes), other.Evaluate(nodes), 1e-10));

        Approximant loaded = Reloaded(fit);
        Assert.Equal(fit.Report.ToString(), loaded.Report.ToString());
        Assert.Equal(loss, loaded.Report.Loss);
        Assert.False(loaded.Report.HasStandardErrors);
        Refused(() => loaded.Predict(nodes), loss.ToString());
        Refused(() => loaded.PredictObservations(nodes), loss.ToString());
        Refused(loaded.WithKnownSigmas, loss.ToString());
        Refused(loaded.ToMonomials().Covariance, loss.ToString());
        Assert.All(loaded.ToMonomials().StandardErrors, error => Assert.Equal(double.NaN, error));
        Assert.All(loaded.ResidualsOf(problem.Conditions[0]).Leverages, leverage => Assert.Equal(double.NaN, leverage));
    }

    [Theory]
    [InlineData(Loss.Huber)]
    [InlineData(Loss.Bisquare)]
    [InlineData(Loss.Absolute)]
    [InlineData(Loss.Largest)]
    public void Problems_that_leave_a_loss_nothing_to_choose_come_out_as_they_must(Loss loss)
    {
        var three = Condition.Values(Even(3), [1, 0, 3]);
        Condition rest = Condition.Values(Even(4), [9, 8, 7, 9]);
        Near(three.Data, Pipeline.Fit(Problem.Of(three), 2, With(loss)).Evaluate(three.Nodes), 1e-13);
        Near(three.Data, Pipeline.Fit(Problem.Of(three), 5, With(loss)).Evaluate(three.Nodes), 1e-13);
        Near(three.Data, Pipeline.Fit(Problem.Of(three.AsExact()), 4, With(loss)).Evaluate(three.Nodes), 1e-13);
        Near(three.Data, Pipeline.Fit(Problem.Of(three.AsExact(), rest), 2, With(loss)).Evaluate(three.Nodes), 1e-13);
        Near(0, Pipeline.Fit(ValuesOf(_ => 0, Even(9)), 2, With(loss)).EvaluateAt(0.3), 0);
    }

    [Fact]
    public void Too_few_rows_for_a_scale_draw_a_warning() =>
        HasWarning(Pipeline.Fit(ValuesOf(Noisy(Length, 1), Even(9)), 5, With(Loss.Bisquare)), WarningKind.NotConverged);

    [Theory]
    [InlineData(Loss.Huber, "reweight")]
    [InlineData(Loss.Largest, "minimize")]
    public void An_iteration_reports_progress_and_can_be_cancelled(Loss loss, string stage)
    {
        using var source = new CancellationTokenSource();
        void CancelInStage(FitProgress progress)
        {
            if (progress.Stage == stage)
            {
                source.Cancel();
            }
        }

        FitOptions options = With(loss).WithCancellation(source.Token).WithProgress(new Listener(CancelInStage));
        Fails<OperationCanceledException>(() => Pipeline.Fit(ValuesOf(Noisy(Length, 1), Even(50)), 3, options));
    }
}
