using BenchmarkDotNet.Attributes;

namespace Mvga.Benchmarks;

/// <summary>The degree-30 model at 100,000 points, against a dgemm of 100,000 × 496 × 496.</summary>
[WarmupCount(4), IterationCount(9), MemoryDiagnoser(displayGenColumns: false)]
public class Evaluations
{
    private const int Points = 100_000;
    private const int Size = 496;

    private readonly Approximant _fit = Pipeline.Fit(Workloads.Disk(20_000), 30, Workloads.Options);
    private readonly Nodes _points = NodeSets.Halton(Domain.Disk(1), Points);
    private readonly double[] _left = Workloads.RandomNumbers(Points * Size);
    private readonly double[] _right = Workloads.RandomNumbers(Size * Size);
    private readonly double[] _product = new double[Points * Size];

    [Benchmark(Baseline = true), BenchmarkCategory(nameof(OpenBlas))]
    public void Dgemm() => OpenBlas.Multiply(Points, Size, Size, _left, _right, _product);

    [Benchmark]
    public double[] Values() => _fit.Evaluate(_points);

    [Benchmark]
    public DerivativeStack ValueGradientHessian() => _fit.EvaluateDerivatives(_points, 2);
}
