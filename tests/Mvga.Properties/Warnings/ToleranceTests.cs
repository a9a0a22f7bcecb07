namespace Mvga.Properties.Warnings;

public class ToleranceTests
{
    [Theory]
    [InlineData(4, 0.01)]
    [InlineData(5, 0.1)]
    public void The_tolerance_holds_in_a_corner_near_a_pole(int dimension, double tolerance)
    {
        var box = Domain.Box(new double[dimension], [.. Enumerable.Repeat(1.0, dimension)]);
        Approximant fit = Pipeline.Approximate(box, p => 1 / (1 + p.Sum()), tolerance);
        Trusted(fit);
        Near(1, fit.EvaluateAt(new double[dimension]), tolerance);
    }

    [Theory]
    [InlineData(0, 0, 0.1)]
    [InlineData(0.31, -0.47, 0.1)]
    [InlineData(0, 0, 0.015)]
    public void At_the_tip_of_a_cone_the_tolerance_holds_or_the_miss_is_told(double x, double y, double tolerance)
    {
        Approximant fit = Pipeline.Approximate(Square, p => double.Hypot(p[0] - x, p[1] - y), tolerance, maxDegree: 32);
        bool isMet = Math.Abs(fit.EvaluateAt(x, y)) <= tolerance;
        Assert.Equal(tolerance > 0.05, isMet);
        Warns(fit, isMet ? [] : [WarningKind.NotConverged]);
    }

    [Fact]
    public void A_removable_singularity_does_not_stop_the_search() =>
        Near(1, Pipeline.Approximate(Cube(1), p => Math.Sin(p[0]) / p[0], 1e-10).EvaluateAt(0), 1e-10);

    [Theory]
    [InlineData(5)]
    [InlineData(600)]
    public void The_function_is_not_called_again_after_cancellation(int lastCall)
    {
        using var source = new CancellationTokenSource();
        int calls = 0;
        double Counted(double[] p)
        {
            if (++calls == lastCall)
            {
                source.Cancel();
            }

            return Smooth(p);
        }

        FitOptions options = FitOptions.Default.WithCancellation(source.Token);
        Assert.Throws<OperationCanceledException>(() => Pipeline.Approximate(Disk, Counted, 1e-12, null, options));
        Assert.Equal(lastCall, calls);
    }

    [Fact]
    public void A_loss_or_a_bound_is_refused_where_it_would_be_ignored()
    {
        FitOptions huber = FitOptions.Default.WithLoss(Loss.Huber);
        Problem problem = ValuesOf(Smooth, Circle(20));
        Problem bounded = problem.And(Zero(Operator.Value, Circle(3)).AsLowerBound());
        Refused(() => Pipeline.Approximate(Disk, Smooth, 0.1, null, huber), "Approximate", "Huber");
        Refused(() => Pipeline.FitStream([problem], 1, huber), "streamed", "Huber");
        Refused(() => Pipeline.FitStream([bounded], 1), "streamed", "bound");
    }
}
